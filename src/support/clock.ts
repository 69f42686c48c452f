// `performance` and `node:timers/promises` would cost every commit the loading of nine modules.

export const DAY_MS = 86_400_000;

/** Milliseconds on a clock that never goes back. */
export function clockMs(): number {
  return process.uptime() * 1000;
}

export function pause(ms: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, ms));
}

/** For code that cannot await. */
export function pauseThread(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Lets the event loop deal with whatever is waiting. */
export function nextTurn(): Promise<void> {
  return new Promise((resume) => setImmediate(resume));
}
