// Everything that writes an index, or writes files out of one.

import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pause } from '../support/clock.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { errorCode } from '../support/errors.ts';
import { whenFree } from '../support/held-files.ts';
import { toPosix } from '../support/paths.ts';
import type { Mark } from './index-entry.ts';
import { indexByPath } from './index-listing.ts';
import { type Entry, intentToAddFiles, MODE, type StagedEntry } from './listings.ts';
import type { Repository } from './repository.ts';

/** An editor or a hook may hold the index's lock for a moment. */
const LOCK_RETRIES = 40;
const LOCK_PAUSE_MS = 50;
/** The longest name of a folder that Windows lets git make. That of a file may be 12 characters longer. */
const MAX_WINDOWS_PATH = 247;

export function copyIndex(from: string, to: string): void {
  if (!existsSync(from)) return;
  // Git distrusts entries as new as the index itself, so the copy must not look newer.
  const { atime, mtimeMs } = statSync(from);
  copyFileSync(from, to, constants.COPYFILE_EXCL);
  utimesSync(to, atime, Math.floor(mtimeMs / 1000));
}

/** Puts a saved index back, under git's own lock. */
export async function replaceIndex({ indexPath }: Repository, saved: string): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      copyIndex(saved, `${indexPath}.lock`);
      return whenFree(() => renameSync(`${indexPath}.lock`, indexPath));
    } catch (error) {
      if (errorCode(error) !== 'EEXIST' || attempt === LOCK_RETRIES) throw error;
      await pause(LOCK_PAUSE_MS);
    }
  }
}

/** Writes the staged versions of these paths below `folder`, converted as a checkout would. */
export async function checkOutInto(repo: Repository, folder: string, paths: string[]): Promise<void> {
  const isTooLong = (path: string): boolean => IS_WINDOWS && join(folder, path).length > MAX_WINDOWS_PATH;
  const leftToGit: string[] = [];
  for (const path of paths) {
    const entry = isTooLong(path) ? (await indexByPath(repo)).get(path) : undefined;
    if (entry?.mode === MODE.file || entry?.mode === MODE.executable) await writeConverted(repo, folder, entry);
    else leftToGit.push(path);
  }
  await checkOutWithGit(repo, folder, leftToGit);
}

/** Node has no limit on the length of a path. */
async function writeConverted(repo: Repository, folder: string, { path, id }: Entry): Promise<void> {
  const content = await repo.git(['cat-file', '--filters', `--path=${path}`, id]);
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
}

async function checkOutWithGit(repo: Repository, folder: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const args = ['checkout-index', '--force', '-z', `--prefix=${toPosix(folder)}/`];
  const input = `${paths.join('\0')}\0`;
  const { status, stderr } = await repo.tryGit([...args, '--stdin'], { input });
  // Only newer versions of git refuse a skip-worktree entry, and only they know the flag.
  if (status !== 0)
    await repo.git([...args, ...(stderr.includes('--ignore-skip') ? ['--ignore-skip-worktree-bits'] : []), '--stdin'], {
      input,
    });
}

/** Takes these tracked files from the disk, as `git add` would. */
export function stageFiles(repo: Repository, paths: string[]): Promise<void> {
  return writeIndex(repo, ['update-index', '-z', '--stdin'], paths);
}

/** The entries lose their marks and stat data. One whose mode is `MODE.absent` removes its path. */
export function setEntries(repo: Repository, entries: StagedEntry[]): Promise<void> {
  const lines = entries.map(({ mode, id, stage = 0, path }) => `${mode} ${id} ${stage}\t${path}`);
  return writeIndex(repo, ['update-index', '-z', '--index-info'], lines);
}

/** As `setEntries`, but they get their marks, and stat data, without which git's plumbing would call the files changed. */
export async function putEntries(repo: Repository, entries: (StagedEntry & { marks?: Mark[] })[]): Promise<void> {
  await setEntries(repo, entries);
  await repo.tryGit(['update-index', '-q', '--unmerged', '--refresh']);
  await restoreMarks(repo, entries);
}

/** Marks again those of these entries that are still in the index. */
export async function restoreMarks(repo: Repository, entries: { path: string; marks?: Mark[] }[]): Promise<void> {
  if (!entries.some(({ marks }) => marks?.length)) return;
  const indexed = await indexByPath(repo.refreshed());
  for (const mark of ['assume-unchanged', 'skip-worktree'] as const) {
    const lost = entries.filter(
      ({ path, marks }) => marks?.includes(mark) && indexed.get(path)?.marks.includes(mark) === false,
    );
    const paths = lost.map(({ path }) => path);
    await writeIndex(repo, ['update-index', `--${mark}`, '-z', '--stdin'], paths);
  }
}

/** Undoes a hook's `git add -u`, which would put a draft into the commit. */
export async function markIntentToAdd(repo: Repository, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const intact = new Set(await intentToAddFiles(repo.refreshed()));
  const lost = paths.filter((path) => !intact.has(path));
  await writeIndex(repo, ['update-index', '--force-remove', '-z', '--stdin'], lost);
  await writeIndex(
    repo,
    ['--literal-pathspecs', 'add', '--force', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'],
    lost,
  );
}

async function writeIndex(repo: Repository, args: string[], lines: string[]): Promise<void> {
  if (lines.length === 0) return;
  const input = `${lines.join('\0')}\0`;
  for (let attempt = 0; attempt < LOCK_RETRIES; attempt++) {
    const { status, stderr } = await repo.tryGit(args, { input });
    if (status === 0) return;
    if (!stderr.includes('.lock')) break;
    await pause(LOCK_PAUSE_MS);
  }
  await repo.git(args, { input });
}
