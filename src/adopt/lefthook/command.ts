// Writes a job's shell command as the simplest entry that does the same.
import type { HookType } from '../../config/names.ts';
import { quoteWord, splitWords } from '../../syntax/shell-words.ts';
import type { ImportedHook } from '../importer.ts';
import { withParameters } from './placeholders.ts';

type Entry = Pick<ImportedHook['settings'], 'entry' | 'args' | 'shell'>;

export interface Command {
  /** A script for `sh`, which takes the files as its arguments. */
  script: string;
  /** Where it runs; nothing for the top. */
  folder: string;
}

const PLAIN_WORDS = /^(?:[\w@%+=:,./ -]|'[^']*'|"[^"$`\\]*")+$/;
/** A variable, or what only a shell has or does in its own way. */
const SHELL_START =
  /^(\w+=|([.:]|alias|cd|command|echo|eval|exec|exit|export|false|hash|printf|pwd|read|set|source|test|time|trap|true|type|ulimit|umask|unset|wait)( |$))/;
const INNER_SHELL = /^((?:ba|z)?sh -[a-z]*c) '([^']*)'$/;

export function scriptOf(run: string, stage: HookType): string {
  const [, shell, inner] = INNER_SHELL.exec(run) ?? [];
  if (inner === undefined) return withParameters(run, stage);
  const script = withParameters(inner, stage);
  return script === inner ? run : `${shell} ${quoteWord(script)} sh "$@"`;
}

/** `given` is what prek passes to the hook. */
export function entryOf({ script, folder }: Command, given: 'files' | 'message' | 'none'): Entry {
  const plain = plainCommand(script, given);
  if (folder && given === 'files') {
    const start = `prek hazmat cd ${quoteWord(folder)}`;
    return plain ? { entry: `${start} ${plain} --` } : { entry: `${start} sh -c`, args: [script, 'sh', '--'] };
  }
  if (plain && !folder) return { entry: plain };
  // lefthook's shell goes on after a command that fails, and ours would not.
  const lenient = /[;\n]/.test(script) ? ['set +e'] : [];
  return { entry: [...changeTo(folder), ...lenient, script].join('\n'), shell: 'sh' };
}

/** Runs the command on the files that `listing` prints, if there are any. With bash, a failed listing fails the hook. */
export function entryForListing({ script, folder }: Command, listing: string): Entry {
  const command = plainCommand(script, 'files') ?? `sh -c ${quoteWord(script)} sh`;
  return { entry: [...changeTo(folder), `${listing} | xargs -0 -r ${command}`].join('\n'), shell: 'bash' };
}

export function isPlain(command: string): boolean {
  return PLAIN_WORDS.test(command) && !SHELL_START.test(command) && Boolean(splitWords(command)?.[0]);
}

/** The words before the file names, if no shell is needed. */
function plainCommand(script: string, given: 'files' | 'message' | 'none'): string | undefined {
  const ending = { files: ' "$@"', message: ' "$1"', none: '' }[given];
  const command = script.slice(0, script.length - ending.length);
  return script.endsWith(ending) && isPlain(command) ? command : undefined;
}

function changeTo(folder: string): string[] {
  return folder ? [`cd ${quoteWord(`./${folder}`)}`] : [];
}
