import { shebangOf } from '../files/shebang.ts';
import type { ProcessAction } from '../languages/language.ts';
import { findProgram, isPath } from '../process/find.ts';
import { resolveCommand } from '../process/program.ts';
import { isProgram } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';

/** Why the command would not start in `directory`, if it would not. */
export function obstacleTo(
  { argv: [program = ''], variables }: ProcessAction,
  directory: string,
): Diagnostic | undefined {
  const env = { ...process.env, ...variables };
  const file = findProgram(program, directory, env);
  if (!file && isPath(program))
    return { message: `\`${displayPath(program)}\` does not exist`, hint: 'Correct the `entry`, or create the file.' };
  if (!file) return { message: `\`${program}\` is not on PATH`, hint: 'Install it, or correct the `entry`.' };

  const interpreter = shebangOf(file).find((word) => !/^-|=/.test(word));
  if (
    interpreter &&
    !(IS_WINDOWS ? resolveCommand([file], directory, env) : findProgram(interpreter, directory, env))
  ) {
    const message = `\`${displayPath(file)}\` needs \`${interpreter}\`, which is not installed`;
    return { message, hint: 'Install it, or correct the `#!` line.' };
  }
  if (interpreter || isProgram(file)) return undefined;
  return {
    message: `\`${displayPath(file)}\` is not executable`,
    hint: 'Give it a `#!` line, or run `chmod +x` on it.',
  };
}
