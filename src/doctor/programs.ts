import { delimiter, resolve } from 'node:path';
import { parseShebang, readHead } from '../files/shebang.ts';
import { programsOnPath } from '../languages/kit/programs.ts';
import type { ProcessAction } from '../languages/language.ts';
import { isFile, isProgram } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';

/** Why the command would not start in `directory`, if it would not. */
export function obstacleTo(
  { argv: [program = ''], variables }: ProcessAction,
  directory: string,
): Diagnostic | undefined {
  const path = Object.entries(variables).findLast(([name]) => name.toUpperCase() === 'PATH')?.[1] ?? process.env.PATH;
  const folders = (path ?? '').split(delimiter).map((folder) => resolve(directory, folder));
  const find = (name: string): string | undefined =>
    isPath(name) ? [resolve(directory, name)].find(isFile) : programsOnPath(name, folders.join(delimiter))[0];

  const file = find(program);
  if (!file && isPath(program))
    return { message: `\`${displayPath(program)}\` does not exist`, hint: 'Correct the `entry`, or create the file.' };
  if (!file) return { message: `\`${program}\` is not on PATH`, hint: 'Install it, or correct the `entry`.' };
  if (IS_WINDOWS) return undefined;

  const interpreter = shebangOf(file).find((word) => !/^-|=/.test(word));
  if (interpreter && !find(interpreter)) {
    const message = `\`${displayPath(file)}\` needs \`${interpreter}\`, which is not installed`;
    return { message, hint: 'Install it, or correct the `#!` line.' };
  }
  if (interpreter || isProgram(file)) return undefined;
  return {
    message: `\`${displayPath(file)}\` is not executable`,
    hint: 'Give it a `#!` line, or run `chmod +x` on it.',
  };
}

function isPath(name: string): boolean {
  return name.includes('/') || (IS_WINDOWS && name.includes('\\'));
}

/** A binary may be executable and yet unreadable. */
function shebangOf(file: string): string[] {
  try {
    return parseShebang(readHead(file));
  } catch {
    return [];
  }
}
