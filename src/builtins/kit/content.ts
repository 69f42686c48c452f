import { readSync } from 'node:fs';
import { wideEncodingOf } from '../../support/bytes.ts';

const MIB = 2 ** 20;
const BLOCK_BYTES = MIB;
const MAX_LINE_BYTES = 128 * MIB;
const MAX_WHOLE_BYTES = 64 * MIB;
/** As much as git looks at to tell binary data from text. */
const HEAD_BYTES = 8000;

/** UTF-8's byte-order mark, one character per byte. */
export const BOM = '\xef\xbb\xbf';

/** A file's bytes: held in memory when they are few, and read block by block when they are many. */
export class Content {
  private byteString: string | undefined;

  private constructor(
    private readonly source: Buffer | number,
    readonly size: number,
  ) {}

  static of(bytes: Buffer): Content {
    return new Content(bytes, bytes.length);
  }

  static onDisk(fd: number, size: number): Content {
    return new Content(fd, size);
  }

  read(start: number, end: number): Buffer {
    if (typeof this.source !== 'number') return this.source.subarray(start, end);
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, this.size) - start));
    for (let filled = 0; filled < bytes.length; ) {
      const length = readSync(this.source, bytes, filled, bytes.length - filled, start + filled);
      if (length === 0) throw new Error('the file shrank while it was being read');
      filled += length;
    }
    return bytes;
  }

  startsWith(byteString: string): boolean {
    return this.read(0, byteString.length).toString('latin1') === byteString;
  }

  /** For hooks that need everything at once. */
  whole(): Buffer {
    if (this.size > MAX_WHOLE_BYTES) throw new Error(`larger than this hook's limit of ${MAX_WHOLE_BYTES / MIB} MiB`);
    return this.read(0, this.size);
  }

  *blocks(start = 0, end = this.size): Generator<Buffer> {
    for (let at = start; at < end; at += BLOCK_BYTES) yield this.read(at, Math.min(at + BLOCK_BYTES, end));
  }

  /** The blocks as strings of one character per byte. */
  textBlocks(): Iterable<string> {
    if (this.size > BLOCK_BYTES) return this.decodeBlocks();
    this.byteString ??= this.read(0, this.size).toString('latin1');
    return [this.byteString];
  }

  /** Like `textBlocks`, but no line is cut in two. */
  lineBlocks(): Iterable<string> {
    return this.size > BLOCK_BYTES ? this.joinCutLines() : this.textBlocks();
  }

  /** The line blocks as `edit` leaves them. A byte-order mark is no part of the first line, and stays in front. */
  *edited(edit: (lines: string) => string): Generator<Buffer> {
    let mark = this.startsWith(BOM) ? BOM : '';
    for (const block of this.lineBlocks()) {
      yield bytesOf(mark + edit(block.slice(mark.length)));
      mark = '';
    }
  }

  /** Tests text blocks that overlap, so that any run of `length` bytes lies wholly within one of them. */
  someWindow(length: number, test: (text: string) => boolean): boolean {
    let previous = '';
    for (const block of this.textBlocks()) {
      if (test(block) || (previous && test(previous.slice(-length) + block.slice(0, length)))) return true;
      previous = block;
    }
    return false;
  }

  includes(byte: number): boolean {
    for (const block of this.blocks()) if (block.includes(byte)) return true;
    return false;
  }

  /**
   * Whether it is binary data, UTF-16 or UTF-32, which a fix made for lines of bytes would corrupt. A builtin that stands
   * in for a Python hook fixes binary data, as the original does.
   */
  isUnfixable(standsIn = false): boolean {
    return this.isWideText() || (!standsIn && this.read(0, HEAD_BYTES).includes(0));
  }

  private isWideText(): boolean {
    const head = this.read(0, 512);
    if (wideEncodingOf(head)) return true;
    if (this.size < 4 || this.size % 2 === 1) return false;
    const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
    return Math.max(zeros(0), zeros(1)) > head.length * 0.4;
  }

  private *decodeBlocks(): Generator<string> {
    for (const block of this.blocks()) yield block.toString('latin1');
  }

  private *joinCutLines(): Generator<string> {
    let start = 0;
    let end = 0;
    for (const block of this.blocks()) {
      const lastBreak = block.lastIndexOf(0x0a);
      const cut = end + block.length === this.size ? this.size : lastBreak < 0 ? start : end + lastBreak + 1;
      end += block.length;
      if (end - start > MAX_LINE_BYTES)
        throw new Error(`has a line longer than the limit of ${MAX_LINE_BYTES / MIB} MiB`);
      if (cut > start) yield this.read(start, cut).toString('latin1');
      start = cut;
    }
  }
}

export function bytesOf(byteString: string): Buffer {
  return Buffer.from(byteString, 'latin1');
}
