// How much of the hooks' output is kept. Neither one process that never stops talking nor many may exhaust the memory.

const MAX_PROCESS_BYTES = 16 * 2 ** 20;
/** For the processes that fail, and as much again for those that pass, whose output is seldom shown. */
const RUN_BYTES = 32 * 2 ** 20;
/** These two are kept even when the run's are used up, so that a noisy hook silences no other. */
const HOOK_BYTES = 64 * 2 ** 10;
const PROCESS_BYTES = 2 * 2 ** 10;
/** Tools sum up at the end. */
const TAIL_BYTES = 64 * 2 ** 10;
const MAX_MATCH_BYTES = 4096;
const NEWLINE = 0x0a;

/** Gives what is kept of one process's output. */
export type Share = (output: OutputBuffer, hasFailed: boolean) => Buffer;

export class OutputBudget {
  private readonly left = { passed: RUN_BYTES, failed: RUN_BYTES };

  /** For the processes of one hook. */
  share(): Share {
    let own = HOOK_BYTES;
    return (output, hasFailed) => {
      const account = hasFailed ? 'failed' : 'passed';
      const kept = output.bytes(Math.max(this.left[account], own, PROCESS_BYTES));
      this.left[account] -= kept.length;
      own -= kept.length;
      return kept;
    };
  }
}

/** Holds the start and the end of one process's output. */
export class OutputBuffer {
  private buffer = Buffer.alloc(0);
  private used = 0;
  private size = 0;

  add(chunk: Buffer): void {
    this.size += chunk.length;
    for (let copied = 0; copied < chunk.length; ) {
      if (this.used === this.buffer.length) this.makeRoom(chunk.length - copied);
      const length = chunk.copy(this.buffer, this.used, copied);
      this.used += length;
      copied += length;
    }
  }

  /** Past `limit`, a line in the middle says how much is left out. */
  bytes(limit = MAX_PROCESS_BYTES): Buffer {
    const [held, room] = [this.buffer.subarray(0, this.used), Math.min(limit, MAX_PROCESS_BYTES)];
    if (this.size <= room) return held;
    const tailLength = Math.min(TAIL_BYTES, room >> 1);
    const [start, end] = [held.subarray(0, room - tailLength), held.subarray(-tailLength)];
    // Whole lines, unless they are very long.
    const lastBreak = start.lastIndexOf(NEWLINE);
    const head = lastBreak >= start.length / 2 ? start.subarray(0, lastBreak + 1) : start;
    const tail = end.subarray(end.subarray(0, tailLength >> 1).indexOf(NEWLINE) + 1);
    const remark = `(prek left out ${this.size - head.length - tail.length} bytes of output here)\n`;
    return Buffer.concat([head, Buffer.from(head.at(-1) === NEWLINE ? remark : `\n${remark}`), tail]);
  }

  private makeRoom(wanted: number): void {
    const capacity = MAX_PROCESS_BYTES + TAIL_BYTES;
    if (this.used === capacity) {
      this.buffer.copyWithin(MAX_PROCESS_BYTES - TAIL_BYTES, MAX_PROCESS_BYTES);
      this.used = MAX_PROCESS_BYTES;
      return;
    }
    const larger = Buffer.allocUnsafe(Math.min(capacity, this.used * 4 + wanted));
    this.buffer.copy(larger);
    this.buffer = larger;
  }
}

/** Looks at output as it comes, so that a verdict does not rest on what is kept. */
export class OutputSearch {
  isFound = false;
  private recent = '';

  constructor(private readonly pattern: RegExp) {}

  readonly add = (bytes: Buffer): void => {
    if (this.isFound) return;
    const text = this.recent + bytes.toString('latin1');
    this.isFound = this.pattern.test(text);
    this.recent = text.slice(-MAX_MATCH_BYTES);
  };
}
