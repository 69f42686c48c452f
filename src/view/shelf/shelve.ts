import { writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { checkOutInto } from '../../git/index-file.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import type { UnstagedChange } from '../unstaged.ts';
import { copy, isExecutable, makeFolder, move, statOf, takePermissions } from './disk.ts';
import { discardShelf, type JournalEntry, prepareJournal } from './journal.ts';
import { restoreShelf } from './restore.ts';
import { type Slots, slotsOf } from './slots.ts';
import { guardAgainstSurvivors } from './spares.ts';

const WAY_OUT = 'Your files are as they were. Mend the cause, or pass `--no-stash` to run on them as they are.';

export interface Shelf {
  /** Where the user's version of a shelved file is, and the staged one. */
  versionsOf(path: string): Slots | undefined;
  /** Whether the file is on the disk only for the hooks, since a sparse checkout leaves it out. */
  isOutsideCheckout(path: string): boolean;
  giveBack(): Promise<void>;
}

/** Puts the staged version of each changed file in the work tree. */
export async function shelve(repo: Repository, changes: UnstagedChange[], alert: Warn): Promise<Shelf> {
  const purpose = 'set your unstaged changes aside';
  const { folder, journal } = await prepareJournal(repo, { purpose, hint: WAY_OUT }, async (at) => ({
    kind: 'shelf',
    entries: await prepareShelf(repo, at, changes),
  }));
  const giveBack = async (): Promise<void> => {
    guardAgainstSurvivors(repo, folder, alert);
    await restoreShelf({ repo, folder, isRecovery: false, alert }, journal.entries);
    discardShelf(folder);
  };
  try {
    swapIn(repo, folder, journal.entries);
  } catch (error) {
    await giveBack();
    throw new PrekError(`could not ${purpose}: ${reasonOf(error)}`, { hint: WAY_OUT });
  }
  const versionsOf = (path: string): Slots | undefined => {
    const index = journal.entries.findIndex((entry) => entry.path === path);
    return index < 0 ? undefined : slotsOf(repo, folder, journal.entries[index] as JournalEntry, index);
  };
  const isOutsideCheckout = (path: string): boolean =>
    journal.entries.some((entry) => entry.path === path && entry.absent && entry.marks?.includes('skip-worktree'));
  return { versionsOf, isOutsideCheckout, giveBack: () => reportingLosses(repo, folder, journal.entries, giveBack) };
}

/** To a restore, a version that is no longer on the shelf looks like one that has come back already. */
async function reportingLosses(
  repo: Repository,
  folder: string,
  entries: JournalEntry[],
  giveBack: () => Promise<void>,
): Promise<void> {
  const lost = entries.filter(
    (entry, index) => !entry.intentToAdd && !statOf(slotsOf(repo, folder, entry, index).mine),
  );
  await giveBack();
  if (lost.length === 0) return;
  const message = `something took files from \`${displayPath(folder)}\` during the run, so prek could not restore your unstaged changes to:`;
  throw new PrekError([message, ...lost.map(({ path }) => `  ${path}`)].join('\n'), {
    hint: 'If your editor still has them, save them again from there. Keep hooks out of that folder.',
  });
}

/** Does everything that needs disk space. */
async function prepareShelf(repo: Repository, folder: string, changes: UnstagedChange[]): Promise<JournalEntry[]> {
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
  return entries;
}

/** The user's files are moved, not copied: that needs no space, and an editor that has one open keeps its hold. */
function swapIn(repo: Repository, folder: string, entries: JournalEntry[]): void {
  for (const [index, entry] of entries.entries()) {
    if (entry.intentToAdd) continue;
    const { work, mine, spare } = slotsOf(repo, folder, entry, index);
    if (entry.absent) writeFileSync(fsPath(mine), '');
    else move(work, mine);
    if (statOf(spare('stand-in'))) move(spare('stand-in'), work);
  }
}

/** Entries are applied in order and restored in reverse, so what is in the way of a path comes before it. */
function planEntries(repo: Repository, changes: UnstagedChange[]): JournalEntry[] {
  const entries: JournalEntry[] = [];
  const madeFolders = new Set<string>();
  for (const { path, status, marks } of changes) {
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
      entries.push(status === 'A' ? { path, intentToAdd: true } : { path, marks });
    else entries.push({ path, absent: true, folders, marks });
  }
  return entries;
}

function ancestorsOf(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '.' ? [] : [...ancestorsOf(parent), parent];
}
