// No system shows every process that a hook left behind, and one that is still at work can write over a file after it
// has come back. So the user's versions are copied first.
import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { mayHaveSurvivors } from '../../process/tree.ts';
import { namesIn } from '../../support/disk.ts';
import { reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { copy, move, remove } from './disk.ts';
import { expiringFolder, KEPT_DAYS } from './expiring.ts';
import { runNameOf } from './journal.ts';

/** Where a shelf and a snapshot hold the user's versions. */
const HOLDERS = ['mine', 'a'];

/** Returns a sentence that says where the copies are, if there are any. Safe to repeat after a kill. */
export function keepSpares(repo: Repository, folder: string, alert: Warn): string | undefined {
  const versions = HOLDERS.map((name) => join(folder, name)).find((holder) => namesIn(holder).length > 0);
  if (!versions) return undefined;
  const draft = join(folder, 'spares');
  try {
    // The days count from now, however long ago the run died.
    const kept = expiringFolder(repo, 'recovered', `${Date.now()}.${runNameOf(folder)}`);
    remove(draft);
    copy(versions, draft);
    move(draft, kept);
    return `In case a hook is still at work, copies of your versions stay in \`${displayPath(kept)}\` for ${KEPT_DAYS} days.`;
  } catch (error) {
    // Giving the files back needs no space, and matters more.
    remove(draft);
    alert({ message: `cannot keep a copy of your files in case a hook is still at work: ${reasonOf(error)}` });
    return undefined;
  }
}

/** For a run that gives the files back itself. */
export function guardAgainstSurvivors(repo: Repository, folder: string, alert: Warn): void {
  const hint = mayHaveSurvivors() ? keepSpares(repo, folder, alert) : undefined;
  if (hint) alert({ message: 'could not make sure that every process of the hooks has ended', hint });
}
