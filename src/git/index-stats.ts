// A shortcut. It says which files are sure to be as git last saw them, by the stat data in its index.

import { isOlder, statOrNothing } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { SortedList } from '../support/sorted-list.ts';
import { indexListing } from './index-listing.ts';
import { SIGNATURE_WORDS } from './index-reader.ts';
import { touchedFiles } from './listings.ts';
import type { Repository } from './repository.ts';

export interface Signatures {
  /** For a file whose signature is sure to change with its bytes, where that starts in `words`. */
  positionOf(path: string): number | undefined;
  words: Uint32Array;
}

/** Undefined where git's comparison with the disk cannot be relied on. On Windows its ctime is the creation time. */
export function fileSignatures(repo: Repository): Promise<Signatures | undefined> {
  return repo.remember('signatures', async () => {
    const touched = touchedFiles(repo);
    const stored = await storedStats(repo);
    if (!stored) return undefined;
    const { paths, words } = stored;
    // Git compares whole seconds, so it would miss a second write within the second of the first.
    const settledBefore = Math.floor(repo.askedAt / 1000) - 1;
    const untrusted = new Set((await touched).map(({ path }) => path));
    const positionOf = (path: string): number | undefined => {
      const place = paths.placeOf(path);
      if (place === undefined || (untrusted.size > 0 && untrusted.has(path))) return undefined;
      const ctime = words[place * SIGNATURE_WORDS] ?? 0;
      return ctime > 0 && ctime < settledBefore ? place * SIGNATURE_WORDS : undefined;
    };
    // Checked last: the listing, the stat data and git's comparison must all be of one index.
    return isOlder(statOrNothing(repo.indexPath), repo.indexAskedAt) ? { positionOf, words } : undefined;
  });
}

function storedStats(repo: Repository) {
  return repo.rememberOfIndex('stats', async () => {
    const listing = await indexListing(repo);
    const words = IS_WINDOWS ? undefined : listing.signatures?.();
    // Git sorts by bytes, so a rare name may not be found, and then has no signature.
    return words && { words, paths: new SortedList(listing.paths) };
  });
}
