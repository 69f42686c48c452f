// Fingerprints of files. An id is that of the bytes on the disk, never git's blob, which a filter or a conversion of
// line endings makes the same for files that a tool tells apart.
import type { Stats } from 'node:fs';
import { isAbsolute } from 'node:path';
import { rawBlobId } from '../git/content.ts';
import type { Signatures } from '../git/index-stats.ts';
import type { ResultFiles } from '../store/results.ts';
import { isOlder, lstatOrNothing, statOrNothing } from '../support/disk.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { IdTable, type StatData } from './id-table.ts';
import { type Fingerprint, stampAt, unstamped } from './part.ts';

export const MISSING = unstamped('missing');
/** How an id starts for a folder, which has no bytes, and how it ends for an executable file and for a symlink. */
export const MARK = { folder: 'folder', executable: '*', symlink: '@' };

/** What not reading a file again is worth, in rows to write. */
const ROWS_PER_FILE = 20;
const ROWS_PER_BYTE = 0.002;

/** Where the ids are kept for later runs. */
export interface Keeping {
  files: ResultFiles;
  name: string;
}

/** A file is read again only if its stat data have changed. Keeping them between runs is a shortcut. */
export class FileIds {
  private readonly keeping: Keeping | undefined;
  private readonly table: IdTable;
  private gain = 0;

  constructor(
    private readonly root: string,
    keeping?: Keeping,
  ) {
    this.keeping = takesShortcut('file-ids') ? keeping : undefined;
    this.table = new IdTable(this.keeping?.files.read(this.keeping.name));
  }

  /** `path` is absolute, or counted from the root. A symlink counts with its target's name and bytes. */
  of(path: string): Fingerprint {
    const [file, now] = [isAbsolute(path) ? path : `${this.root}/${path}`, Date.now()];
    const stats = lstatOrNothing(file);
    if (!stats) return MISSING;
    if (stats.isSymbolicLink()) return ofLink(file, stats);
    const data = statDataOf(stats);
    const known = this.table.idOf(path, data[0], data[1]);
    if (known) return { id: known, stamp: stampAt(data[0]) };
    const print = read(file, stats);
    // Git compares whole seconds, so the second of the last write must be over.
    if (stats.isFile() && isOlder(stats, now - (now % 1000))) {
      this.table.add(path, print.id, data);
      this.gain += ROWS_PER_FILE + stats.size * ROWS_PER_BYTE;
    }
    return print;
  }

  /** The same without a look at the disk, for a file whose stat data git vouches for. */
  ofTracked(path: string, { positionOf, words }: Signatures): Fingerprint {
    const at = positionOf(path);
    if (at === undefined) return this.of(path);
    const ctime = (words[at] as number) * 1000 + Math.floor((words[at + 1] as number) / 1e6);
    const id = this.table.idOf(
      path,
      ctime,
      mixed(words[at + 2] as number, words[at + 3] as number, words[at + 4] as number),
    );
    return id ? { id, stamp: stampAt(ctime) } : this.of(path);
  }

  /** An old table is as sound as a new one, so a few new ids wait until there are more. */
  save(): void {
    const { keeping, table } = this;
    if (this.gain > table.storedRows) keeping?.files.write(keeping.name, table.encode());
    else keeping?.files.markUsed(keeping.name);
  }
}

function ofLink(file: string, stats: Stats): Fingerprint {
  const targetStats = statOrNothing(file);
  const target = targetStats ? read(file, targetStats) : MISSING;
  const id = `${target.id} ${rawBlobId(file, '', stats)}${MARK.symlink}`;
  return { id, stamp: stampAt(stats.ctimeMs) + target.stamp };
}

/** What we cannot read, a hook may still get at, so any write to it counts. */
function read(file: string, stats: Stats): Fingerprint {
  if (stats.isDirectory()) return unstamped(MARK.folder);
  const id = rawBlobId(file, '', stats) ?? statDataOf(stats).join();
  return { id: id + (stats.mode & 0o100 ? MARK.executable : ''), stamp: stampAt(stats.ctimeMs) };
}

/** Only what git's index has too. */
function statDataOf({ ctimeMs, mtimeMs, ino, size }: Stats): StatData {
  return [Math.floor(ctimeMs), mixed(Math.floor(mtimeMs / 1000), ino >>> 0, size >>> 0)];
}

/** It stays below 2 ** 53. */
function mixed(mtime: number, inode: number, size: number): number {
  return inode * 2 ** 21 + ((mtime ^ (size << 7) ^ (size >>> 14)) & 0x1fffff);
}
