import { headStart } from './head-start.ts';

/** Returns the exit code. */
export async function start(args: string[]): Promise<number> {
  const repo = headStart(args);
  return (await import('./program.ts')).runProgram(args, repo);
}
