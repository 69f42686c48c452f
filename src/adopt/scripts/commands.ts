// Tells a script that is only a list of commands from one with logic. When in doubt, it has logic.
import { splitWords } from '../../syntax/shell-words.ts';

export interface ScriptCommand {
  text: string;
  /** With nothing expanded. */
  words: string[];
  /** It has a variable, a glob or an assignment. */
  needsShell: boolean;
}

export const QUOTED = String.raw`\\[\s\S]|'[^']*'|"(?:[^"\\]|\\[\s\S])*"`;
const TOKEN = new RegExp(String.raw`(?:[ \t]|\\\n)+|#.*|&&\s*|\|\||\n|(?:[^ \t\n'"\\&|;<>()]|${QUOTED})+`, 'gy');
const ASSIGNMENT = /^[A-Za-z_]\w*=/;
/** Words that steer the shell or change its state, and programs that are run as questions. */
const LOGIC = new Set(
  `if then else elif fi case esac for while until do done function select time ! { } [ [[ : . source cd pushd popd
  export unset set shopt local declare typeset readonly alias eval exec exit return break continue shift trap read
  getopts wait umask ulimit hash command type which test grep nvm`.split(/\s+/),
);

/**
 * The commands, if the script passes just when all of them do and they share nothing but the disk. `errexit` is
 * `sh -e`. Lines that only print a fixed text are left out, unless they are all there is.
 */
export function commandsOf(script: string, errexit: boolean): ScriptCommand[] | undefined {
  const lines = linesOf(script);
  if (!lines) return undefined;
  const commands: ScriptCommand[] = [];
  let stops = errexit;
  for (const [i, line] of lines.entries()) {
    const isLast = i === lines.length - 1;
    const text = line.join(' ');
    if (text === 'set -e') stops = true;
    if (text === 'set -e' || (text === 'exit 0' && isLast)) continue;
    const exits = /^\|\| exit( [1-9]| \$\?)?$/.test(line.slice(line.lastIndexOf('||')).join(' '));
    const chain = chainOf(exits ? line.slice(0, line.lastIndexOf('||')) : line);
    if (!chain) return undefined;
    // Even `sh -e` goes on when the left side of `&&` fails.
    if (!(isLast || exits || (stops && chain.length === 1) || chain.every(isBanner))) return undefined;
    commands.push(...chain);
  }
  return commands.every(isBanner) && commands.length > 0 ? undefined : commands.filter((one) => !isBanner(one));
}

/** The words and operators of each line, as they were written. */
function linesOf(script: string): string[][] | undefined {
  const tokens = [...script.matchAll(TOKEN)].map(([token]) => token);
  if (tokens.join('').length < script.length) return undefined;
  const lines: string[][] = [[]];
  for (const token of tokens) {
    if (token === '\n') lines.push([]);
    else if (!/^([ \t#]|\\\n)/.test(token)) lines.at(-1)?.push(token.startsWith('&&') ? '&&' : token);
  }
  return lines.filter((line) => line.length > 0);
}

function chainOf(line: string[]): ScriptCommand[] | undefined {
  const parts: string[][] = [[]];
  for (const token of line) {
    if (token === '&&') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  const commands = parts.map(commandOf);
  return commands.every((command) => command !== undefined) ? commands : undefined;
}

function commandOf(tokens: string[]): ScriptCommand | undefined {
  const text = tokens.join(' ');
  const words = splitWords(text) ?? [];
  const [program, ...args] = words.slice(words.findIndex((word) => !ASSIGNMENT.test(word)));
  if (!program || ASSIGNMENT.test(program) || LOGIC.has(program) || tokens.includes('||')) return undefined;
  if (/`|\$[(?!$_]|\$\{(?!\w+\})/.test(text)) return undefined;
  // Apart from the command that made them, the changes would fail the run before they were staged.
  if (program === 'git' && args.some((arg) => ['add', 'stage', 'update-index', 'stash'].includes(arg)))
    return undefined;
  const bare = text.replace(new RegExp(QUOTED, 'g'), (quoted) => (/^".*\$/s.test(quoted) ? '$' : '_'));
  return { text, words, needsShell: ASSIGNMENT.test(text) || /[$*?[{]|(^| )~/.test(bare) };
}

function isBanner({ words, text }: ScriptCommand): boolean {
  return ['echo', 'printf'].includes(words[0] ?? '') && !text.includes('$');
}
