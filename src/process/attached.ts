import { constants } from 'node:os';
import { resolve } from 'node:path';
import { withOneSpelling } from '../support/environment.ts';
import { PrekError } from '../support/errors.ts';
import { describeFailure, NOT_FOUND, resolveCommand } from './program.ts';
import { byteSafeCommand, spawner } from './spawn.ts';

/** Runs a command on our own streams, and returns its exit code as a shell would. */
export async function runAttached(
  argv: string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; input?: Buffer | undefined; signal?: AbortSignal } = {},
): Promise<number> {
  const start = await spawner();
  const folder = resolve(options.cwd ?? '.');
  const { env = process.env, input } = options;
  const command = resolveCommand(argv, folder, env);
  if (!command) throw new PrekError(describeFailure(argv[0] ?? '', NOT_FOUND));
  const { file, args, cwd } = byteSafeCommand(command, folder);
  return new Promise((settle, reject) => {
    const child = start(file, args, {
      cwd,
      env: withOneSpelling(env),
      stdio: [input ? 'pipe' : 'inherit', 'inherit', 'inherit'],
    });
    child.stdin?.on('error', () => {}).end(input);
    options.signal?.addEventListener('abort', () => child.kill());
    child.on('error', (error) => reject(new PrekError(describeFailure(argv[0] ?? '', error))));
    child.on('exit', (code, signal) => settle(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}
