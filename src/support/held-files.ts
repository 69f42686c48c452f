// On Windows, a file that another program has open may refuse to be read, moved or replaced. Editors, indexers and
// virus scanners open whatever has just changed, and soon let go.
import { clockMs, pauseThread } from './clock.ts';
import { IS_WINDOWS } from './environment.ts';
import { errorCode } from './errors.ts';

const MAX_WAIT_MS = 5000;
const PAUSE_MS = 25;

/** Repeats `step` while a file is held. The holder may be saving, so a check that guards a write belongs in the step. */
export function whenFree<T>(step: () => T): T {
  for (let deadline: number | undefined; ; pauseThread(PAUSE_MS)) {
    try {
      return step();
    } catch (error) {
      deadline ??= clockMs() + MAX_WAIT_MS;
      if (!mayBeHeld(error) || clockMs() > deadline) throw error;
    }
  }
}

/** A refused rename has the same code, whether the file is held or forbidden. */
export function mayBeHeld(error: unknown): boolean {
  return IS_WINDOWS && ['EBUSY', 'EPERM'].includes(errorCode(error) ?? '');
}
