// Yarn's Plug'n'Play map says where each package is, relative to the map itself. Links will not do in place of those
// folders: a package that is reached through one is no longer found in the map.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { toPosix } from '../../support/paths.ts';

/** The second holds the data of the first, if that is not inlined. */
export const PACKAGE_MAPS = ['.pnp.cjs', '.pnp.data.json'];

const LOCATION = /(?<="packageLocation": ")[^"\n]+/g;
const INSTALLED = /^\.\.\/|\.zip\//;

/** The copy leads to the same archives, which nothing writes to, but to the workspaces and unpacked packages beside itself. */
export function copyPackageMap(from: string, to: string): void {
  // In the script, the data is a string in single quotes.
  const folderOf = (map: string): string => {
    const folder = posix.join('/', toPosix(dirname(map)));
    return from.endsWith('.cjs') ? folder.replaceAll("'", "\\'") : folder;
  };
  const [source, target] = [folderOf(from), folderOf(to)];
  const moved = (location: string): string =>
    INSTALLED.test(location) ? `${posix.relative(target, posix.join(source, location))}/` : location;
  writeFileSync(to, readFileSync(from, 'utf8').replace(LOCATION, moved));
}
