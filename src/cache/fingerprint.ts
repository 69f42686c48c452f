import { resolve } from 'node:path';
import { rawBlobId } from '../git/content.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';
import { isOlder, lstatOrNothing, statOrNothing } from '../support/disk.ts';

/** Hashing a program such as ruff takes longer than running it. */
const LARGE_FILE_BYTES = 2 ** 20;

export interface Fingerprint {
  path: string;
  /** Of its bytes and executable bit; a symlink counts with its target's name and bytes. */
  content: string;
  /** Tells a file that was changed and changed back. */
  stamp: string;
  /** It makes a tool read what no key holds, so no pass that rests on it is recorded. */
  isOpen?: boolean;
}

/** Many hooks name the same large programs. */
const idByStamp = new Map<string, string>();

/** With `store`, the hash of a large file is kept for later runs. */
export function fingerprint(directory: string, path: string, store?: ResultFiles): Fingerprint {
  const file = resolve(directory, path);
  const own = lstatOrNothing(file);
  const link = own?.isSymbolicLink() && rawBlobId(file, '', own);
  const stats = own?.isSymbolicLink() ? statOrNothing(file) : own;
  const stamp = `${stats?.dev} ${stats?.ino} ${stats?.size} ${stats?.ctimeMs} ${stats?.mtimeMs}`;
  if (!stats) return { path, stamp, content: `missing ${link}` };
  // What cannot be hashed, such as a submodule, never matches.
  const isSettled = stats.isFile() && isOlder(stats, Date.now());
  const entry = store && stats.size > LARGE_FILE_BYTES ? `id-${digest([file, stamp])}` : undefined;
  const known = idByStamp.get(stamp) ?? (entry && store?.read(entry)?.toString());
  const id = known ?? rawBlobId(file, '', stats) ?? String(Math.random());
  if (isSettled) idByStamp.set(stamp, id);
  if (isSettled && entry && !known) store?.write(entry, Buffer.from(id));
  return { path, stamp, content: `${id} ${stats.mode & 0o100} ${link}` };
}

/** Many as one. */
export function merged(path: string, parts: Fingerprint[]): Fingerprint {
  return {
    path,
    content: digest(parts.map((part) => [part.path, part.content])),
    stamp: digest(parts.map(({ stamp }) => stamp)),
    isOpen: parts.some(({ isOpen }) => isOpen),
  };
}
