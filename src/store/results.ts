// Files of the result cache. Each is replaced whole and carries a checksum, so runs at once can at worst lose one
// another's additions, and anything damaged or unwritable is only a miss.

import { readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../support/digest.ts';
import { lstatOrNothing, namesIn, writeWhole } from '../support/disk.ts';
import { BUILD_ID } from '../support/version.ts';
import { storeRoot } from './home.ts';

const MAX_TOTAL_BYTES = 256 * 2 ** 20;
const MAX_FILES = 4096;
const CHECKSUM_BYTES = 20;

export class ResultFiles {
  private readonly folder = join(storeRoot(), 'results');
  private hasGrown = false;

  read(name: string): Buffer | undefined {
    try {
      const stored = readFileSync(join(this.folder, name));
      const data = stored.subarray(0, -CHECKSUM_BYTES);
      return checksum(name, data) === stored.toString('latin1', data.length) ? data : undefined;
    } catch {
      return undefined;
    }
  }

  /** The most recently used name with this start. */
  latest(start: string): string | undefined {
    return this.byAge(start)[0]?.name;
  }

  /** Drops all but the most recently used files with this start. */
  keepLatest(start: string, count: number): void {
    for (const { name } of this.byAge(start).slice(count)) this.remove(name);
  }

  write(name: string, data: Buffer): void {
    try {
      const path = join(this.folder, name);
      this.hasGrown ||= (lstatOrNothing(path)?.size ?? 0) < data.length + CHECKSUM_BYTES;
      writeWhole(path, Buffer.concat([data, Buffer.from(checksum(name, data), 'latin1')]));
    } catch {
      // A miss next time.
    }
  }

  markUsed(name: string): void {
    try {
      utimesSync(join(this.folder, name), new Date(), new Date());
    } catch {
      // It will be dropped a little sooner.
    }
  }

  /** Drops the files that have gone unused the longest, until the rest are within bounds. */
  trim(): void {
    if (!this.hasGrown) return;
    let total = 0;
    for (const [rank, { name, size }] of this.byAge().entries()) {
      total += size;
      if (rank >= MAX_FILES || (rank > 0 && total > MAX_TOTAL_BYTES)) this.remove(name);
    }
  }

  private remove(name: string): void {
    try {
      rmSync(join(this.folder, name), { force: true });
    } catch {
      // Another user's file.
    }
  }

  private byAge(start = ''): { name: string; size: number; time: number }[] {
    const names = namesIn(this.folder).filter((name) => name.startsWith(start));
    const described = names.map((name) => {
      const stats = lstatOrNothing(join(this.folder, name));
      return { name, size: stats?.size ?? 0, time: stats?.mtimeMs ?? 0 };
    });
    return described.sort((a, b) => b.time - a.time);
  }
}

/** What other code of ours recorded never counts. */
function checksum(name: string, data: Buffer): string {
  return hashOf('sha1', `${BUILD_ID}\0${name}\0${hashOf('sha1', data, 'hex')}`, 'binary');
}
