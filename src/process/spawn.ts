import { spawn } from 'node:child_process';
import { hasStrayBytes, octalEscaped } from '../support/bytes.ts';
import { IS_WINDOWS } from '../support/environment.ts';

export interface Command {
  file: string;
  args: string[];
  cwd: string | undefined;
}

/**
 * Node can only pass UTF-8 to a process. Where a word or the folder has other bytes, `sh` rebuilds it from octal
 * escapes and then becomes the program. The script holds digits and positions only, never the user's text.
 */
export function byteSafeCommand(argv: string[], cwd: string): Command {
  if (IS_WINDOWS || !(hasStrayBytes(cwd) || argv.some(hasStrayBytes))) {
    return { file: argv[0] ?? '', args: argv.slice(1), cwd };
  }
  const words = [cwd, ...argv];
  // The final `x` keeps a trailing newline, which `$(...)` would drop.
  const decoders = words.flatMap((word, i) => (hasStrayBytes(word) ? [`prek_${i}=$(printf "\${${i + 1}}x");`] : []));
  const [folder, ...command] = words.map((word, i) => (hasStrayBytes(word) ? `"\${prek_${i}%x}"` : `"\${${i + 1}}"`));
  const script = `${decoders.join('')} cd ${folder} && exec ${command.join(' ')}`;
  const args = words.map((word) => (hasStrayBytes(word) ? octalEscaped(word) : word));
  return { file: '/bin/sh', args: ['-c', script, 'sh', ...args], cwd: undefined };
}

/** cross-spawn supplies the quoting that batch files need. */
export async function spawner(): Promise<typeof spawn> {
  return IS_WINDOWS ? ((await import('cross-spawn')).default as unknown as typeof spawn) : spawn;
}
