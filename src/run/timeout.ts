import type { Hook } from '../config/hook.ts';
import type { HookResult } from './events.ts';

/** The most that Node's timers can count. */
const MAX_MS = 2 ** 31 - 1;
/** As GNU `timeout` has it. */
const EXIT_CODE = 124;

/** Undefined for no limit. `fallback` is the run's `--timeout`. */
export function timeoutMsOf(hook: Hook, fallback: number | undefined): number | undefined {
  const seconds = hook.timeout ?? fallback;
  return seconds ? Math.min(seconds * 1000, MAX_MS) : undefined;
}

export function asTimedOut(result: HookResult, timeoutMs: number): HookResult {
  return { ...result, status: 'failed', exitCode: EXIT_CODE, timedOutAfterMs: timeoutMs };
}
