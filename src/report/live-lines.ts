import { decodeBytes } from '../support/bytes.ts';
import { cleanLines } from '../support/style.ts';

/** A longer line is broken, so that a hook that never ends one cannot exhaust the memory. */
const MAX_LINE_BYTES = 2 ** 20;
const COLOR = /\x1b\[[\d;:]*m/g;
const RESET = /^\x1b\[0*m$/;
const MAX_COLORS = 8;
/** A character or an escape sequence of which more is to come. */
const CUT_SHORT = /(?:[\udc80-\udcff]{1,3}|\x1b(?:\[[0-?]*[ -/]*|\][^\x07\x1b]*\x1b?|[ -/]*))$/u;

/** Cuts one process's output into lines that can each stand alone, among those of others. */
export class LiveLines {
  private pending: Buffer = Buffer.alloc(0);
  /** The colours that the last line left on. */
  private colors: string[] = [];

  constructor(private readonly keepColor: boolean) {}

  /** Gives the lines that these bytes complete. */
  add(bytes: Buffer, isLast: boolean): string[] {
    const all = Buffer.concat([this.pending, bytes]);
    const linesEnd = all.lastIndexOf('\n') + 1;
    const end = isLast || all.length - linesEnd > MAX_LINE_BYTES ? all.length : linesEnd;
    this.pending = all.subarray(end);
    const lines = decodeBytes(all.subarray(0, end)).split('\n');
    if (cleanLines(lines.at(-1) ?? '', false) === '') lines.pop();
    return lines.map((line) => this.finish(line));
  }

  /** What can be shown so far of the next line. */
  unfinished(): string {
    return this.clean(decodeBytes(this.pending).replace(CUT_SHORT, ''));
  }

  /** Whether that line is being drawn over, as a progress bar is. */
  get isRedrawn(): boolean {
    return this.pending.includes('\r');
  }

  private finish(line: string): string {
    const text = this.clean(line);
    for (const color of (this.keepColor && line.match(COLOR)) || [])
      this.colors = RESET.test(color)
        ? []
        : [...this.colors.filter((other) => other !== color), color].slice(-MAX_COLORS);
    return text;
  }

  private clean(line: string): string {
    const plain = cleanLines(line, false);
    // A colour that follows the last carriage return draws over nothing.
    const colored =
      this.keepColor && plain ? cleanLines(line.replace(/\r(?:\r|\x1b\[[\d;:]*[mK])*$/, ''), true) : undefined;
    return colored === undefined ? plain : this.colors.join('') + colored;
  }
}
