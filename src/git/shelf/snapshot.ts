// `--check` lets hooks write, and then undoes it. The index remembers most files; the rest are copied.

import { type ChildProcess, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { displayPath } from '../../support/paths.ts';
import { rawBlobId, readBlob, reallyChanged } from '../content.ts';
import { checkOutInto, copyIndex } from '../index-file.ts';
import { indexEntries } from '../index-listing.ts';
import { touchedFilesNow } from '../listings.ts';
import type { Repository } from '../repository.ts';
import { copy, isExecutable, isSame, makeFolder, move, remove, statOf, takePermissions, transitName } from './disk.ts';
import { type Journal, type JournalEntry, keptPath, writeJournal } from './journal.ts';
import { stateFolder } from './places.ts';
import type { Restoring } from './restore.ts';

/** `files` are those that hooks will be given. They come back byte for byte even where git converts them. */
export async function takeSnapshot(repo: Repository, folder: string, files: string[]): Promise<Journal> {
  copyIndex(repo, join(folder, 'index'));
  const [indexed, touched] = await Promise.all([indexEntries(repo), touchedFilesNow(repo, '')]);
  const ids = new Map(indexed.flatMap(({ path, id, watched }) => (watched ? [[path, id]] : [])));
  const paths = new Set(touched.map(({ path }) => path));
  const entries: JournalEntry[] = [];
  for (const path of files.filter((file) => !paths.has(file))) {
    const id = ids.get(path);
    if (id && id === rawBlobId(join(repo.root, path), id)) entries.push({ path, asBlob: true });
    else paths.add(path);
  }
  for (const path of paths) {
    const stats = statOf(join(repo.root, path));
    if (stats?.isFile() || stats?.isSymbolicLink()) copy(join(repo.root, path), join(folder, 'a', path), true);
    entries.push(stats && !stats.isDirectory() ? { path } : { path, absent: true });
  }
  return writeJournal(folder, 'snapshot', entries);
}

/** Leaves a file that tells when this process died, so that recovery can tell the hooks' writes from later ones. */
export function startWitness(folder: string): ChildProcess | undefined {
  if (IS_WINDOWS) return undefined;
  const witness = spawn('/bin/sh', ['-c', 'read -r _; : >died'], {
    cwd: folder,
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  return witness.on('error', () => {});
}

/** Puts back every file that changed, and returns the diff of those changes. Safe to repeat after a kill. */
export async function undoSnapshot(context: Restoring, { entries }: Journal, color = false): Promise<string> {
  const { repo, folder, isRecovery, alert } = context;
  const recorded = repo.withIndex(join(folder, 'index'), { detached: true });
  const diedAt = statOf(join(folder, 'died'))?.mtimeMs ?? 0;
  const isOurs = (path: string): boolean => !isRecovery || changedAt(join(repo.root, path)) < diedAt;
  const fromIndex = await recreateFromIndex(recorded, folder, entries, isOurs);

  const undone: string[] = [];
  for (const { path, absent } of [...entries.filter(({ asBlob }) => !asBlob), ...fromIndex]) {
    const [work, before, after] = [join(repo.root, path), join(folder, 'a', path), join(folder, 'b', path)];
    remove(transitName(work));
    const [current, original] = [statOf(work), statOf(before)];
    // A copy that is gone was dealt with before a kill.
    if (absent ? !current || current.isDirectory() : !original) continue;
    if (isSame(work, before)) remove(before);
    else if (isOurs(path)) {
      remove(join(folder, 'next'));
      if (original) copy(before, join(folder, 'next'));
      if (current) move(work, statOf(after) ? keptPath(repo, folder, path) : after);
      if (original) move(join(folder, 'next'), work);
      undone.push(path);
    } else if (original) {
      const kept = keptPath(repo, folder, path);
      move(before, kept);
      alert({
        message: `\`${path}\` has changed since the interrupted \`--check\`, and is left as it is`,
        hint: `Its earlier version is kept as \`${displayPath(kept)}\`.`,
      });
    }
  }
  if (undone.length === 0) return '';
  const diff = isRecovery ? '' : await diffFolders(recorded, folder, color);
  // An editor's write cannot be told from a hook's, so the latest undone versions stay at hand.
  remove(join(stateFolder(repo), 'undone'));
  makeFolder(join(folder, 'b'));
  move(join(folder, 'b'), join(stateFolder(repo), 'undone'));
  return diff;
}

/** Makes the copies that were not worth making in advance: those of changed files that the index remembers. */
async function recreateFromIndex(
  repo: Repository,
  folder: string,
  entries: JournalEntry[],
  isOurs: (path: string) => boolean,
): Promise<JournalEntry[]> {
  const known = new Map(entries.map((entry) => [entry.path, entry]));
  const touched = (await touchedFilesNow(repo, '')).filter(
    ({ path }) => (known.get(path)?.asBlob ?? !known.has(path)) && isOurs(path),
  );
  const unsure = await reallyChanged(
    repo,
    touched.filter(({ path }) => !known.has(path)),
  );
  const changes = [...touched.filter(({ path }) => known.has(path)), ...unsure];
  await checkOutInto(
    repo,
    join(folder, 'a'),
    changes.map(({ path }) => path),
  );
  for (const { path, oldId } of changes) {
    const before = join(folder, 'a', path);
    const [original, current] = [statOf(before), statOf(join(repo.root, path))];
    if (!original?.isFile()) continue;
    if (known.has(path) && rawBlobId(before, oldId) !== oldId)
      writeFileSync(fsPath(before), await readBlob(repo, oldId));
    if (current?.isFile()) takePermissions(before, current, isExecutable(original));
  }
  return changes;
}

/** For a file that is gone, its folder knows. */
function changedAt(path: string): number {
  return statOf(path)?.ctimeMs ?? changedAt(dirname(path));
}

async function diffFolders(repo: Repository, folder: string, color: boolean): Promise<string> {
  for (const side of ['a', 'b']) makeFolder(join(folder, side));
  const options = [
    '--no-index',
    '--no-prefix',
    '--no-renames',
    '--no-ext-diff',
    '--no-textconv',
    `--color=${color ? 'always' : 'never'}`,
  ];
  return decodeBytes(
    (await repo.tryGit(['-c', 'core.autocrlf=false', 'diff', ...options, 'a', 'b'], { cwd: folder })).stdout,
  );
}
