import { accessSync, constants } from 'node:fs';
import { resolve } from 'node:path';
import { parseShebang, readHead } from '../../files/shebang.ts';
import { fsPath } from '../../support/bytes.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode, reasonOf } from '../../support/errors.ts';

/** As in prek and pre-commit, a script with a `#!` line runs even without its executable bit. */
export function withInterpreter(argv: string[], cwd: string): string[] {
  const [program = '', ...args] = argv;
  if (IS_WINDOWS || !program.includes('/')) return argv;
  const path = resolve(cwd, program);
  let shebang: string[] = [];
  try {
    const head = readHead(path);
    shebang = parseShebang(head);
    // The kernel would take a carriage return for part of the interpreter's name.
    if (/^[^\n]*\r/.test(head.toString('latin1'))) return [...shebang, path, ...args];
    accessSync(fsPath(path), constants.X_OK);
    return [path, ...args];
  } catch {
    return [...shebang, path, ...args];
  }
}

export function describeFailure(program: string, error: Error): string {
  switch (errorCode(error)) {
    case 'ENOENT':
      return /[\\/]/.test(program)
        ? `Executable \`${program}\` not found, or its \`#!\` line names a missing interpreter.`
        : `Executable \`${program}\` not found. Install it, or put it on PATH.`;
    case 'EACCES':
      return `\`${program}\` is not executable. Give it a \`#!\` line, or run \`chmod +x\` on it.`;
    default:
      return `Cannot run \`${program}\`: ${reasonOf(error)}`;
  }
}
