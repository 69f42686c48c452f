// What git knows about files. Every path is relative to the top of the work tree.
import { splitNul } from './command.ts';
import { QUERIES, RAW } from './queries.ts';
import type { Repository } from './repository.ts';

export const MODE = { absent: '000000', file: '100644', executable: '100755', symlink: '120000', submodule: '160000' };

/** A file as a tree or the index lists it. */
export interface Entry {
  path: string;
  mode: string;
  id: string;
}

/** The sides of a conflict have the stages 1 to 3. */
export interface StagedEntry extends Entry {
  stage?: number;
}

/** Whether they have the same content and mode, or are both missing. */
export function isSameEntry(one: Entry | undefined, other: Entry | undefined): boolean {
  return one?.id === other?.id && one?.mode === other?.mode;
}

export interface Change {
  path: string;
  /** A, D, M, T or U. */
  status: string;
  oldMode: string;
  newMode: string;
  oldId: string;
  newId: string;
}

/** What these changes leave in place. */
export function survivorsOf(changes: Change[]): Entry[] {
  return changes.flatMap(({ status, path, newMode, newId }) =>
    status === 'D' ? [] : { path, mode: newMode, id: newId },
  );
}

export function stagedChanges(repo: Repository): Promise<Change[]> {
  return repo.remember('staged', async () => parseChanges(await repo.ask(QUERIES.staged)));
}

export async function indexAgainst(repo: Repository, commit: string): Promise<Change[]> {
  return parseChanges(
    await repo.git(['diff', '--cached', ...RAW, '--ignore-submodules=none', '--end-of-options', commit, '--']),
  );
}

/** Files whose stat data differ from the index. Their content may still be the same. */
export function touchedFiles(repo: Repository): Promise<Change[]> {
  return repo.remember('touched', async () => parseChanges(await repo.ask(QUERIES.touched)));
}

export async function intentToAddFiles(repo: Repository): Promise<string[]> {
  return (await touchedFiles(repo)).flatMap(({ status, path }) => (status === 'A' ? path : []));
}

/**
 * Tells `now` which files may differ from the index, when only `restored` have been written since `before` was asked.
 * That spares git a second look at every file.
 */
export function carryTouchedFiles(before: Repository, now: Repository, restored: Change[]): void {
  void now.remember('touched', async () => {
    const changes = new Map((await touchedFiles(before)).map((change) => [change.path, change]));
    for (const change of restored)
      if (change.status !== 'A') changes.set(change.path, { ...change, status: 'M', newMode: change.oldMode });
    return [...changes.values()];
  });
}

export async function conflictEntries(repo: Repository): Promise<StagedEntry[]> {
  return splitNul(await repo.git(['ls-files', '-z', '--unmerged'])).map((line) => {
    const tab = line.indexOf('\t');
    const [mode = '', id = '', stage] = line.slice(0, tab).split(' ');
    return { path: line.slice(tab + 1), mode, id, stage: Number(stage) };
  });
}

/** Those that git does not ignore. Other repositories are left out. */
export async function untrackedFiles(repo: Repository): Promise<string[]> {
  return (await untrackedPaths(repo)).filter((path) => !path.endsWith('/'));
}

/** The same, with the folders of other repositories, which end in a slash. */
export function untrackedPaths(repo: Repository): Promise<string[]> {
  return repo.remember('untracked', async () =>
    splitNul(await repo.git(['ls-files', '-z', '--others', '--exclude-standard'])),
  );
}

/** Files that are new in the index, or in a range of commits, and that git does not take for renames. */
export async function addedFiles(repo: Repository, range?: string): Promise<Change[]> {
  const options = [...RAW.filter((flag) => flag !== '--no-renames'), '--diff-filter=A', '--ignore-submodules=none'];
  return parseChanges(
    await repo.git(['diff', ...options, ...(range ? ['--end-of-options', range, '--'] : ['--cached'])]),
  );
}

export async function lfsFiles(repo: Repository, paths: string[]): Promise<Set<string>> {
  const fields = splitNul(await repo.git(['check-attr', '-z', '--stdin', 'filter'], { input: paths.join('\0') }));
  return new Set(fields.filter((_, i) => i % 3 === 0 && fields[i + 2] === 'lfs'));
}

/** Undefined when HEAD is detached. */
export async function currentBranch(repo: Repository): Promise<string | undefined> {
  const { status, stdout } = await repo.tryGit(['symbolic-ref', '--quiet', 'HEAD']);
  return status === 0 ? stdout.toString().replace(/^refs\/[^/]+\/|\n$/g, '') : undefined;
}

export async function resolveRevision(repo: Repository, revision: string): Promise<string | undefined> {
  const { status, stdout } = await repo.tryGit(['rev-parse', '--quiet', '--verify', '--end-of-options', revision]);
  return status === 0 ? stdout.toString().trim() : undefined;
}

/** Whether git notices on this disk that a file is executable, and that it is a symlink. */
export function diskAbilities(repo: Repository): Promise<{ fileMode: boolean; symlinks: boolean }> {
  // No hook changes the disk's nature, so the answer may last as long as any.
  return repo.rememberOfIndex('disk', async () => {
    const lines = splitNul(await repo.ask(QUERIES.settings));
    const isOn = (key: string): boolean =>
      !/\n(false|no|off|0|)$/i.test(lines.findLast((line) => line.split('\n')[0] === key) ?? key);
    return { fileMode: isOn('core.filemode'), symlinks: isOn('core.symlinks') };
  });
}

export function parseChanges(output: Buffer): Change[] {
  const fields = splitNul(output);
  const changes: Change[] = [];
  for (let i = 0; i < fields.length; i += 2) {
    const [oldMode = '', newMode = '', oldId = '', newId = '', status = ''] = fields[i]?.slice(1).split(' ') ?? [];
    const path = fields[i + 1] ?? '';
    // An unmerged path is listed again, compared with one side.
    if (changes.at(-1)?.path !== path) changes.push({ path, status, oldMode, newMode, oldId, newId });
  }
  return changes;
}
