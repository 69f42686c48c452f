// What can be seen of other runs in a work tree without its lock. It only looks: a dead run's leavings are for the next run.
import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { ownerOf } from '../../process/lock.ts';
import { isAliveAtAGlance } from '../../process/owner.ts';
import { lstatOrNothing, namesIn } from '../../support/disk.ts';
import { listShelves } from './journal.ts';
import { journalsFolder, lockFolder } from './places.ts';

/** A ticket that is held is touched far more often. */
const SILENCE_MS = 10_000;

/** Undefined if the files on the disk are the user's. */
export function shelfState(repo: Repository): 'shelved' | 'abandoned' | undefined {
  const shelves = listShelves(repo);
  if (shelves.length === 0) return undefined;
  return shelves.every(({ owner }) => isAliveAtAGlance(owner) === false) ? 'abandoned' : 'shelved';
}

export function isRunUnderWay(repo: Repository): boolean {
  const folder = lockFolder(repo);
  return namesIn(folder).some(
    (ticket) =>
      isAliveAtAGlance(ownerOf(ticket)) ??
      Date.now() - (lstatOrNothing(join(folder, ticket))?.mtimeMs ?? 0) < SILENCE_MS,
  );
}

/** Gives a test for whether there has been a shelf at any time since this call. */
export function shelfGuard(repo: Repository): () => boolean {
  const stamp = (): number | undefined => lstatOrNothing(journalsFolder(repo))?.ctimeMs;
  const [first, wasShelved] = [stamp(), shelfState(repo) !== undefined];
  return () => wasShelved || stamp() !== first || shelfState(repo) !== undefined;
}
