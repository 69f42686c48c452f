import { basename, dirname, join } from 'node:path';
import { runAttached } from '../../process/attached.ts';
import { isProgram } from '../../support/disk.ts';
import type { Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { updateMirror } from './mirror.ts';
import { identifyShim } from './script.ts';

const RUNNING_VARIABLE = 'PREK_RUNNING_LEGACY';

export interface LegacyCall {
  path: string;
  args: string[];
  /** What git wrote to our standard input. */
  input: Buffer | undefined;
  cwd: string;
}

/** Runs the hook that was there before ours, as git would have. Returns whether it passed, or there is none. */
export async function runLegacyHook({ path, args, input, cwd }: LegacyCall, warn: Warn): Promise<boolean> {
  // A hook that calls the shim again would otherwise never end.
  if (process.env[RUNNING_VARIABLE] === path || !isProgram(path) || identifyShim(path).kind !== 'foreign') return true;
  const mirror = updateMirror(dirname(path));
  if (!mirror) {
    warn({
      message: `\`${displayPath(path)}\` runs under that name, so it may not know which hook it is`,
      hint: 'Make the folder above its own writable.',
    });
  }
  const program = mirror ? join(mirror, basename(path, '.legacy')) : path;
  return (
    (await runAttached([program, ...args], { cwd, env: { ...process.env, [RUNNING_VARIABLE]: path }, input })) === 0
  );
}
