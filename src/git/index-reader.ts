// A shortcut. Reading the index from its file (gitformat-index, versions 2 to 4) spares a process, and is the one
// cheap way to its stat data. Whatever is unusual or damaged is left to git.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromByteString } from '../support/bytes.ts';
import { textOrNothing } from '../support/disk.ts';
import type { IndexEntry, IndexListing, Mark } from './index-entry.ts';
import { MODE } from './listings.ts';
import type { Repository } from './repository.ts';

/** The 32-bit words of one signature: ctime in seconds and nanoseconds, mtime, inode and size. */
export const SIGNATURE_WORDS = 5;

const HEADER_BYTES = 12;
const FIELD = { ctime: 0, ctimeNanos: 4, mtime: 8, inode: 20, mode: 24, size: 36, id: 40 };
const FLAG = { assumeValid: 0x8000, extended: 0x4000, stage: 0x3000, nameLength: 0xfff };
const SKIP_WORKTREE = 0x4000;
const PLAIN_MODE = 0o100644;

/** Undefined unless the file by itself says what git would list: it may be split or sparse. */
export function readIndex({ indexPath, commonDir }: Repository): IndexListing | undefined {
  // Git takes the hash from this file alone, never from one that it includes.
  const isSha256 = /^[^#;\n]*\bobjectformat\W+sha256/im.test(textOrNothing(join(commonDir, 'config')) ?? '');
  try {
    return new IndexFile(readFileSync(indexPath), isSha256 ? 32 : 20);
  } catch {
    return undefined;
  }
}

class IndexFile implements IndexListing {
  paths: string[] = [];
  readonly view: DataView;
  private readonly starts: number[] = [];

  constructor(
    readonly bytes: Buffer,
    readonly idBytes: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const text = bytes.toString('latin1');
    if (!/^DIRC\0\0\0[\x02-\x04]/.test(text)) throw new Error('an unknown format');
    let at = this.readEntries(text);
    // An extension with a lower-case name changes what the entries mean.
    while (at < bytes.length - idBytes && this.view.getUint8(at) <= 0x5a) at += 8 + this.view.getUint32(at + 4);
    if (at !== bytes.length - idBytes) throw new Error('more than a list of files');
    if (/[\x80-\xff]/.test(this.paths.join('')))
      this.paths = this.paths.map((path) => (/[\x80-\xff]/.test(path) ? fromByteString(path) : path));
  }

  entryAt(place: number): IndexEntry {
    return new StoredEntry(this.paths[place] as string, this, this.starts[place] as number);
  }

  signatures(): Uint32Array {
    const { view, starts, idBytes } = this;
    const words = new Uint32Array(starts.length * SIGNATURE_WORDS);
    for (let i = 0, word = 0; i < starts.length; i++) {
      const at = starts[i] as number;
      // Any extended flag is a mark or an intent to add. A link's stat data say nothing of its target, which hooks read.
      const isPlain =
        !(view.getUint16(at + FIELD.id + idBytes) & (FLAG.assumeValid | FLAG.extended | FLAG.stage)) &&
        view.getUint32(at + FIELD.mode) >>> 12 === PLAIN_MODE >>> 12;
      words[word++] = isPlain ? view.getUint32(at + FIELD.ctime) : 0;
      words[word++] = view.getUint32(at + FIELD.ctimeNanos);
      words[word++] = view.getUint32(at + FIELD.mtime);
      words[word++] = view.getUint32(at + FIELD.inode);
      words[word++] = view.getUint32(at + FIELD.size);
    }
    return words;
  }

  /** Returns where they end. */
  private readEntries(text: string): number {
    const { view, paths, starts } = this;
    const sharesPrefixes = view.getUint32(4) === 4;
    const flagsOffset = FIELD.id + this.idBytes;
    let at = HEADER_BYTES;
    let previous = '';
    for (let left = view.getUint32(8); left > 0; left--) {
      const flags = view.getUint16(at + flagsOffset);
      let name = at + flagsOffset + (flags & FLAG.extended ? 4 : 2);
      let prefix = '';
      if (sharesPrefixes) {
        // The name starts with how much to drop from the one before, in seven bits for each byte.
        let dropped = view.getUint8(name) & 0x7f;
        while (view.getUint8(name++) & 0x80) dropped = (dropped + 1) * 0x80 + (view.getUint8(name) & 0x7f);
        prefix = previous.slice(0, previous.length - dropped);
      }
      const end = text.indexOf('\0', name);
      const path = prefix + text.slice(name, end);
      const length = flags & FLAG.nameLength;
      if (end < 0 || (path.length !== length && length !== FLAG.nameLength)) throw new Error('a damaged entry');
      if (!(flags & FLAG.stage && path === previous)) {
        paths.push(path);
        starts.push(at);
      }
      previous = path;
      at = sharesPrefixes ? end + 1 : at + ((end - at + 8) & ~7);
    }
    return at;
  }
}

/** Most are asked for little more than their path. */
class StoredEntry implements IndexEntry {
  constructor(
    readonly path: string,
    private readonly file: IndexFile,
    private readonly start: number,
  ) {}

  get mode(): string {
    const mode = this.file.view.getUint32(this.start + FIELD.mode);
    return mode === PLAIN_MODE ? MODE.file : mode.toString(8);
  }

  get id(): string {
    const at = this.start + FIELD.id;
    return this.file.bytes.toString('hex', at, at + this.file.idBytes);
  }

  get marks(): Mark[] {
    const { view, idBytes } = this.file;
    const at = this.start + FIELD.id + idBytes;
    const flags = view.getUint16(at);
    const marks: Mark[] = flags & FLAG.assumeValid ? ['assume-unchanged'] : [];
    if (flags & FLAG.extended && view.getUint16(at + 2) & SKIP_WORKTREE) marks.push('skip-worktree');
    return marks;
  }

  get watched(): boolean {
    const { view, idBytes } = this.file;
    const flags = view.getUint16(this.start + FIELD.id + idBytes);
    return !(flags & (FLAG.assumeValid | FLAG.stage) || (flags & FLAG.extended && this.marks.length > 0));
  }
}
