// Git has no command that prints the stat data in its index cheaply, so they are read from the file
// (gitformat-index, versions 2 to 4).

import { readFileSync, type Stats } from 'node:fs';
import { isOlder, statOrNothing } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { SortedList } from '../support/sorted-list.ts';
import { indexEntries, touchedFiles } from './listings.ts';
import type { Repository } from './repository.ts';

/** The 32-bit words of one signature: ctime in seconds and nanoseconds, mtime, inode and size. */
export const SIGNATURE_WORDS = 5;
const WORD_OFFSETS = [0, 4, 8, 20, 36];
const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const EXTENDED_FLAG = 0x4000;

export interface Signatures {
  /** For a file whose signature is sure to change with its bytes, where that starts in `words`. */
  positionOf(path: string): number | undefined;
  words: Uint32Array;
}

/** Undefined where git's comparison with the disk cannot be relied on. On Windows its ctime is the creation time. */
export function fileSignatures(repo: Repository): Promise<Signatures | undefined> {
  return repo.remember('signatures', async () => {
    const touched = touchedFiles(repo);
    const { freshSince, indexFreshSince } = repo;
    const stored = await storedStats(repo);
    if (!stored) return undefined;
    const { entries, paths, words } = stored;
    // Git compares whole seconds, so it would miss a second write within the second of the first.
    const settledBefore = Math.floor(freshSince / 1000) - 1;
    const untrusted = new Set((await touched).map(({ path }) => path));
    const positionOf = (path: string): number | undefined => {
      const place = paths.placeOf(path);
      if (place === undefined || !entries[place]?.watched || (untrusted.size > 0 && untrusted.has(path)))
        return undefined;
      const ctime = words[place * SIGNATURE_WORDS] ?? 0;
      return ctime > 0 && ctime < settledBefore ? place * SIGNATURE_WORDS : undefined;
    };
    // Checked last: the listing, the stat data and git's comparison must all be of one index.
    return isOlder(statOrNothing(repo.indexPath), indexFreshSince) ? { positionOf, words } : undefined;
  });
}

function storedStats(repo: Repository) {
  return repo.rememberOfIndex('stats', async () => {
    const entries = await indexEntries(repo);
    const [first] = entries;
    const words = IS_WINDOWS || !first ? undefined : readStats(repo.indexPath, entries.length, first.id.length / 2);
    // Git sorts by bytes, so a rare name may not be found, and then has no signature.
    return words && { entries, words, paths: new SortedList(entries.map(({ path }) => path)) };
  });
}

/** `at` is the file's position. The index keeps the low 32 bits of each number. */
export function hasSignature(stats: Stats | undefined, { words }: Signatures, at: number): boolean {
  const ctimeMs = (words[at] ?? 0) * 1e3 + (words[at + 1] ?? 0) / 1e6;
  return (
    stats !== undefined &&
    Math.abs(stats.ctimeMs - ctimeMs) < 0.001 &&
    stats.ino >>> 0 === words[at + 3] &&
    stats.size >>> 0 === words[at + 4]
  );
}

/** Undefined unless the file holds exactly the entries that git listed: it may be split or sparse. */
function readStats(file: string, count: number, idBytes: number): Uint32Array | undefined {
  try {
    const index = readFileSync(file);
    const view = new DataView(index.buffer, index.byteOffset, index.length);
    const version = view.getUint32(4);
    if (index.toString('latin1', 0, 4) !== 'DIRC' || version > 4 || view.getUint32(8) !== count) return undefined;

    const words = new Uint32Array(count * SIGNATURE_WORDS);
    let at = HEADER_BYTES;
    for (let i = 0; i < count; i++) {
      for (let word = 0; word < SIGNATURE_WORDS; word++)
        words[i * SIGNATURE_WORDS + word] = view.getUint32(at + (WORD_OFFSETS[word] ?? 0));
      const flags = view.getUint16(at + STAT_BYTES + idBytes);
      let end = at + STAT_BYTES + idBytes + (flags & EXTENDED_FLAG ? 4 : 2);
      // Version 4 starts a name with a number of varying length; the others give a short name's length in the flags.
      if (version === 4) while (view.getUint8(end++) & 0x80);
      else end += flags & 0xfff;
      while (view.getUint8(end) !== 0) end++;
      at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
    }
    for (; at < index.length - idBytes; at += 8 + view.getUint32(at + 4)) {
      // An extension with a lower-case name changes what the entries mean.
      if (view.getUint8(at) > 0x5a) return undefined;
    }
    return words;
  } catch {
    return undefined;
  }
}
