// How the command of a condition is started, and how its "no" is told from a fault.
import { withHookRepo } from '../../languages/kit/entry.ts';
import { findProgram } from '../../process/find.ts';
import { splitWords } from '../../syntax/shell-words.ts';

interface Setting {
  directory: string;
  env: NodeJS.ProcessEnv;
  /** Set if the command has `{hook_repo}`. */
  hookRepo: string | undefined;
}

/** The shell's `$0`, with which it starts its own complaints in any language. */
const SHELL_NAME = 'prek-condition';
/** `sh: 0:` is dash, when it cannot open a script. */
const COMPLAINT = new RegExp(`^(${SHELL_NAME}|sh: 0): (?!.*\\b(type|command|hash): )`, 'm');
const QUOTED_OR_PLACEHOLDER = /'[^']*'|"(?:\\.|[^"\\])*"|\\.|\{hook_repo\}/gs;

/** Windows may have no `sh`, so a command that needs none gets none. */
export function argvOf(command: string, { directory, env, hookRepo }: Setting): string[] {
  const plain = /[|&;<>()$`*?[#~\n]/.test(command) ? undefined : splitWords(command);
  const words = plain?.map((word) => withHookRepo(word, hookRepo ?? ''));
  if (words?.[0] && findProgram(words[0], directory, env)) return words;
  return hookRepo
    ? ['sh', '-c', withArgumentAsHookRepo(command), SHELL_NAME, hookRepo]
    : ['sh', '-c', command, SHELL_NAME];
}

/** The path stays one word and is never code, whatever quotes are around it. */
function withArgumentAsHookRepo(script: string): string {
  const argument = `\${1+"$1"}`;
  return script.replace(QUOTED_OR_PLACEHOLDER, (part) =>
    withHookRepo(part, part.startsWith("'") ? `'${argument}'` : argument),
  );
}

/**
 * 126 and 127 are for a program that cannot be started, and the codes from 129 on for a signal. Bad syntax has no code
 * of its own, and a pipe or a `!` hides any code, so there only the shell's complaint tells.
 */
export function isShellFault(command: string, { exitCode, output }: { exitCode: number; output: string }): boolean {
  // dash also says 127 when it is asked for a program, and has none.
  const asksForProgram = /(^|[;&|(])\s*(command -[vV]|type|hash)\s/.test(command);
  const hasFallback = command.includes('||') && exitCode <= 1;
  const isMissing = exitCode === 126 || (exitCode === 127 && !asksForProgram);
  return isMissing || (exitCode > 128 && exitCode < 160) || (COMPLAINT.test(output) && !hasFallback);
}
