// The disks of macOS and Windows take a name in other capitals, or with its accents composed otherwise, for the same.
import { readdirSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { decodeBytes, fsPath } from './bytes.ts';
import { lstatOrNothing } from './disk.ts';

/** Equal for all the spellings that a disk might take for one. */
export function foldName(path: string): string {
  return isAscii(path) ? path.toLowerCase() : path.normalize('NFD').toUpperCase().toLowerCase();
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/**
 * Whether two whole paths are spellings of one. They are if both exist and no folder lists both. Inode numbers and
 * `realpath` cannot tell: through FUSE, each spelling has its own.
 */
export function isSamePlace(one: string, other: string): boolean {
  if (one === other) return true;
  if (foldName(one) !== foldName(other) || !lstatOrNothing(one) || !lstatOrNothing(other)) return false;
  const names = [basename(one), basename(other)];
  return (names[0] === names[1] || !listsAll(dirname(one), names)) && isSamePlace(dirname(one), dirname(other));
}

/** A whole path, with as much of its start as possible spelled as in one of the `known` ones. */
export function respelled(path: string, known: string[]): string {
  const depth = path.split(sep).length;
  const starts = known.map((other) => other.split(sep).slice(0, depth).join(sep));
  const found = starts.includes(path) ? path : starts.find((start) => isSamePlace(start, path));
  return found ?? (dirname(path) === path ? path : join(respelled(dirname(path), known), basename(path)));
}

/** A test for whether a path lies under `prefix`, in any spelling that the disk takes. Both count from `top`. */
export function insideOf(top: string, prefix: string): (path: string) => boolean {
  const start = new RegExp(`^(?:[^/]*/){${prefix.split('/').length - 1}}`);
  const verdicts = new Map([[prefix, true]]);
  return (path) => {
    const folder = start.exec(path)?.[0];
    if (folder === undefined) return false;
    if (!verdicts.has(folder)) verdicts.set(folder, isSamePlace(join(top, folder), join(top, prefix)));
    return verdicts.get(folder) === true;
  };
}

/** The rest of a path that starts with `prefix`, or with another spelling of it, which may be longer or shorter. */
export function pathBelow(prefix: string, path: string): string {
  if (path.startsWith(prefix)) return path.slice(prefix.length);
  const depth = prefix.split('/').length - 1;
  return path.split('/').slice(depth).join('/');
}

function listsAll(folder: string, names: string[]): boolean {
  try {
    const listed = readdirSync(fsPath(folder), 'buffer').map(decodeBytes);
    return names.every((name) => listed.includes(name));
  } catch {
    return true;
  }
}
