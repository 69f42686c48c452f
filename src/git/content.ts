import { createHash } from 'node:crypto';
import { closeSync, openSync, readlinkSync, readSync } from 'node:fs';
import { fsPath, octalEscaped } from '../support/bytes.ts';
import { hashOf } from '../support/digest.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { whenFree } from '../support/held-files.ts';
import { type Change, MODE } from './listings.ts';
import type { Repository } from './repository.ts';

/** Holds a blob's header and then its bytes, a block at a time. */
const block = Buffer.allocUnsafeSlow(1 << 20);

/**
 * The id that the file's bytes would have as a blob, with no filter applied and the hash of `likeId`. Undefined if it
 * cannot be read.
 */
export function rawBlobId(file: string, likeId = '', stats = lstatOrNothing(file)): string | undefined {
  const algorithm = likeId.length > 40 ? 'sha256' : 'sha1';
  try {
    if (stats?.isSymbolicLink()) return blobIdOf(readlinkSync(fsPath(file), 'buffer'), algorithm);
    if (!stats?.isFile()) return undefined;
    const fd = whenFree(() => openSync(fsPath(file), 'r'));
    try {
      const header = block.write(`blob ${stats.size}\0`, 'latin1');
      let length = header + readSync(fd, block, header, block.length - header, null);
      if (length === header + stats.size && length < block.length)
        return hashOf(algorithm, block.subarray(0, length), 'hex');
      const hash = createHash(algorithm);
      for (; length > 0; length = readSync(fd, block)) hash.update(block.subarray(0, length));
      return hash.digest('hex');
    } finally {
      closeSync(fd);
    }
  } catch {
    return undefined;
  }
}

export function blobIdOf(bytes: Buffer, algorithm: 'sha1' | 'sha256' = 'sha1'): string {
  return hashOf(algorithm, Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]), 'hex');
}

/** Of the files that git lists as touched, those whose content or mode really differs. It never locks the index. */
export async function reallyChanged(
  repo: Repository,
  touched: Change[],
  idOf = ({ path, oldId }: Change) => rawBlobId(`${repo.root}/${path}`, oldId),
): Promise<Change[]> {
  const same = new Set<Change>();
  const mayBeFiltered: Change[] = [];
  for (const change of touched) {
    if (change.status !== 'M' || change.oldMode !== change.newMode) continue;
    const id = idOf(change);
    if (id === change.oldId) same.add(change);
    else if (id && change.newMode !== MODE.symlink) mayBeFiltered.push(change);
  }
  if (mayBeFiltered.length > 0) {
    const input = mayBeFiltered.map(({ path }) => `"${octalEscaped(path)}"\n`).join('');
    // If git gives up on one file, it and the rest count as changed.
    const ids = (await repo.tryGit(['hash-object', '--stdin-paths'], { input })).stdout.toString().split('\n');
    for (const [i, change] of mayBeFiltered.entries()) if (ids[i] === change.oldId) same.add(change);
  }
  return touched.filter((change) => !same.has(change));
}

export function readBlob(repo: Repository, id: string): Promise<Buffer> {
  return repo.git(['cat-file', 'blob', id]);
}

/** Undefined for one that git lacks. */
export async function readBlobs(repo: Repository, ids: string[]): Promise<(Buffer | undefined)[]> {
  if (ids.length === 0) return [];
  const output = await repo.git(['cat-file', '--batch'], { input: `${ids.join('\n')}\n` });
  let end = -1;
  return ids.map(() => {
    const start = output.indexOf('\n', end + 1) + 1;
    const size = output.toString('latin1', end + 1, start).split(' ')[2];
    end = size === undefined ? start - 1 : start + Number(size);
    return size === undefined ? undefined : output.subarray(start, end);
  });
}

export async function hasObjects(repo: Repository, ids: string[]): Promise<boolean> {
  if (ids.length === 0) return true;
  return !(await repo.git(['cat-file', '--batch-check'], { input: `${ids.join('\n')}\n` })).includes(' missing');
}
