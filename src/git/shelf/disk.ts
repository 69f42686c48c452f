// File operations that overwrite nothing, and that can be repeated after a kill at any point.
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode } from '../../support/errors.ts';

const BLOCK_BYTES = 1 << 20;

/** Undefined if nothing is there. Symlinks are not followed. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(fsPath(path), { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function makeFolder(path: string): void {
  fs.mkdirSync(fsPath(path), { recursive: true });
}

export function remove(path: string): void {
  const stats = statOf(path);
  if (!stats) return;
  if (stats.isDirectory()) {
    for (const name of namesIn(path)) remove(join(path, name));
    fs.rmdirSync(fsPath(path));
  } else fs.unlinkSync(fsPath(path));
}

/** Moves a file, symlink or folder to a free place; fails with EEXIST if it is taken. */
export function move(from: string, to: string): void {
  makeFolder(dirname(to));
  if (statOf(to)) throw Object.assign(new Error(`\`${to}\` is in the way`), { code: 'EEXIST' });
  try {
    fs.renameSync(fsPath(from), fsPath(to));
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

/** Where a copy from another disk waits beside its destination. */
export function transitName(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 50)}.prek-transit`);
}

/** Keeps modes and symlinks. With `durable`, the bytes are on the disk when it returns. */
export function copy(from: string, to: string, durable = false): void {
  const stats = fs.lstatSync(fsPath(from));
  makeFolder(dirname(to));
  if (stats.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(fsPath(from), 'buffer'), fsPath(to));
  else if (stats.isDirectory()) {
    fs.mkdirSync(fsPath(to));
    for (const name of namesIn(from)) copy(join(from, name), join(to, name), durable);
    fs.chmodSync(fsPath(to), stats.mode);
  } else if (stats.isFile()) {
    fs.copyFileSync(fsPath(from), fsPath(to), fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE);
    if (durable) flush(to);
  } else throw new Error(`\`${from}\` is a special file, which cannot be copied`);
}

/** Whether two paths hold the same bytes and executable bit, or the same link, or are both empty places. */
export function isSame(a: string, b: string): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  if (!first || !second) return first === second;
  if (first.isSymbolicLink() && second.isSymbolicLink()) {
    return fs.readlinkSync(fsPath(a), 'buffer').equals(fs.readlinkSync(fsPath(b), 'buffer'));
  }
  const alike =
    first.isFile() && second.isFile() && first.size === second.size && isExecutable(first) === isExecutable(second);
  return alike && haveSameBytes(a, b, first.size);
}

export function isExecutable({ mode }: fs.Stats): boolean {
  return (mode & 0o100) !== 0;
}

/** Gives a file the permissions of another, but for whether it is executable. */
export function takePermissions(path: string, model: fs.Stats, executable: boolean): void {
  const plain = model.mode & 0o666;
  const changed = executable ? plain | ((plain & 0o444) >> 2) : plain;
  fs.chmodSync(fsPath(path), executable === isExecutable(model) ? model.mode & 0o7777 : changed);
}

/** A build tool that a hook ran on other content must see the file as changed. */
export function freshen(path: string): void {
  try {
    const now = new Date(Date.now() + 1);
    fs.lutimesSync(fsPath(path), now, now);
  } catch {
    // Only its owner may set a file's time, and the content matters more.
  }
}

export function flush(path: string): void {
  if (IS_WINDOWS && !statOf(path)?.isFile()) return;
  const fd = fs.openSync(fsPath(path), IS_WINDOWS ? 'r+' : 'r');
  try {
    fs.fsyncSync(fd);
  } catch (error) {
    if (errorCode(error) !== 'EINVAL' && errorCode(error) !== 'ENOTSUP') throw error;
  } finally {
    fs.closeSync(fd);
  }
}

function namesIn(folder: string): string[] {
  return fs.readdirSync(fsPath(folder), 'buffer').map(decodeBytes);
}

function haveSameBytes(a: string, b: string, size: number): boolean {
  const sides = [a, b].map((path) => ({
    fd: fs.openSync(fsPath(path), 'r'),
    block: Buffer.allocUnsafe(Math.min(size, BLOCK_BYTES)),
  }));
  try {
    for (let at = 0; at < size; at += BLOCK_BYTES) {
      const [left, right] = sides.map(({ fd, block }) =>
        block.subarray(0, fs.readSync(fd, block, 0, block.length, at)),
      );
      if (!left?.equals(right as Buffer)) return false;
    }
    return true;
  } finally {
    for (const { fd } of sides) fs.closeSync(fd);
  }
}
