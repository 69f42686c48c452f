import { decodeBytes } from '../support/bytes.ts';
import { tryGit } from './command.ts';

/** The files below a folder that were added although a `.gitignore` lists them. The user's own rules do not count. */
export async function trackedButIgnored(cwd: string, env: NodeJS.ProcessEnv): Promise<string[]> {
  const args = ['ls-files', '-z', '--cached', '--ignored', '--exclude-per-directory=.gitignore'];
  const { stdout } = await tryGit(args, { cwd, env });
  return decodeBytes(stdout).split('\0').slice(0, -1);
}
