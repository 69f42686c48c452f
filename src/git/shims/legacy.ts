import { isProgram } from '../../support/disk.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { spawner } from '../../support/spawn.ts';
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
export async function runLegacyHook({ path, args, input, cwd }: LegacyCall): Promise<boolean> {
  // A hook that calls the shim again would otherwise never end.
  if (process.env[RUNNING_VARIABLE] === path || !isProgram(path) || identifyShim(path).kind !== 'foreign') return true;
  const start = await spawner();
  const env = { ...process.env, [RUNNING_VARIABLE]: path };
  return new Promise((resolve, reject) => {
    const child = start(path, args, { cwd, env, stdio: [input ? 'pipe' : 'inherit', 'inherit', 'inherit'] });
    child.stdin?.on('error', () => {}).end(input);
    child.on('error', (error) => reject(new PrekError(`cannot run \`${path}\`: ${reasonOf(error)}`)));
    child.on('exit', (code) => resolve(code === 0));
  });
}
