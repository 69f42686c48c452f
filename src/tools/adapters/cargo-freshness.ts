// Cargo checks a crate again if a source has a later time than the last run. It misses a new config of clippy, and a source
// that an older file has replaced.
import { basename, dirname, join, relative } from 'node:path';
import { digest } from '../../support/digest.ts';
import { isFile, lstatOrNothing, statOrNothing, textOrNothing } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';
import type { Request } from './adapter.ts';
import { filesOfTree } from './own-part.ts';

const CONFIGS = ['clippy.toml', '.clippy.toml'];
/** An editor may write a file and then rename it. No run of Cargo fits in between. */
const SAVING_MS = 50;

/** A digest that changes with such things, for a flag that Cargo does compare. */
export async function unseenByCargo(request: Request): Promise<string> {
  const { root } = request;
  // Any of them may be included in a crate.
  const files = await filesOfTree(request);
  const configs = [...upward(root).flatMap((folder) => CONFIGS.map((name) => join(folder, name))), ...files]
    .filter((path) => CONFIGS.includes(basename(path)) && isFile(path))
    .map((path) => [relative(root, path), textOrNothing(path)]);
  // A folder that is moved into place leaves no trace on its files.
  const folders = [...new Set(files.filter((path) => path.endsWith('.rs')).map(dirname))];
  const identities = folders.map((folder) => statOrNothing(folder)?.ino);
  return digest([configs, identities, files.flatMap(arrivalOf)]);
}

/** Nothing for a file that got to its place by being written, since Cargo sees that. */
function arrivalOf(path: string): string[] {
  const stats = lstatOrNothing(path);
  const isOlder = stats && (stats.isSymbolicLink() || stats.ctimeMs - stats.mtimeMs > SAVING_MS);
  return isOlder && !stats.isDirectory() ? [`${stats.ino} ${stats.ctimeMs}`] : [];
}
