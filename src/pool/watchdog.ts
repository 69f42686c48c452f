import { withinTime } from '../support/watchdog.ts';
import { TooSlow } from './pass.ts';

/** Throws `TooSlow`. */
export function runWithin<T>(ms: number, task: () => T): T {
  if (ms <= 0) throw new TooSlow();
  return withinTime(ms, task, () => new TooSlow());
}
