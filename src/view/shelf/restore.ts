import { chmodSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { markIntentToAdd, restoreMarks } from '../../git/index-file.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import {
  copy,
  flush,
  freshen,
  isExecutable,
  isSame,
  move,
  remove,
  replace,
  statOf,
  takePermissions,
  transitName,
} from './disk.ts';
import type { JournalEntry } from './journal.ts';
import type { Restoring } from './restoring.ts';
import { mend, unseal } from './seal.ts';
import { type Slots, slotsOf } from './slots.ts';

/** Git needs a dozen times a file's size to merge it, and an interrupted run has to wait for that. */
const MAX_MERGE_BYTES = 32 * 2 ** 20;

/** Comes before `restoreShelf`. */
export function openShelf(context: Restoring, entries: JournalEntry[]): void {
  const slots = entries.map((entry, index) => ({ ...entry, ...slotsOf(context.repo, context.folder, entry, index) }));
  // With no base there is no merge, and the user's version wins.
  for (const { staged } of slots) {
    if (mend(staged) === 'damaged') remove(staged);
    unseal(staged);
  }
  context.open(slots.flatMap(({ absent, mine, path }) => (absent ? [] : { file: mine, path })));
}

/** Brings back every entry that can be brought back, and throws if any is left. Safe to repeat after a kill. */
export async function restoreShelf(context: Restoring, entries: JournalEntry[]): Promise<void> {
  const { repo, folder } = context;
  const failures: { path: string; line: string }[] = [];
  for (const [index, entry] of [...entries.entries()].reverse()) {
    const slots = slotsOf(repo, folder, entry, index);
    let whereabouts = entry.absent ? 'you had deleted it' : `your version is \`${displayPath(slots.mine)}\``;
    try {
      if (failures.some(({ path }) => path.startsWith(`${entry.path}/`)))
        throw new Error('a file below it is in the way');
      if (statOf(slots.mine)) await restoreEntry(context, entry, slots);
      whereabouts = `your version is back, and the one it replaced is \`${displayPath(slots.spare('displaced'))}\``;
      // Only now, since keeping it may need space that the disk lacks.
      clearDisplaced(context, entry, slots);
    } catch (error) {
      failures.push({ path: entry.path, line: `  ${entry.path}: ${reasonOf(error)}; ${whereabouts}` });
    }
  }
  if (failures.length === 0) {
    const drafts = entries.flatMap(({ path, intentToAdd }) => (intentToAdd ? path : []));
    await markIntentToAdd(repo, drafts);
    return restoreMarks(repo, entries);
  }
  throw new PrekError(['could not restore your unstaged changes to:', ...failures.map(({ line }) => line)].join('\n'), {
    hint: 'Nothing is lost. Mend the cause and run any prek command to try again, or move the files back yourself.',
  });
}

async function restoreEntry(context: Restoring, entry: JournalEntry, slots: Slots): Promise<void> {
  const { work, mine, staged, spare } = slots;
  remove(transitName(work));
  const current = statOf(work);
  const isAlreadyBack = entry.intentToAdd ? Boolean(current?.size) : !entry.absent && isSame(work, mine);
  if (isAlreadyBack || (entry.intentToAdd && isSame(work, mine))) return remove(mine);

  const isUntouched = !current || entry.intentToAdd || isSame(work, staged);
  const overlaps = !isUntouched && (entry.absent || !(await mergeIntoMine(context.repo, slots).catch(() => false)));
  const isFolderAgain = entry.folder && current?.isDirectory();
  if (isFolderAgain || (overlaps && context.isRecovery)) return leaveNewerVersion(context, entry, mine);

  if (statOf(work)) {
    clearDisplaced(context, entry, slots);
    move(work, spare('displaced'));
  }
  if (entry.absent) {
    for (const made of entry.folders ?? []) removeIfEmpty(join(context.repo.root, made));
    remove(mine);
  } else {
    freshen(mine);
    move(mine, work);
  }
}

/** On success the shelf holds the merged file as the user's version, and the work tree's as its base. It needs space. */
async function mergeIntoMine(repo: Repository, { work, mine, staged, spare }: Slots): Promise<boolean> {
  const [current, own, base] = [work, mine, staged].map(statOf);
  if (!current?.isFile() || !own?.isFile() || !base?.isFile()) return false;
  if ([work, mine, staged].some(isTooLargeToMerge)) return false;
  const [theirs, merged] = [spare('theirs'), spare('merged')];
  remove(theirs);
  remove(merged);
  copy(work, theirs);
  copy(mine, merged);
  chmodSync(fsPath(merged), 0o600);
  // Its own session keeps a second Ctrl-C from reaching git.
  const { status } = await repo.tryGit(['merge-file', '--quiet', merged, staged, theirs], { detached: true });
  if (status !== 0) return false;
  takePermissions(merged, own, isExecutable(isExecutable(own) === isExecutable(base) ? current : own));
  flush(merged);
  replace(merged, mine);
  replace(theirs, staged);
  return true;
}

/** What stood in the user's place is worthless only if it is still the staged version. */
function clearDisplaced({ losers, alert }: Restoring, { path, intentToAdd }: JournalEntry, slots: Slots): void {
  const displaced = slots.spare('displaced');
  const stats = statOf(displaced);
  if (!stats || (intentToAdd ? stats.size === 0 : isSame(displaced, slots.staged))) {
    remove(displaced);
    return;
  }
  const how = [displaced, slots.work].some(isTooLargeToMerge)
    ? 'and is too large to merge with'
    : 'in a way that overlaps';
  const kept = losers.take(displaced, path);
  alert({
    message: `\`${path}\` was changed during the run, ${how} your unstaged changes; your version is back`,
    hint: `The other version is kept as \`${kept}\`.`,
  });
}

function leaveNewerVersion({ losers, alert }: Restoring, { path, absent, folder }: JournalEntry, mine: string): void {
  if (absent) {
    remove(mine);
    return;
  }
  const kept = losers.take(mine, path);
  if (folder) return;
  alert({
    message: `\`${path}\` has changed since the interrupted run, in a way that overlaps your shelved changes; it is left as it is`,
    hint: `Your shelved version is kept as \`${kept}\`.`,
  });
}

function isTooLargeToMerge(file: string): boolean {
  return (statOf(file)?.size ?? 0) > MAX_MERGE_BYTES;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(fsPath(folder));
  } catch {
    // It holds something new, which stays.
  }
}
