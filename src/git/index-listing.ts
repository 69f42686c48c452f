import { decodeBytes } from '../support/bytes.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { splitNul } from './command.ts';
import type { IndexEntry, IndexListing, Mark } from './index-entry.ts';
import { readIndex } from './index-reader.ts';
import { QUERIES } from './queries.ts';
import type { Repository } from './repository.ts';

const MARKS_BY_TAG: Record<string, Mark[]> = {
  h: ['assume-unchanged'],
  S: ['skip-worktree'],
  s: ['assume-unchanged', 'skip-worktree'],
};

export function indexListing(repo: Repository): Promise<IndexListing> {
  return repo.rememberOfIndex(
    'listing',
    async () => (takesShortcut('index-reader') && readIndex(repo)) || listByGit(repo),
  );
}

export function indexEntries(repo: Repository): Promise<IndexEntry[]> {
  return repo.rememberOfIndex('entries', async () => {
    const listing = await indexListing(repo);
    return listing.paths.map((_, place) => listing.entryAt(place));
  });
}

export function indexByPath(repo: Repository): Promise<Map<string, IndexEntry>> {
  return repo.rememberOfIndex(
    'by path',
    async () => new Map((await indexEntries(repo)).map((entry) => [entry.path, entry])),
  );
}

/** The entries that git does not compare with the disk. */
export async function markedEntries(repo: Repository): Promise<IndexEntry[]> {
  // Git decides: in a sparse checkout it disregards the mark of a file that is on the disk.
  const marked = [...(await taggedPaths(repo)).matchAll(/\0[hSs] ([^\0]*)/g)];
  const indexed = marked.length > 0 ? await indexByPath(repo) : undefined;
  return marked.flatMap(([, path = '']) => indexed?.get(path) ?? []);
}

/** The paths in which `pattern`, which must not match a NUL or a tag, finds something. Few are made into strings. */
export function searchIndex(repo: Repository, pattern: RegExp): Promise<string[]> {
  return repo.rememberOfIndex(`${pattern}`, async () => {
    const text = await taggedPaths(repo);
    const paths = new Set<string>();
    for (const { index } of text.matchAll(pattern))
      paths.add(text.slice(text.lastIndexOf('\0', index) + '\0H '.length, text.indexOf('\0', index)));
    return [...paths];
  });
}

function taggedPaths(repo: Repository): Promise<string> {
  return repo.rememberOfIndex('tagged', async () => `\0${decodeBytes(await repo.ask(QUERIES.tagged))}`);
}

/** The paths that only one of two indexes has, or has with another mode or blob. */
export async function differingEntries(one: Repository, other: Repository): Promise<string[]> {
  if ((await indexListing(one)) === (await indexListing(other))) return [];
  const [before, after] = await Promise.all([indexByPath(one), indexByPath(other)]);
  const changed = [...before.values()].filter(({ path, mode, id }) => {
    const entry = after.get(path);
    return entry?.id !== id || entry.mode !== mode;
  });
  return [...changed.map(({ path }) => path), ...[...after.keys()].filter((path) => !before.has(path))];
}

/** A line is `TAG MODE ID STAGE`, a tab and the path. Most are asked for little more than that. */
export async function listByGit(repo: Repository): Promise<IndexListing> {
  const pathOf = (line: string): string => line.slice(line.indexOf('\t') + 1);
  const lines = splitNul(await repo.git(['ls-files', '--stage', '-v', '-z'])).filter(
    (line, i, all) => line[0] !== 'M' || pathOf(all[i - 1] ?? '') !== pathOf(line),
  );
  const parse = (line: string): IndexEntry => ({
    path: pathOf(line),
    mode: line.slice(2, 8),
    id: line.slice(9, line.indexOf('\t') - 2),
    marks: MARKS_BY_TAG[line[0] ?? ''] ?? [],
    watched: line[0] === 'H',
  });
  return {
    paths: lines.map(pathOf),
    entryAt: (place) => parse(lines[place] as string),
  };
}
