// Everything that writes an index, or writes files out of one.

import { copyFileSync, existsSync, statSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Semaphore } from '../support/async.ts';
import { pause } from '../support/clock.ts';
import { toPosix } from '../support/paths.ts';
import { type Entry, touchedFilesNow } from './listings.ts';
import type { Repository } from './repository.ts';

const LOCK_RETRIES = 40;
const writers = new Semaphore(1);

export function copyIndex(repo: Repository, to: string): void {
  const from = repo.indexPath;
  if (!existsSync(from)) return;
  // Git distrusts entries as new as the index itself, so the copy must not look newer.
  const { atime, mtimeMs } = statSync(from);
  copyFileSync(from, to);
  utimesSync(to, atime, Math.floor(mtimeMs / 1000));
}

/** Writes the staged versions of these paths below `folder`, converted as a checkout would. */
export async function checkOutInto(repo: Repository, folder: string, paths: string[]): Promise<void> {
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

export async function stageFiles(repo: Repository, paths: string[]): Promise<void> {
  const update = ['update-index', '--add', '--remove', '-z', '--stdin'];
  await writeIndex(repo, update, paths);
  // `git commit PATH` commits from a temporary index, and has the real one waiting as index.lock.
  const waiting = join(repo.gitDir, 'index.lock');
  if (basename(repo.indexPath).startsWith('next-index-') && existsSync(waiting))
    await writeIndex(repo.withIndex(waiting), update, paths);
}

/** Undoes a hook's `git add -u`, which would put a draft into the commit. */
export async function markIntentToAdd(repo: Repository, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const intact = new Set((await touchedFilesNow(repo, '')).flatMap(({ status, path }) => (status === 'A' ? path : [])));
  const lost = paths.filter((path) => !intact.has(path));
  if (lost.length === 0) return;
  await writeIndex(repo, ['update-index', '--force-remove', '-z', '--stdin'], lost);
  await writeIndex(
    repo,
    ['--literal-pathspecs', 'add', '--force', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'],
    lost,
  );
}

/** A repository whose index is a copy at `file`, with these entries put in. */
export async function overlayIndex(repo: Repository, file: string, entries: Entry[]): Promise<Repository> {
  copyIndex(repo, file);
  const overlaid = repo.withIndex(file);
  const lines = entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}`);
  await writeIndex(overlaid, ['update-index', '--add', '--replace', '-z', '--index-info'], lines);
  return overlaid;
}

/** An editor or another project's hook may hold the index for a moment. */
function writeIndex(repo: Repository, args: string[], lines: string[]): Promise<void> {
  const input = `${lines.join('\0')}\0`;
  return writers.run(async () => {
    for (let attempt = 0; attempt < LOCK_RETRIES; attempt++) {
      const { status, stderr } = await repo.tryGit(args, { input });
      if (status === 0) return repo.forget();
      if (!stderr.includes('.lock')) break;
      await pause(50);
    }
    await repo.git(args, { input });
    repo.forget();
  });
}
