import { writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fsPath } from '../../support/bytes.ts';
import { checkOutInto } from '../index-file.ts';
import type { Change } from '../listings.ts';
import type { Repository } from '../repository.ts';
import { copy, isExecutable, makeFolder, move, statOf, takePermissions } from './disk.ts';
import { type Journal, type JournalEntry, writeJournal } from './journal.ts';

/** The places that one entry uses. */
export interface Slots {
  /** In the work tree. */
  work: string;
  /** The user's version. It exists exactly while the entry waits to be restored. */
  mine: string;
  /** The staged version, which is the base of a merge. */
  staged: string;
  spare(purpose: string): string;
}

export function slotsOf(repo: Repository, folder: string, { path, absent }: JournalEntry, index: number): Slots {
  const spare = (purpose: string): string => join(folder, 'spare', `${index}.${purpose}`);
  return {
    work: join(repo.root, path),
    mine: absent ? spare('absent') : join(folder, 'mine', path),
    staged: spare('staged'),
    spare,
  };
}

/** Does everything that needs disk space, and writes the journal. The work tree is not touched. */
export async function prepareShelf(repo: Repository, folder: string, changes: Change[]): Promise<Journal> {
  const entries = planEntries(repo, changes);
  const checkedOut = join(folder, 'index');
  const wanted = new Set(changes.filter(({ status }) => status !== 'A').map(({ path }) => path));
  await checkOutInto(repo, checkedOut, [...wanted]);
  makeFolder(join(folder, 'spare'));

  for (const [index, entry] of entries.entries()) {
    const { work, mine, staged, spare } = slotsOf(repo, folder, entry, index);
    makeFolder(dirname(mine));
    if (entry.intentToAdd) copy(work, mine, true);
    if (!wanted.has(entry.path)) continue;
    move(join(checkedOut, entry.path), staged);
    const [own, indexed] = [entry.absent ? undefined : statOf(work), statOf(staged)];
    // A private file stays private while its staged version stands in.
    if (own?.isFile() && indexed?.isFile()) takePermissions(staged, own, isExecutable(indexed));
    copy(staged, spare('stand-in'));
  }
  return writeJournal(folder, 'shelf', entries);
}

/** The user's files are moved, not copied: that needs no space, and an editor that has one open keeps its hold. */
export function swapIn(repo: Repository, folder: string, { entries }: Journal): void {
  for (const [index, entry] of entries.entries()) {
    if (entry.intentToAdd) continue;
    const { work, mine, spare } = slotsOf(repo, folder, entry, index);
    if (entry.absent) writeFileSync(fsPath(mine), '');
    else move(work, mine);
    if (statOf(spare('stand-in'))) move(spare('stand-in'), work);
  }
}

/** Entries are applied in order and restored in reverse, so what is in the way of a path comes before it. */
function planEntries(repo: Repository, changes: Change[]): JournalEntry[] {
  const entries: JournalEntry[] = [];
  const madeFolders = new Set<string>();
  for (const { path, status } of changes) {
    const folders: string[] = [];
    let parentExists = true;
    for (const parent of ancestorsOf(path)) {
      const stats = parentExists && !madeFolders.has(parent) ? statOf(join(repo.root, parent)) : undefined;
      if (stats?.isDirectory()) continue;
      // The user put a file or a symlink where the index has a folder.
      if (stats) entries.push({ path: parent });
      if (!madeFolders.has(parent)) folders.unshift(parent);
      madeFolders.add(parent);
      parentExists = false;
    }
    if (parentExists && statOf(join(repo.root, path)))
      entries.push(status === 'A' ? { path, intentToAdd: true } : { path });
    else entries.push({ path, absent: true, folders });
  }
  return entries;
}

function ancestorsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '.' ? [] : [...ancestorsOf(parent), parent];
}
