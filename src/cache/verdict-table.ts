import { SIGNATURE_WORDS } from '../git/index-reader.ts';
import { decodeBytes, encodeText } from '../support/bytes.ts';
import { SortedList } from '../support/sorted-list.ts';

export const DIGEST_WORDS = 4;
/** A row is a file's signature, the digest of its bytes, and one bit for each check that those bytes passed. */
export const ROW = {
  signature: 0,
  digest: SIGNATURE_WORDS,
  passed: SIGNATURE_WORDS + DIGEST_WORDS,
  words: SIGNATURE_WORDS + DIGEST_WORDS + 1,
};
export const MAX_CHECKS = 30;

/** Rows by path, in one flat array, because tens of thousands are read and written on every large run. */
export class VerdictTable {
  /** The check that each bit stands for. */
  checks: string[] = [];
  words = new Uint32Array(ROW.words * 1024);
  private stored = new SortedList([]);
  private readonly added = new Map<string, number>();

  static decode(data: Buffer | undefined): VerdictTable {
    const table = new VerdictTable();
    if (!data) return table;
    const headerEnd = data.indexOf('\n');
    const { checks, count } = JSON.parse(data.toString('utf8', 0, headerEnd)) as { checks: string[]; count: number };
    const pathsStart = headerEnd + 1 + count * ROW.words * 4;
    table.checks = checks;
    table.words = new Uint32Array((count + 1024) * ROW.words);
    data.copy(Buffer.from(table.words.buffer), 0, headerEnd + 1, pathsStart);
    table.stored = new SortedList(decodeBytes(data.subarray(pathsStart)).split('\0', count));
    return table;
  }

  get size(): number {
    return this.stored.items.length + this.added.size;
  }

  /** With only the rows that pass the test. */
  encode(keeps: (row: number) => boolean): Buffer {
    const paths: string[] = [];
    const words = new Uint32Array(this.size * ROW.words);
    for (const path of [...this.stored.items, ...this.added.keys()].sort()) {
      const row = this.rowOf(path);
      if (keeps(row)) words.set(this.words.subarray(row, row + ROW.words), (paths.push(path) - 1) * ROW.words);
    }
    const rows = Buffer.from(words.buffer, 0, paths.length * ROW.words * 4);
    const header = `${JSON.stringify({ checks: this.checks, count: paths.length })}\n`;
    return Buffer.concat([Buffer.from(header), rows, encodeText(paths.join('\0'))]);
  }

  /** Where the path's row starts in `words`. A new row is all zeros. */
  rowOf(path: string): number {
    const place = this.stored.placeOf(path);
    return place === undefined ? (this.added.get(path) ?? this.add(path)) : place * ROW.words;
  }

  clearCheck(slot: number): void {
    for (let at = ROW.passed; at < this.words.length; at += ROW.words)
      this.words[at] = (this.words[at] ?? 0) & ~(1 << slot);
  }

  private add(path: string): number {
    const row = this.size * ROW.words;
    this.added.set(path, row);
    if (row === this.words.length) {
      const grown = new Uint32Array(row * 2);
      grown.set(this.words);
      this.words = grown;
    }
    return row;
  }
}
