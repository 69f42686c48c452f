import { delimiter, extname, resolve } from 'node:path';
import { shebangOf } from '../files/shebang.ts';
import { isFile, isProgram } from '../support/disk.ts';
import { IS_WINDOWS, variableIn } from '../support/environment.ts';

const USUAL_ENDINGS = '.com;.exe;.bat;.cmd';

/** The file that a command's first word stands for. A bare name is sought on PATH, and only then in `cwd`. */
export function findProgram(name: string, cwd: string, env: NodeJS.ProcessEnv): string | undefined {
  const within = (folder: string): string[] => spellingsOf(resolve(cwd, folder, name), env);
  if (isPath(name)) return within('.').find(isFile);
  const folders = (variableIn(env, 'PATH') ?? '').split(delimiter).filter((folder) => folder !== '' || !IS_WINDOWS);
  const isRunnable = (file: string): boolean => (IS_WINDOWS ? runsOnWindows(file, env) : isProgram(file));
  for (const folder of folders) {
    const found = within(IS_WINDOWS ? folder.replaceAll('"', '') : folder).find(isRunnable);
    if (found) return found;
  }
  return within('.').find((file) => isRunnable(file) || shebangOf(file).length > 0);
}

export function isPath(name: string): boolean {
  return name.includes('/') || (IS_WINDOWS && name.includes('\\'));
}

/** npm puts a `.cmd` file beside each shell script, and a `lint.js` is seldom what `lint` means. */
function spellingsOf(file: string, env: NodeJS.ProcessEnv): string[] {
  if (!IS_WINDOWS) return [file];
  const endings = endingsIn(env);
  if (endings.includes(extname(file).toLowerCase())) return [file];
  const usual = endings.filter((ending) => USUAL_ENDINGS.split(';').includes(ending));
  return [...new Set([...usual, '', ...endings])].map((ending) => file + ending);
}

function runsOnWindows(file: string, env: NodeJS.ProcessEnv): boolean {
  return isFile(file) && (endingsIn(env).includes(extname(file).toLowerCase()) || shebangOf(file).length > 0);
}

function endingsIn(env: NodeJS.ProcessEnv): string[] {
  return (variableIn(env, 'PATHEXT') || USUAL_ENDINGS).toLowerCase().split(';').filter(Boolean);
}
