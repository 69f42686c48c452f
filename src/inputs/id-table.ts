// The ids of files by their stat data, in columns, because a key reads thousands before V8 has compiled anything.
import { decodeBytes, encodeText } from '../support/bytes.ts';
import { SortedList } from '../support/sorted-list.ts';

/** Two numbers that change with any write: the ctime in milliseconds, and a mix of the mtime, the inode and the size. */
export type StatData = [ctime: number, rest: number];

const ROW_BYTES = 2 * Float64Array.BYTES_PER_ELEMENT;
const SPARE_ROWS = 5000;

export class IdTable {
  private readonly paths: SortedList;
  private readonly ids: string[];
  private readonly stats: Float64Array;
  private readonly isUsed: Uint8Array;
  private readonly added = new Map<string, { id: string; stats: StatData }>();

  /** The format is a count, the stat data, and then the paths and the ids with a NUL after each. */
  constructor(data: Buffer | undefined) {
    const count = data?.readUInt32LE() ?? 0;
    this.stats = new Float64Array(2 * count);
    data?.copy(Buffer.from(this.stats.buffer), 0, 4, 4 + count * ROW_BYTES);
    const texts = data ? decodeBytes(data.subarray(4 + count * ROW_BYTES)).split('\0') : [];
    this.paths = new SortedList(texts.slice(0, count));
    this.ids = texts.slice(count);
    this.isUsed = new Uint8Array(count);
  }

  get storedRows(): number {
    return this.isUsed.length;
  }

  /** Undefined unless the file had these stat data when it was read. */
  idOf(path: string, ctime: number, rest: number): string | undefined {
    const row = this.paths.placeOf(path);
    if (row !== undefined && this.stats[2 * row] === ctime && this.stats[2 * row + 1] === rest) {
      this.isUsed[row] = 1;
      return this.ids[row];
    }
    const added = this.added.get(path);
    return added?.stats[0] === ctime && added.stats[1] === rest ? added.id : undefined;
  }

  add(path: string, id: string, stats: StatData): void {
    this.added.set(path, { id, stats });
  }

  /** Rows that this run did not need are dropped once there are many. */
  encode(): Buffer {
    const used = this.isUsed.reduce((count, flag) => count + flag, this.added.size);
    const keepsAll = this.storedRows <= 2 * used + SPARE_ROWS;
    const rows = new Map(this.added);
    for (const [row, path] of this.paths.items.entries())
      if (!rows.has(path) && (keepsAll || this.isUsed[row]))
        rows.set(path, { id: this.ids[row] ?? '', stats: [this.stats[2 * row] ?? 0, this.stats[2 * row + 1] ?? 0] });
    const paths = [...rows.keys()].sort();
    const count = Buffer.alloc(4);
    count.writeUInt32LE(paths.length);
    const stats = Float64Array.from(paths.flatMap((path) => rows.get(path)?.stats ?? []));
    const texts = [...paths, ...paths.map((path) => rows.get(path)?.id)];
    return Buffer.concat([count, Buffer.from(stats.buffer), encodeText(texts.join('\0'))]);
  }
}
