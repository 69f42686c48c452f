// Which installations a copy has from earlier runs. Copying one takes seconds, and seeing that it is the same much less.
import { createHash } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fsPath } from '../../support/bytes.ts';
import { jsonOrNothing, lstatOrNothing, removeTree, writeWhole } from '../../support/disk.ts';
import { trueFolder } from '../../support/paths.ts';
import { namesIn } from '../shelf/disk.ts';
import type { Roots } from './relocate.ts';

/** Tools write these as they run. */
const VOLATILE = /^(\.cache|\.vite|\.vite-temp|\.vitest|\.tmp|\.git|__pycache__)$/;

export class Loans {
  /** By path from the top, what the user's files were like when they were copied. Empty while they are being copied. */
  private readonly stamps: Map<string, string>;

  constructor(private readonly file: string) {
    this.stamps = new Map(jsonOrNothing<[string, string][]>(file));
  }

  get paths(): string[] {
    return [...this.stamps.keys()];
  }

  forget(path: string): void {
    this.stamps.delete(path);
  }

  /** Leaves the copy with just these installations, as the user has them now. */
  async renew(paths: string[], { user, copy }: Roots, lend: (stale: string[]) => Promise<void>): Promise<void> {
    const now = new Map(paths.map((path) => [path, stampOf(trueFolder(join(user, path)))]));
    const isCurrent = (path: string): boolean =>
      this.stamps.get(path) === now.get(path) && lstatOrNothing(join(copy, path)) !== undefined;
    const stale = [...new Set([...this.paths, ...paths])].filter((path) => !isCurrent(path));
    if (stale.length === 0) return;
    this.save(stale.map((path) => [path, '']));
    for (const path of stale) removeTree(join(copy, path));
    await lend(stale.filter((path) => now.has(path)));
    this.stamps.clear();
    this.save([...now]);
  }

  private save(stamps: [string, string][]): void {
    for (const [path, stamp] of stamps) this.stamps.set(path, stamp);
    writeWhole(this.file, JSON.stringify([...this.stamps]));
  }
}

function stampOf(top: string): string {
  const hash = createHash('sha1');
  const visit = (path: string): void => {
    const stats = lstatOrNothing(path);
    if (stats?.isDirectory()) {
      for (const name of namesIn(path)) if (!VOLATILE.test(name)) visit(`${path}/${name}`);
    } else
      hash.update(`${path}\0${stats?.isSymbolicLink() ? readlinkSync(fsPath(path)) : [stats?.size, stats?.mtimeMs]}\0`);
  };
  visit(top);
  return hash.digest('hex');
}
