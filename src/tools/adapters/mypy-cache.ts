// mypy takes a file for unchanged if it has the same size and was written in the same second, as a staged file and its
// unstaged version may be. So each hook has a cache of its own, which is emptied when mypy would make that mistake.
import { devNull } from 'node:os';
import { join } from 'node:path';
import { digest } from '../../support/digest.ts';
import { isFile, jsonOrNothing, removeTree, statOrNothing, writeWhole } from '../../support/disk.ts';
import type { Request } from './adapter.ts';
import { filesOfTree } from './own-part.ts';

/** How many earlier versions of files are kept track of. Then the cache starts anew. */
const MAX_OLD_VERSIONS = 20_000;

/** For each version of a file that mypy may have met: what it tells it by, and what really tells it from another. */
type Versions = Record<string, string>;

/** The value for `--cache-dir`. */
export async function soundCacheOf(request: Request): Promise<string> {
  const top = join(request.directory, '.mypy_cache');
  const folder = join(top, `prek-${digest(request.args)}`);
  const record = join(folder, 'versions.json');
  const present = versionsOf(await filesOfTree(request, '*.py', '*.pyi'));
  const earlier = jsonOrNothing<Versions>(record);
  const isSound =
    earlier !== undefined &&
    Object.keys(earlier).length < Object.keys(present).length + MAX_OLD_VERSIONS &&
    Object.entries(present).every(([look, identity]) => (earlier[look] ?? identity) === identity);
  try {
    if (!isFile(join(top, '.gitignore'))) writeWhole(join(top, '.gitignore'), '*\n');
    if (!isSound) removeTree(folder);
    writeWhole(record, JSON.stringify({ ...(isSound && earlier), ...present }));
    return folder;
  } catch {
    return devNull;
  }
}

function versionsOf(paths: string[]): Versions {
  const versions: Versions = {};
  for (const path of paths) {
    const stats = statOrNothing(path);
    if (stats) versions[`${stats.size} ${Math.floor(stats.mtimeMs / 1000)} ${path}`] = `${stats.ino} ${stats.ctimeMs}`;
  }
  return versions;
}
