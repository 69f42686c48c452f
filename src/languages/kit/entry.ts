import type { Hook } from '../../config/hook.ts';
import type { Shell } from '../../config/names.ts';
import { errorAt } from '../../config/source.ts';
import { ownProgram } from '../../support/paths.ts';
import { splitWords } from '../../syntax/shell-words.ts';
import type { HookContext } from '../language.ts';

/** The default policy of Windows runs no script file at all. */
const POWERSHELL_FLAGS = ['-NoProfile', '-NonInteractive', '-ExecutionPolicy', 'Bypass', '-File'];
const SHELL_ADAPTERS: Record<Shell, { flags: string[]; extension: string }> = {
  sh: { flags: ['-e'], extension: 'sh' },
  bash: { flags: ['--noprofile', '--norc', '-eo', 'pipefail'], extension: 'sh' },
  pwsh: { flags: POWERSHELL_FLAGS, extension: 'ps1' },
  powershell: { flags: POWERSHELL_FLAGS, extension: 'ps1' },
  cmd: { flags: ['/D', '/E:ON', '/V:OFF', '/S', '/C', 'CALL'], extension: 'cmd' },
};

/** The hook's entry and args as the words of a command. */
export async function commandOf(hook: Hook, context: HookContext): Promise<[string, ...string[]]> {
  if (hook.shell) {
    const { flags, extension } = SHELL_ADAPTERS[hook.shell];
    return [hook.shell, ...flags, context.scratchFile(`entry.${extension}`, hook.entry), ...hook.args];
  }
  // Filled in after splitting, so that a folder with spaces stays one word.
  const words = splitWords(hook.entry)?.map((word) => withHookRepo(word, context.hookRepo));
  if (words?.[1] === 'hazmat' && ['pre-commit', 'prek'].includes(words[0] ?? ''))
    return [process.execPath, ownProgram(), ...words.slice(1), ...hook.args];
  if (words?.[0]) return [words[0], ...words.slice(1), ...hook.args];
  const [fault, hint] = words
    ? ['is empty', 'Name the command to run.']
    : ['has an unclosed quote or ends in a backslash', 'Quote it as you would in a shell.'];
  throw await errorAt(hook.origin, 'entry', `the entry of the hook \`${hook.id}\` ${fault}`, hint);
}

export function withHookRepo(word: string, hookRepo: string): string {
  return word.replaceAll('{hook_repo}', () => hookRepo);
}
