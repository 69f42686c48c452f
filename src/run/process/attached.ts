import { constants } from 'node:os';
import { resolve } from 'node:path';
import { PrekError } from '../../support/errors.ts';
import { byteSafeCommand, spawner } from '../../support/spawn.ts';
import { describeFailure, withInterpreter } from './program.ts';

/** Runs a command on our own streams, and returns its exit code as a shell would. */
export async function runAttached(
  argv: string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; signal?: AbortSignal } = {},
): Promise<number> {
  const start = await spawner();
  const folder = resolve(options.cwd ?? '.');
  const { file, args, cwd } = byteSafeCommand(withInterpreter(argv, folder), folder);
  return new Promise((settle, reject) => {
    const child = start(file, args, { cwd, env: options.env ?? process.env, stdio: 'inherit' });
    options.signal?.addEventListener('abort', () => child.kill());
    child.on('error', (error) => reject(new PrekError(describeFailure(argv[0] ?? '', error))));
    child.on('exit', (code, signal) => settle(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}
