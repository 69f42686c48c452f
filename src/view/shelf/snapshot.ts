// `--check` lets hooks write, and then undoes it. Git remembers a file that is exactly its blob; the rest are copied.

import { type ChildProcess, spawn } from 'node:child_process';
import { type Stats, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { rawBlobId } from '../../git/content.ts';
import { copyIndex } from '../../git/index-file.ts';
import { indexEntries } from '../../git/index-listing.ts';
import { lfsFiles, MODE, touchedFiles } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { copy, isExecutable, statOf } from './disk.ts';
import { discardJournal, type JournalEntry, prepareJournal, type Snapshot } from './journal.ts';
import { shelfOf } from './places.ts';
import { Restoring } from './restoring.ts';
import { seal } from './seal.ts';
import { type Undone, undoSnapshot } from './undo.ts';
import { versionName } from './versions.ts';

/** Anything larger is the content itself. */
const MAX_LFS_POINTER_BYTES = 1024;
const FAILURE = {
  kind: 'snapshot',
  purpose: 'record the state of your files',
  hint: 'They are as they were. Mend the cause.',
} as const;

/** Records the tracked files, the `named` ones and the index. Returns what puts them back. */
export async function takeSnapshot(
  repo: Repository,
  named: string[],
  alert: Warn,
): Promise<(color: boolean) => Promise<Undone>> {
  const { folder, journal } = await prepareJournal(repo, FAILURE, (at) => record(repo, at, named));
  const monitor = recordDeathIn(folder);
  return async (color) => {
    const restoring = new Restoring(repo.refreshed(), folder, false, alert);
    const undone = await undoSnapshot(restoring, journal, color)
      .finally(() => monitor.kill('SIGKILL'))
      .catch((error: unknown) => {
        markEndOfHooks(folder);
        throw new PrekError(`could not undo the hooks' changes: ${reasonOf(error)}`, {
          hint: `The earlier versions are in \`${displayPath(shelfOf(repo, folder))}\` and the index. Mend the cause and run any prek command to try again.`,
        });
      });
    discardJournal(repo, folder);
    restoring.refuseDamage();
    return undone;
  };
}

/** Now, and not when this process dies: by then the shelf has given back files that recovery must not replace. */
function markEndOfHooks(folder: string): void {
  try {
    writeFileSync(join(folder, 'died'), '');
  } catch {
    // Without it, recovery leaves every changed file as it is.
  }
}

async function record(repo: Repository, folder: string, named: string[]): Promise<Omit<Snapshot, 'kind'>> {
  copyIndex(repo.indexPath, join(folder, 'index'));
  const [indexed, touched] = await Promise.all([indexEntries(repo), touchedFiles(repo)]);
  const tracked = new Set(indexed.map(({ path }) => path));
  const inLfs = await lfsFiles(repo, [...tracked]);
  const unsaved = new Set([...touched.map(({ path }) => path), ...named.filter((path) => !tracked.has(path))]);
  const converted: string[] = [];
  const entries: JournalEntry[] = [];
  for (const { path, mode, id, watched } of indexed) {
    if (mode === MODE.submodule || unsaved.has(path)) continue;
    const file = join(repo.root, path);
    const stats = statOf(file);
    if (!watched) unsaved.add(path);
    // An LFS pointer fixes every byte, so a checkout can make the file again.
    else if (inLfs.has(path) && (stats?.size ?? 0) > MAX_LFS_POINTER_BYTES) continue;
    else if (modeOf(stats) === mode && rawBlobId(file, id, stats) === id) entries.push({ path, asBlob: true });
    else converted.push(path);
  }
  for (const [index, path] of [...unsaved, ...converted].entries()) {
    const stats = statOf(join(repo.root, path));
    if (!modeOf(stats)) {
      entries.push(stats && !stats.isDirectory() ? { path } : { path, absent: true });
      continue;
    }
    const version = versionName(index + 1);
    const file = join(shelfOf(repo, folder), version);
    // With line-ending conversion every file is copied, and flushing each would take minutes.
    copy(join(repo.root, path), file, unsaved.has(path));
    seal(file);
    entries.push({ path, version });
  }
  return { entries, index: repo.indexPath };
}

function modeOf(stats: Stats | undefined): string | undefined {
  if (stats?.isSymbolicLink()) return MODE.symlink;
  if (!stats?.isFile()) return undefined;
  return isExecutable(stats) ? MODE.executable : MODE.file;
}

/** Leaves a file that tells when this process died, so that recovery can tell the hooks' writes from later ones. */
function recordDeathIn(folder: string): ChildProcess {
  const [shell, ...args] = IS_WINDOWS
    ? [join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'cmd.exe'), '/d /v:off /c set /p _= & echo.>"%DIED%"']
    : ['/bin/sh', '-c', 'read -r _; : >"$DIED"'];
  const monitor = spawn(shell as string, args, {
    // Windows cannot remove a folder that a process is in.
    cwd: dirname(process.execPath),
    env: { DIED: join(folder, 'died') },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
    windowsVerbatimArguments: true,
  });
  return monitor.on('error', () => {});
}
