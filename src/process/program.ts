import { posix, resolve } from 'node:path';
import { firstLineOf, shebangOf } from '../files/shebang.ts';
import { isFile, isProgram } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { errorCode, reasonOf } from '../support/errors.ts';
import { toPosix } from '../support/paths.ts';
import { findProgram, isPath } from './find.ts';

const NATIVE = /\.(exe|com)$/i;
const BATCH_FILE = /\.(bat|cmd)$/i;

/**
 * The words with which to start a command. As in prek and pre-commit, a script with a `#!` line runs even without its
 * executable bit. Undefined if it is known already that there is no such program.
 */
export function resolveCommand(argv: string[], cwd: string, env: NodeJS.ProcessEnv): string[] | undefined {
  if (IS_WINDOWS) return resolveOnWindows(argv, cwd, env);
  const [name = '', ...args] = argv;
  const path = resolve(cwd, name);
  // The system searches PATH by itself.
  if (!isPath(name) && !(isFile(path) && findProgram(name, cwd, env) === path)) return argv;
  // The kernel would take a carriage return for part of the interpreter's name.
  const startsByItself = isProgram(path) && !firstLineOf(path).includes('\r');
  return [...(startsByItself ? [] : shebangOf(path)), path, ...args];
}

/** Whether cmd.exe reads this command line, and so takes only a short one. */
export function passesThroughCmd(argv: string[], cwd: string, env: NodeJS.ProcessEnv): boolean {
  const [program] = (IS_WINDOWS && resolveOnWindows(argv, cwd, env)) || [];
  return program !== undefined && (!NATIVE.test(program) || /\\cmd\.exe$/i.test(program));
}

/** Windows would look in the current folder first, and knows nothing of `#!` lines. */
function resolveOnWindows([name = '', ...args]: string[], cwd: string, env: NodeJS.ProcessEnv): string[] | undefined {
  const file = findProgram(name, cwd, env);
  if (!file) return undefined;
  const words = NATIVE.test(file) || BATCH_FILE.test(file) ? [] : shebangOf(file);
  if (words.length === 0) return [file, ...args];
  // What is left of an `env` line may still be options and variables for it.
  const [interpreter = '', ...options] = /^-|=/.test(words[0] ?? '') ? ['env', ...words] : words;
  const program = findProgram(interpreter.startsWith('/') ? posix.basename(interpreter) : interpreter, cwd, env);
  return program === undefined ? undefined : [program, ...options, toPosix(file), ...args];
}

export const NOT_FOUND = { code: 'ENOENT', message: 'not found' };

export function describeFailure(program: string, error: { code?: string | undefined; message: string }): string {
  switch (errorCode(error)) {
    case 'ENOENT':
      return /[\\/]/.test(program)
        ? `Executable \`${program}\` not found, or its \`#!\` line names a missing interpreter.`
        : `Executable \`${program}\` not found. Install it, or put it on PATH.`;
    case 'EACCES':
      return `\`${program}\` is not executable. Give it a \`#!\` line, or run \`chmod +x\` on it.`;
    default:
      return `Cannot run \`${program}\`: ${reasonOf(new Error(error.message))}`;
  }
}
