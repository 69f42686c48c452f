import { Script } from 'node:vm';
import { errorCode } from './errors.ts';

const TASK = Symbol.for('prek.task');
let watched: Script | undefined;

/** Throws what `tooSlow` gives. A script's timeout is the one way to stop a running regex on its own thread. */
export function withinTime<T>(ms: number, task: () => T, tooSlow: () => Error): T {
  watched ??= new Script(`globalThis[Symbol.for('prek.task')]()`);
  Object.assign(globalThis, { [TASK]: task });
  try {
    return watched.runInThisContext({ timeout: Math.ceil(ms) });
  } catch (error) {
    throw errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? tooSlow() : error;
  }
}
