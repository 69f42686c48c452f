import { posix } from 'node:path';
import { DISCOVERY_FILES } from '../config/names.ts';
import { reallyChanged } from '../git/content.ts';
import type { IndexEntry, Mark } from '../git/index-entry.ts';
import { markedEntries } from '../git/index-listing.ts';
import { type Change, type Entry, MODE, stagedChanges, survivorsOf, touchedFiles } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { foldersAbove } from '../support/paths.ts';

const RULE_FILES = [...DISCOVERY_FILES, '.gitignore'];
export const RULE_NAME = new RegExp(RULE_FILES.join('|').replaceAll('.', '\\.'), 'g');

export interface UnstagedChange extends Change {
  /** Set if they hide the change from git. */
  marks?: Mark[] | undefined;
}

/**
 * Every tracked file that differs from the index. Staged and marked files are compared by content whatever git
 * believes. Of the files that a sparse checkout leaves out, those count that the commit holds or is judged by.
 */
export function unstagedChanges(repo: Repository): Promise<UnstagedChange[]> {
  return repo.remember('unstaged', () => compareWithIndex(repo));
}

/** The same, with all that a sparse checkout leaves out. */
export async function differencesFromWholeIndex(repo: Repository): Promise<UnstagedChange[]> {
  const [unstaged, { absent }] = await Promise.all([unstagedChanges(repo), markedFiles(repo)]);
  const known = new Set(unstaged.map(({ path }) => path));
  const leftOut = absent.filter(({ path }) => !known.has(path));
  return [...unstaged, ...leftOut.map((entry) => ({ ...asChange(repo, entry), marks: entry.marks }))];
}

/** Whether a file of this name can decide which projects and hooks there are. */
export function isRuleFile(path: string): boolean {
  return RULE_FILES.includes(posix.basename(path));
}

/** The marked entries, by whether there is a file for them. */
export function markedFiles(repo: Repository): Promise<{ present: IndexEntry[]; absent: IndexEntry[] }> {
  return repo.remember('marked files', async () => {
    // A sparse checkout lacks whole folders, which need one look each.
    const folders = new Map<string, boolean>();
    const exists = (path: string): boolean => {
      const folder = posix.dirname(path);
      if (folder !== '.' && !folders.has(folder)) folders.set(folder, exists(folder));
      return folders.get(folder) !== false && lstatOrNothing(`${repo.root}/${path}`) !== undefined;
    };
    const [present, absent]: [IndexEntry[], IndexEntry[]] = [[], []];
    for (const entry of await markedEntries(repo))
      if (entry.mode !== MODE.submodule) (exists(entry.path) ? present : absent).push(entry);
    return { present, absent };
  });
}

async function compareWithIndex(repo: Repository): Promise<UnstagedChange[]> {
  const [touched, staged, marked] = await Promise.all([touchedFiles(repo), stagedChanges(repo), markedFiles(repo)]);
  const incoming = survivorsOf(staged).filter(({ mode }) => mode !== MODE.submodule && mode !== MODE.absent);
  const paths = new Set(incoming.map(({ path }) => path));
  const folders = new Set(marked.absent.length > 0 ? [...paths].flatMap(foldersAbove) : []);
  const needed = marked.absent.filter(
    ({ path, marks }) =>
      !marks.includes('skip-worktree') ||
      paths.has(path) ||
      (isRuleFile(path) && (!path.includes('/') || folders.has(foldersAbove(path)[0] ?? ''))),
  );

  const changes = new Map<string, UnstagedChange>();
  for (const entry of incoming) changes.set(entry.path, asChange(repo, entry));
  for (const change of touched) if (change.oldMode !== MODE.submodule) changes.set(change.path, change);
  for (const entry of [...marked.present, ...needed])
    changes.set(entry.path, { ...asChange(repo, entry), marks: entry.marks });
  return reallyChanged(repo, [...changes.values()]);
}

/** Without `core.symlinks` or `core.fileMode` the disk does not show a mode, so only its content is in question. */
function asChange(repo: Repository, { path, mode, id }: Entry): Change {
  const stats = lstatOrNothing(`${repo.root}/${path}`);
  const status = !stats ? 'D' : stats.isFile() || (stats.isSymbolicLink() && mode === MODE.symlink) ? 'M' : 'T';
  return { path, status, oldMode: mode, newMode: mode, oldId: id, newId: id };
}
