import { takeRemoteVariables } from '../support/remote-variables.ts';
import { mendTemporaryVariables } from '../support/tmpdir.ts';
import { prefetch } from './prefetch.ts';

/** Returns the exit code. */
export async function start(args: string[]): Promise<number> {
  takeRemoteVariables();
  mendTemporaryVariables();
  const repo = prefetch(args);
  return (await import('./program.ts')).runProgram(args, repo);
}
