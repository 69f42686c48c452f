// A command that writes each time it runs would set itself off for ever. Its writes come at one point of its run, however
// long the watcher has waited before starting it. A person's saves do not.
import type { Command } from './protocol.ts';

/** The wait before a suspect's next run, by its strikes. One more strike than these convicts it. */
const WAITS_MS = [0, 600, 1500];
const SAME_POINT_MS = 250;
const SAME_POINT_SHARE = 0.1;
/** The clock that stamps files lags by up to a tick: 10 ms on Linux, 16 on Windows. */
const TICK_MS = 20;
/** Between commands that take turns. Without it, a write at the start of one is dated within the one before. */
export const GAP_BETWEEN_TURNS_MS = 2 * TICK_MS;

export interface Span {
  command: Command;
  from: number;
  to: number;
}

export class Suspects {
  /** By the command's key. `point` is how long it had run when a file changed. */
  private records = new Map<string, { strikes: number; point: number }>();

  get waitMs(): number {
    return WAITS_MS[this.mostStrikes] ?? 0;
  }

  /** The next round may convict, so its hooks must take turns. */
  get needsTurns(): boolean {
    return this.mostStrikes === WAITS_MS.length - 1;
  }

  /** Takes in a round, and when each path first changed during it. Gives the commands that are now known to write. */
  judge(spans: Span[], changes: Map<string, number>): { command: Command; path: string }[] {
    const earlier = this.records;
    this.records = new Map();
    const convicted = new Map<string, { command: Command; path: string }>();
    for (const { command, from, to } of spans) {
      const [path, time] = [...changes].find(([, at]) => at >= from - TICK_MS && at <= to) ?? [];
      if (path === undefined || time === undefined || this.records.has(command.key)) continue;
      const [point, last] = [time - from, earlier.get(command.key)];
      const isSamePoint = last && Math.abs(point - last.point) <= Math.max(SAME_POINT_MS, point * SAME_POINT_SHARE);
      const strikes = isSamePoint ? last.strikes + 1 : 1;
      if (strikes < WAITS_MS.length) this.records.set(command.key, { strikes, point });
      else convicted.set(command.key, { command, path });
    }
    return [...convicted.values()];
  }

  private get mostStrikes(): number {
    return Math.max(0, ...[...this.records.values()].map(({ strikes }) => strikes));
  }
}
