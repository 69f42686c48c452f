import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkOutInto } from '../../git/index-file.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import type { UnstagedChange } from '../unstaged.ts';
import { copy, isExecutable, makeFolder, move, remove, statOf, takePermissions } from './disk.ts';
import { planEntries } from './entries.ts';
import { discardJournal, type JournalEntry, prepareJournal } from './journal.ts';
import { stateFolder } from './places.ts';
import { openShelf, restoreShelf } from './restore.ts';
import { Restoring } from './restoring.ts';
import { seal } from './seal.ts';
import { type Slots, slotsOf } from './slots.ts';

const FAILURE = {
  kind: 'shelf',
  purpose: 'set your unstaged changes aside',
  hint: 'Your files are as they were. Mend the cause, or pass `--no-stash` to run on them as they are.',
} as const;

export interface Shelf {
  /** Where the user's version of a shelved file is, and the staged one. */
  versionsOf(path: string): Slots | undefined;
  /** Whether the file is on the disk only for the hooks, since a sparse checkout leaves it out. */
  isOutsideCheckout(path: string): boolean;
  giveBack(): Promise<void>;
}

/** Puts the staged version of each changed file in the work tree, and takes the `hidden` files out of it. */
export async function shelve(
  repo: Repository,
  changes: UnstagedChange[],
  hidden: string[],
  alert: Warn,
): Promise<Shelf> {
  const { folder, journal } = await prepareJournal(repo, FAILURE, async (at) => ({
    entries: await prepareShelf(repo, at, changes, planEntries(repo.root, changes, hidden)),
  }));
  const { entries } = journal;
  const items = new Map(entries.map((entry, i) => [entry.path, { entry, slots: slotsOf(repo, folder, entry, i) }]));
  const giveBack = async (): Promise<string[]> => {
    const restoring = new Restoring(repo, folder, false, alert);
    openShelf(restoring, entries);
    // To a restore, a version that is no longer on the shelf looks like one that has come back already.
    const lost = [...items.values()].filter(
      ({ entry, slots }) => !entry.intentToAdd && !entry.folder && !statOf(slots.mine),
    );
    await restoreShelf(restoring, entries);
    discardJournal(repo, folder);
    if (lost.length === 0) restoring.refuseDamage();
    return lost.map(({ entry }) => entry.path);
  };
  try {
    for (const { entry, slots } of items.values()) swapIn(entry, slots);
  } catch (error) {
    await giveBack();
    throw new PrekError(`could not ${FAILURE.purpose}: ${reasonOf(error)}`, { hint: FAILURE.hint });
  }
  return {
    versionsOf: (path) => items.get(path)?.slots,
    isOutsideCheckout(path) {
      const { absent, marks } = items.get(path)?.entry ?? {};
      return Boolean(absent && marks?.includes('skip-worktree'));
    },
    giveBack: async () => refuseLosses(repo, await giveBack()),
  };
}

function refuseLosses(repo: Repository, lost: string[]): void {
  if (lost.length === 0) return;
  const message = `something took files from \`${displayPath(stateFolder({ gitDir: repo.commonDir }))}\` during the run, so prek could not restore your unstaged changes to:`;
  throw new PrekError([message, ...lost.map((path) => `  ${path}`)].join('\n'), {
    hint: 'If your editor still has them, save them again from there. Keep hooks out of that folder.',
  });
}

/** Writes the staged versions, which takes most of the disk space that a shelf needs. */
async function prepareShelf(
  repo: Repository,
  folder: string,
  changes: UnstagedChange[],
  entries: JournalEntry[],
): Promise<JournalEntry[]> {
  const checkedOut = join(folder, 'index');
  const wanted = new Set(changes.filter(({ status }) => status !== 'A').map(({ path }) => path));
  await checkOutInto(repo, checkedOut, [...wanted]);
  makeFolder(join(folder, 'spare'));

  for (const [index, entry] of entries.entries()) {
    const { work, mine, staged, spare } = slotsOf(repo, folder, entry, index);
    if (entry.intentToAdd) copy(work, mine, true);
    if (!wanted.has(entry.path)) continue;
    move(join(checkedOut, entry.path), staged);
    const [own, indexed] = [entry.absent ? undefined : statOf(work), statOf(staged)];
    // A private file stays private while its staged version stands in.
    if (own?.isFile() && indexed?.isFile()) takePermissions(staged, own, isExecutable(indexed));
    copy(staged, spare('stand-in'));
    // Nothing is merged into a file that the user lacks, and a sparse checkout lacks very many.
    if (!entry.absent) seal(staged);
  }
  remove(checkedOut);
  return entries;
}

/** The user's file is moved, not copied, so that it comes back with its owner and its other links. */
function swapIn(entry: JournalEntry, { work, mine, spare }: Slots): void {
  // Not empty, since some hooks delete every empty file.
  if (entry.absent) writeFileSync(fsPath(mine), '\n');
  else if (!entry.intentToAdd) move(work, mine);
  if (entry.version) seal(mine);
  if (statOf(spare('stand-in'))) move(spare('stand-in'), work);
}
