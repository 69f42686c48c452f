// File operations that overwrite nothing, and that can be repeated after a kill at any point.
import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  fsyncSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  readSync,
  renameSync,
  rmdirSync,
  type Stats,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode } from '../../support/errors.ts';
import { whenFree } from '../../support/held-files.ts';

const BLOCK_BYTES = 1 << 20;

/** Undefined if nothing is there. Symlinks are not followed. */
export function statOf(path: string): Stats | undefined {
  try {
    return lstatSync(fsPath(path), { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function makeFolder(path: string): void {
  mkdirSync(fsPath(path), { recursive: true });
}

export function remove(path: string): void {
  const stats = statOf(path);
  if (!stats) return;
  if (stats.isDirectory()) {
    for (const name of namesIn(path)) remove(join(path, name));
    whenFree(() => rmdirSync(fsPath(path)));
  } else whenFree(() => unlinkSync(fsPath(path)));
}

/** Moves a file, symlink or folder to a free place; fails with EEXIST if it is taken. */
export function move(from: string, to: string): void {
  makeFolder(dirname(to));
  try {
    whenFree(() => {
      if (statOf(to)) throw Object.assign(new Error(`\`${to}\` is in the way`), { code: 'EEXIST' });
      renameSync(fsPath(from), fsPath(to));
    });
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    // The git directory is on another disk. The copy gets its name only when it is whole.
    remove(transitName(to));
    try {
      copy(from, transitName(to), true);
      move(transitName(to), to);
    } finally {
      remove(transitName(to));
    }
    remove(from);
  }
}

/** The one exception: for files of our own, where `to` must never be missing. */
export function replace(from: string, to: string): void {
  whenFree(() => renameSync(fsPath(from), fsPath(to)));
}

/** Where a copy from another disk waits beside its destination. */
export function transitName(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 50)}.prek-transit`);
}

/** Keeps modes and symlinks. With `durable`, the bytes are on the disk when it returns. */
export function copy(from: string, to: string, durable = false): void {
  const stats = lstatSync(fsPath(from));
  makeFolder(dirname(to));
  if (stats.isSymbolicLink()) symlinkSync(readlinkSync(fsPath(from), 'buffer'), fsPath(to));
  else if (stats.isDirectory()) {
    mkdirSync(fsPath(to));
    for (const name of namesIn(from)) copy(join(from, name), join(to, name), durable);
    chmodSync(fsPath(to), stats.mode);
  } else if (stats.isFile()) {
    whenFree(() => copyFileSync(fsPath(from), fsPath(to), constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE));
    if (durable) flush(to);
  } else throw new Error(`\`${from}\` is a special file, which cannot be copied`);
}

/** Whether two paths hold the same bytes and executable bit, or the same link, or are both empty places. */
export function isSame(a: string, b: string): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  if (!first || !second) return first === second;
  if (first.isSymbolicLink() && second.isSymbolicLink()) {
    return readlinkSync(fsPath(a), 'buffer').equals(readlinkSync(fsPath(b), 'buffer'));
  }
  const alike =
    first.isFile() && second.isFile() && first.size === second.size && isExecutable(first) === isExecutable(second);
  return alike && haveSameBytes(a, b, first.size);
}

export function isExecutable({ mode }: Stats): boolean {
  return (mode & 0o100) !== 0;
}

/** Gives a file the permissions of another, but for whether it is executable. */
export function takePermissions(path: string, model: Stats, executable: boolean): void {
  const plain = model.mode & 0o666;
  const changed = executable ? plain | ((plain & 0o444) >> 2) : plain;
  chmodSync(fsPath(path), executable === isExecutable(model) ? model.mode & 0o7777 : changed);
}

/** A build tool that a hook ran on other content must see the file as changed. */
export function freshen(path: string): void {
  try {
    const now = new Date(Date.now() + 1);
    lutimesSync(fsPath(path), now, now);
  } catch {
    // Only its owner may set a file's time, and the content matters more.
  }
}

export function flush(path: string): void {
  // Windows flushes only what is open for writing, which a folder or a read-only file cannot be.
  if (IS_WINDOWS && !isWritableFile(statOf(path))) return;
  const fd = whenFree(() => openSync(fsPath(path), IS_WINDOWS ? 'r+' : 'r'));
  try {
    fsyncSync(fd);
  } catch (error) {
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  } finally {
    closeSync(fd);
  }
}

function isWritableFile(stats: Stats | undefined): boolean {
  return stats?.isFile() === true && (stats.mode & 0o200) !== 0;
}

/** For a folder, each file in it as `/NAME` or `/FOLDER/NAME`. For anything else, one empty text. */
export function filesBelow(path: string): string[] {
  if (!statOf(path)?.isDirectory()) return [''];
  return namesIn(path).flatMap((name) => filesBelow(join(path, name)).map((inner) => `/${name}${inner}`));
}

export function namesIn(folder: string): string[] {
  return readdirSync(fsPath(folder), 'buffer').map(decodeBytes);
}

function haveSameBytes(a: string, b: string, size: number): boolean {
  const sides = [a, b].map((path) => ({
    fd: whenFree(() => openSync(fsPath(path), 'r')),
    block: Buffer.allocUnsafe(Math.min(size, BLOCK_BYTES)),
  }));
  try {
    for (let at = 0; at < size; at += BLOCK_BYTES) {
      const [left, right] = sides.map(({ fd, block }) => block.subarray(0, readSync(fd, block, 0, block.length, at)));
      if (!left?.equals(right as Buffer)) return false;
    }
    return true;
  } finally {
    for (const { fd } of sides) closeSync(fd);
  }
}
