import { dirname, join, posix } from 'node:path';
import { valueAt } from '../config/document.ts';
import { CONFIG_FILES } from '../config/names.ts';
import { autohooksTableIn, autohooksTableOf, isPyproject } from '../config/pyproject.ts';
import type { FileSource } from '../files/sources.ts';
import { readBlob } from '../git/content.ts';
import { overlayIndex } from '../git/index-file.ts';
import { indexEntries } from '../git/index-listing.ts';
import { type Change, MODE } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { unstagedChanges } from '../git/unstaged.ts';
import { PrekError } from '../support/errors.ts';
import { pathWithin } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { quoteAll } from '../support/wording.ts';
import { configIn } from '../workspace/root.ts';
import { configFilesOf, type Workspace } from '../workspace/workspace.ts';

/** What hooks should see, and the files of the work tree that differ from it. */
export interface StagedView {
  repo: Repository;
  differing: Change[];
}

/** Files that the user named, or all of them, are checked as they are on the disk. */
export function usesStagedView({ kind }: FileSource): boolean {
  return kind === 'staged' || kind === 'range' || kind === 'pushed';
}

/** A push is judged by the pushed versions of its files, which may be on another branch or older than the index. */
export async function stagedView(repo: Repository, source: FileSource, scratch: Scratch): Promise<StagedView> {
  if (source.kind === 'pushed') {
    const indexed = new Map((await indexEntries(repo)).map((entry) => [entry.path, entry]));
    const others = source.files.filter(({ path, mode, id }) => {
      const entry = indexed.get(path);
      return mode !== MODE.submodule && (entry?.id !== id || entry.mode !== mode);
    });
    if (others.length > 0) {
      const overlaid = await overlayIndex(repo, scratch.path('index'), others);
      return { repo: overlaid, differing: await unstagedChanges(overlaid) };
    }
  }
  return { repo, differing: await unstagedChanges(repo) };
}

export function refuseConflicts(unstaged: Change[]): void {
  const unmerged = unstaged.filter(({ status }) => status === 'U').map(({ path }) => path);
  if (unmerged.length === 0) return;
  throw new PrekError(`Found unresolved merge conflicts in ${quoteAll(unmerged)}`, {
    hint: 'Resolve them, and `git add` the files.',
  });
}

/** Otherwise the commit would be judged by rules that are not in it. */
export async function refuseUnstagedConfigs(
  repo: Repository,
  { root, projects, selectors }: Workspace,
  unstaged: Change[],
): Promise<void> {
  const inUse = new Set(
    projects
      .filter(({ path }) => selectors.reachesProject(path))
      .flatMap(configFilesOf)
      .map((file) => pathWithin(repo.root, file)),
  );
  const isReached = (path: string): boolean =>
    path.startsWith(root.prefix) && selectors.reachesProject(posix.dirname(path.slice(root.prefix.length)));
  const matters = async (change: Change): Promise<boolean> => {
    const { status, path } = change;
    if (isPyproject(path)) return isReached(path) && changesPlugins(repo, change, inUse.has(path));
    return (
      inUse.has(path) ||
      (status === 'D' && CONFIG_FILES.some((name) => name === posix.basename(path)) && isReached(path))
    );
  };
  const paths: string[] = [];
  for (const change of unstaged) if (await matters(change)) paths.push(change.path);
  if (paths.length === 0) return;
  throw new PrekError(`Changes to the configuration are not staged: ${quoteAll(paths)}`, {
    hint: 'Stage them with `git add`, and try again.',
  });
}

/** A pyproject.toml holds much else, which may well be unstaged. */
async function changesPlugins(repo: Repository, { path, status, oldId }: Change, isInUse: boolean): Promise<boolean> {
  const file = join(repo.root, path);
  if (!isInUse && configIn(dirname(file), () => {})) return false;
  const staged = status === 'A' ? undefined : autohooksTableIn(await readBlob(repo, oldId));
  const essence = (table: unknown): string => String([valueAt(table, ['mode']), valueAt(table, ['pre-commit'])]);
  return essence(staged) !== essence(autohooksTableOf(file));
}
