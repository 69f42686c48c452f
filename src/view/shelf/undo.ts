// Puts back what a snapshot recorded. An editor's write cannot be told from a hook's, so what is undone is kept.

import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { rawBlobId, readBlob, reallyChanged } from '../../git/content.ts';
import { diffToShow } from '../../git/diff.ts';
import { checkOutInto, copyIndex, replaceIndex } from '../../git/index-file.ts';
import { differingEntries, markedEntries } from '../../git/index-listing.ts';
import { touchedFiles } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import {
  copy,
  isExecutable,
  isSame,
  makeFolder,
  move,
  namesIn,
  remove,
  statOf,
  takePermissions,
  transitName,
} from './disk.ts';
import type { JournalEntry, Snapshot } from './journal.ts';
import { Keeper } from './keeper.ts';
import type { Restoring } from './restoring.ts';
import { versionOf } from './slots.ts';

export interface Undone {
  diff: string;
  /** Tells the user where the undone versions are. */
  whereKept?: string;
}

/** Puts back every file that changed. Safe to repeat after a kill. */
export async function undoSnapshot(context: Restoring, { entries, index }: Snapshot, color = false): Promise<Undone> {
  const { repo, folder, isRecovery } = context;
  const copied = entries.filter(({ asBlob }) => !asBlob);
  context.open(copied.map((entry) => ({ file: versionOf(repo, folder, entry, 'a'), path: entry.path })));
  const recorded = repo.withIndex(join(folder, 'index'), { detached: true });
  const diedAt = statOf(join(folder, 'died'))?.mtimeMs ?? 0;
  const isHalfUndone = (path: string): boolean =>
    Boolean(statOf(resolve(folder, 'b', path))) && !statOf(resolve(repo.root, path));
  const isOurs = (path: string): boolean =>
    !isRecovery || changedAt(resolve(repo.root, path)) < diedAt || isHalfUndone(path);

  for (const entry of [...copied, ...(await recreateFromIndex(recorded, folder, entries, isOurs))])
    undoEntry(context, entry, isOurs);
  const undone = new Keeper(repo, 'undone');
  if (index && isOurs(index)) await undoIndex(repo.withIndex(index), recorded, undone);
  if (!statOf(join(folder, 'b'))) return { diff: '' };

  const diff = isRecovery ? '' : await diffFolders(recorded, folder, color);
  for (const name of namesIn(join(folder, 'b'))) undone.take(join(folder, 'b', name), name);
  return { diff, ...(undone.versions.length > 0 && { whereKept: `The undone versions ${undone.whereabouts}` }) };
}

/** It leaves the two sides of the diff in the folders `a` and `b`. */
function undoEntry(context: Restoring, entry: JournalEntry, isOurs: (path: string) => boolean): void {
  const { repo, folder, losers, damaged, alert } = context;
  const { path } = entry;
  const [work, before, after] = [join(repo.root, path), versionOf(repo, folder, entry, 'a'), join(folder, 'b', path)];
  remove(transitName(work));
  const [current, original] = [statOf(work), statOf(before)];
  // A copy that is gone was dealt with before a kill.
  if (entry.absent ? !current || current.isDirectory() : !original) return;
  if (isSame(work, before)) remove(before);
  else if (isOurs(path) && !damaged.has(path)) {
    makeFolder(join(folder, 'b'));
    remove(join(folder, 'next'));
    if (original) copy(before, join(folder, 'next'));
    if (current && statOf(after)) losers.take(work, path);
    else if (current) move(work, after);
    if (original) move(join(folder, 'next'), work);
    if (entry.version) move(before, join(folder, 'a', path));
  } else if (original) {
    alert({
      message: `\`${path}\` has changed since \`--check\` began, and is left as it is`,
      hint: `Its earlier version is kept as \`${losers.take(before, path)}\`.`,
    });
  }
}

async function undoIndex(repo: Repository, recorded: Repository, undone: Keeper): Promise<void> {
  const marksOf = async (one: Repository): Promise<string> =>
    JSON.stringify((await markedEntries(one)).map(({ path, marks }) => [path, marks]));
  if (!existsSync(repo.indexPath)) return;
  if ((await differingEntries(recorded, repo)).length === 0 && (await marksOf(recorded)) === (await marksOf(repo)))
    return;
  copyIndex(repo.indexPath, join(undone.open(), 'index'));
  if (existsSync(recorded.indexPath)) await replaceIndex(repo, recorded.indexPath);
  else remove(repo.indexPath);
}

/** Makes the copies that were not worth making in advance: those of changed files that the index remembers. */
async function recreateFromIndex(
  repo: Repository,
  folder: string,
  entries: JournalEntry[],
  isOurs: (path: string) => boolean,
): Promise<JournalEntry[]> {
  const known = new Map(entries.map((entry) => [entry.path, entry]));
  const touched = (await touchedFiles(repo)).filter(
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

function diffFolders(repo: Repository, folder: string, color: boolean): Promise<string> {
  makeFolder(join(folder, 'a'));
  const args = ['--no-index', '--no-prefix', '--no-renames', 'a', 'b'];
  return diffToShow(repo, { args, color, settings: ['core.autocrlf=false', 'core.longpaths=true'], cwd: folder });
}
