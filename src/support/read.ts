// A repository can point any of its files at a device or a pipe, by a path or a symlink. Reading one may never end.
import { closeSync, constants, fstatSync, openSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fsPath } from './bytes.ts';

const BLOCK_BYTES = 2 ** 16;
/** For what does not tell its size: a pipe, or a file in /proc. */
const MAX_UNSIZED_BYTES = 64 * 2 ** 20;

/** A pipe can be read only once, so its content is kept. */
const namedByUser = new Map<string, Buffer | Error | undefined>();

/** Its message is a reason that follows the file's name. */
export class RefusedFile extends Error {
  constructor(readonly limit?: number) {
    super(limit ? `it is larger than the limit of ${limit / 2 ** 20} MiB` : 'it is not a regular file');
  }
}

/** For a file on the command line, which may be `<(command)` or /dev/stdin. */
export function allowPipe(path: string): void {
  try {
    if (statSync(fsPath(path)).isFIFO()) namedByUser.set(resolve(path), undefined);
  } catch {
    // Whoever reads it says what is wrong.
  }
}

/** Throws a `RefusedFile`, or the system's error. */
export function readRegularFile(path: string, maxBytes = Number.POSITIVE_INFINITY): Buffer {
  if (namedByUser.size > 0 && namedByUser.has(resolve(path))) return readPipe(resolve(path), maxBytes);
  // Without this flag, opening a pipe waits for a writer.
  return withFile(path, constants.O_NONBLOCK ?? 0, (fd) => {
    const stats = fstatSync(fd);
    if (!hasAnEnd(stats)) throw new RefusedFile();
    if (stats.size > maxBytes) throw new RefusedFile(maxBytes);
    return stats.size > 0 ? readFileSync(fd) : readToEnd(fd, maxBytes);
  });
}

/** A folder is left to the system's own error, and the null device is the usual way to say "empty". */
export function hasAnEnd(stats: Stats): boolean {
  return (
    stats.isFile() ||
    stats.isDirectory() ||
    (stats.isCharacterDevice() && stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
  );
}

function readPipe(path: string, maxBytes: number): Buffer {
  let content = namedByUser.get(path);
  try {
    content ??= withFile(path, 0, (fd) => readToEnd(fd, maxBytes));
  } catch (error) {
    content = error as Error;
  }
  namedByUser.set(path, content);
  if (content instanceof Error) throw content;
  return content;
}

function withFile(path: string, flags: number, read: (fd: number) => Buffer): Buffer {
  const fd = openSync(fsPath(path), constants.O_RDONLY | flags);
  try {
    return read(fd);
  } finally {
    closeSync(fd);
  }
}

function readToEnd(fd: number, maxBytes: number): Buffer {
  const limit = Math.min(maxBytes, MAX_UNSIZED_BYTES);
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  const parts: Buffer[] = [];
  let size = 0;
  for (let length = readSync(fd, block); length > 0; length = readSync(fd, block)) {
    size += length;
    if (size > limit) throw new RefusedFile(limit);
    parts.push(Buffer.from(block.subarray(0, length)));
  }
  return Buffer.concat(parts);
}
