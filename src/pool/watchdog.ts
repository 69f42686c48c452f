import { Script } from 'node:vm';
import { errorCode } from '../support/errors.ts';
import { TooSlow } from './pass.ts';

const TASK = Symbol.for('prek.task');
let watched: Script | undefined;

/** Throws `TooSlow`. A script's timeout is the one way to stop a running regex on its own thread. */
export function runWithin<T>(ms: number, task: () => T): T {
  if (ms <= 0) throw new TooSlow();
  watched ??= new Script(`globalThis[Symbol.for('prek.task')]()`);
  Object.assign(globalThis, { [TASK]: task });
  try {
    return watched.runInThisContext({ timeout: Math.ceil(ms) });
  } catch (error) {
    throw errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new TooSlow() : error;
  }
}
