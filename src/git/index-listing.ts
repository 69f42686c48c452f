// The entries of the index. All of them are read from its file; a few are found sooner in what git prints.

import { join } from 'node:path';
import { decodeBytes } from '../support/bytes.ts';
import { textOrNothing } from '../support/disk.ts';
import { splitNul } from './command.ts';
import { type IndexEntry, type IndexListing, readIndex } from './index-reader.ts';
import type { Entry } from './listings.ts';
import { QUESTIONS } from './questions.ts';
import type { Repository } from './repository.ts';

export function indexListing(repo: Repository): Promise<IndexListing> {
  return repo.rememberOfIndex('listing', async () => readIndex(repo.indexPath, idBytesOf(repo)) ?? listByGit(repo));
}

export function indexEntries(repo: Repository): Promise<IndexEntry[]> {
  return repo.rememberOfIndex('entries', async () => {
    const listing = await indexListing(repo);
    return listing.paths.map((_, place) => listing.entryAt(place));
  });
}

/** The entries whose path ends in a match of `ending`, the source of a regex that cannot match a NUL. */
export function indexEntriesEndingIn(repo: Repository, ending: string): Promise<Entry[]> {
  return repo.remember(`entries ending in ${ending}`, () => searchIndex(repo, ending));
}

async function searchIndex(repo: Repository, ending: string): Promise<Entry[]> {
  const atEnd = new RegExp(`(?:${ending})$`);
  if (!repo.hasAskedEarly(QUESTIONS.index)) {
    const listing = await indexListing(repo);
    return [...listing.paths.keys()]
      .filter((place) => atEnd.test(listing.paths[place] as string))
      .map((place) => listing.entryAt(place));
  }
  const text = await repo.remember('index text', async () => decodeBytes(await repo.ask(QUESTIONS.index)));
  return [...text.matchAll(new RegExp(`(?:${ending})\0`, 'g'))]
    .map(({ index }) => parseLine(text.slice(text.lastIndexOf('\0', index) + 1, text.indexOf('\0', index))))
    .filter(({ path }) => atEnd.test(path));
}

/** Git takes the hash from this file alone, never from one that it includes. */
function idBytesOf({ commonDir }: Repository): number {
  return /^[^#;\n]*\bobjectformat\W+sha256/im.test(textOrNothing(join(commonDir, 'config')) ?? '') ? 32 : 20;
}

async function listByGit(repo: Repository): Promise<IndexListing> {
  const entries = splitNul(await repo.git([...QUESTIONS.index.args, '-v']))
    .map((line) => ({ ...parseLine(line.slice(2)), watched: line.startsWith('H') }))
    .filter(({ path }, i, all) => all[i - 1]?.path !== path);
  return { paths: entries.map(({ path }) => path), entryAt: (place) => entries[place] as IndexEntry };
}

/** A line is `MODE ID STAGE`, a tab and the path. */
function parseLine(line: string): Entry {
  const tab = line.indexOf('\t');
  return { path: line.slice(tab + 1), mode: line.slice(0, 6), id: line.slice(7, tab - 2) };
}
