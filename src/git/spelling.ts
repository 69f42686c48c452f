// Git lists files as the index spells them, so every path that comes from the disk or the user is spelled that way too.
import { join } from 'node:path';
import { groupBy } from '../support/collections.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { foldersAbove, pathWithin } from '../support/paths.ts';
import { foldName, isAscii, isSamePlace } from '../support/spelling.ts';
import { indexListing } from './index-listing.ts';
import type { Repository } from './repository.ts';

/** Paths count from the top of the work tree. Of an untracked one, the folders that the index knows are respelled. */
export async function asIndexed(repo: Repository, paths: string[]): Promise<string[]> {
  if (!mayBeMisspelled(repo, paths)) return paths;
  const indexed = (await indexListing(repo)).paths;
  const unknown = new Set(paths);
  for (const path of indexed) unknown.delete(path);
  if (unknown.size === 0) return paths;

  const folders = new Set(indexed.map((path) => path.slice(0, path.lastIndexOf('/') + 1)));
  for (const folder of folders) folders.add(foldersAbove(folder)[0] ?? '');
  const spellings = groupBy([...indexed, ...folders], foldName);
  const respell = (path: string): string => {
    for (const start of [path, ...foldersAbove(path)]) {
      const alike = spellings.get(foldName(start)) ?? [];
      if (alike.includes(start)) break;
      const found = alike.find((other) => isSamePlace(join(repo.root, other), join(repo.root, start)));
      if (found) return found + path.slice(start.length);
    }
    return path;
  };
  return paths.map((path) => (unknown.has(path) ? respell(path) : path));
}

/** The same for a folder that is named in full. */
export async function folderAsIndexed(repo: Repository, folder: string): Promise<string> {
  const path = pathWithin(repo.root, folder);
  if (!path || !mayBeMisspelled(repo, [path])) return folder;
  const prefix = `${path}/`;
  if ((await indexListing(repo)).paths.some((other) => other.startsWith(prefix))) return folder;
  const [spelled = prefix] = await asIndexed(repo, [prefix]);
  return join(repo.root, spelled.slice(0, -1));
}

/** `core.ignoreCase` tells only of the disk on which the repository was made. One that minds case may still fold accents. */
function mayBeMisspelled({ root, gitDir }: Repository, paths: string[]): boolean {
  if (paths.length === 0) return false;
  return !paths.every(isAscii) || [join(root, '.GIT'), join(gitDir, 'head')].some((probe) => lstatOrNothing(probe));
}
