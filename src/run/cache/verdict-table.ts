import { SIGNATURE_WORDS } from '../../git/index-stats.ts';
import { decodeBytes, encodeText } from '../../support/bytes.ts';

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
  private readonly rows = new Map<string, number>();

  static decode(data: Buffer | undefined): VerdictTable {
    const table = new VerdictTable();
    if (!data) return table;
    const headerEnd = data.indexOf('\n');
    const { checks, count } = JSON.parse(data.toString('utf8', 0, headerEnd)) as { checks: string[]; count: number };
    const pathsStart = headerEnd + 1 + count * ROW.words * 4;
    table.checks = checks;
    table.words = new Uint32Array((count + 1024) * ROW.words);
    data.copy(Buffer.from(table.words.buffer), 0, headerEnd + 1, pathsStart);
    const paths = decodeBytes(data.subarray(pathsStart)).split('\0');
    for (let i = 0; i < count; i++) table.rows.set(paths[i] ?? '', i * ROW.words);
    return table;
  }

  get size(): number {
    return this.rows.size;
  }

  encode(): Buffer {
    const header = `${JSON.stringify({ checks: this.checks, count: this.size })}\n`;
    const rows = Buffer.from(this.words.buffer, 0, this.size * ROW.words * 4);
    return Buffer.concat([Buffer.from(header), rows, encodeText([...this.rows.keys()].join('\0'))]);
  }

  /** Where the path's row starts in `words`. A new row is all zeros. */
  rowOf(path: string): number {
    let row = this.rows.get(path);
    if (row === undefined) {
      row = this.rows.size * ROW.words;
      this.rows.set(path, row);
      if (row === this.words.length) {
        const grown = new Uint32Array(row * 2);
        grown.set(this.words);
        this.words = grown;
      }
    }
    return row;
  }

  clearCheck(slot: number): void {
    for (let at = ROW.passed; at < this.words.length; at += ROW.words)
      this.words[at] = (this.words[at] ?? 0) & ~(1 << slot);
  }

  /** A copy with only the rows that pass the test. */
  filter(keeps: (row: number) => boolean): VerdictTable {
    const copy = new VerdictTable();
    copy.checks = this.checks;
    for (const [path, row] of this.rows) {
      if (!keeps(row)) continue;
      const target = copy.rowOf(path);
      copy.words.set(this.words.subarray(row, row + ROW.words), target);
    }
    return copy;
  }
}
