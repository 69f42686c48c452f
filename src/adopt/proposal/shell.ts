// Finds the commands in shell text, whatever logic surrounds them. Nothing is run.
import { posix } from 'node:path';
import { folderAt } from '../../ecosystems/layout.ts';
import { splitWords } from '../../syntax/shell-words.ts';

export interface Command {
  /** From the program's bare name on. A variable whose value is not known stays as it was written. */
  words: string[];
  /** Where it runs, as a prefix. Undefined if that cannot be told. */
  folder: string | undefined;
  /** Its failure is ignored, as after `|| true`. */
  mayFail: boolean;
  /** It follows `npm run` or its like, so a script of that name is what runs, if there is one. */
  mayBeScript: boolean;
}

/** `$(NAME)` is a variable of make, and part of a word. */
const OPERATOR = String.raw`&&|\|\||(?:\$(?!\(\w+\))|<)?\((?:shell )?|[\n;|&)\x60]`;
const WORD_PART = String.raw`\$\{\{.*?\}\}|\$\(\w+\)|\\.|'[^']*'|"(?:[^"\\]|\\[\s\S])*"|(?![$<]\()[^\s'"\\;|&()\x60]`;
const TOKEN = new RegExp(String.raw`\\\n|#.*|\d?>&\d|${OPERATOR}|(?:${WORD_PART})+`, 'g');
const SEPARATOR = new RegExp(`^(?:${OPERATOR})$`);
const REDIRECTION = /^\d?[<>]/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g;
const IGNORES_FAILURE = /^(true|:|echo\b.*|exit 0)$/;
/** Words that stand before a program, and leave its arguments alone. */
const PRELUDE =
  /^(if|then|else|do|!|\{|time|exec|env|cross-env|export|npx|bunx|uvx|(npm|pnpm|yarn|bun)( (exec|run|dlx|x))?|(uv|poetry|pdm|pipenv|hatch|pixi|pipx) run|python[\d.]* -I?m|go tool)$/;
const FOLDER_FLAGS = ['-C', '--dir', '--cwd', '--prefix', '--directory'];
const VALUED_FLAGS = [
  '--project',
  '--group',
  '--only-group',
  '--extra',
  '--with',
  '--from',
  '--python',
  '--package',
  '-p',
];
/** With these, a package manager runs a command in packages of its own choice. */
const SPREADING_FLAGS = /^(-r|--recursive|--workspaces|-ws|-F|--filter|--workspace)$/;

/** `variables` gains those that the text sets. */
export function commandsIn(text: string, start: string | undefined, variables = new Map<string, string>()): Command[] {
  const commands: Command[] = [];
  const outerFolders: (string | undefined)[] = [];
  let folder = start;
  let tokens: string[] = [];
  let previous = '';
  for (const token of [...(text.match(TOKEN) ?? []), '\n']) {
    if (!SEPARATOR.test(token)) {
      if (!/^(#|\\\n)/.test(token)) tokens.push(token);
      continue;
    }
    const command = launched(wordsOf(tokens, variables), folder, variables);
    const [program, target = '~'] = command.words;
    const last = commands.at(-1);
    if (last && previous === '||' && IGNORES_FAILURE.test(command.words.join(' '))) last.mayFail = true;
    if (program === 'cd' || program === 'pushd') folder = moved(folder, target);
    else if (program === 'popd') folder = start;
    else if (program) commands.push(command);
    if (token.includes('(')) outerFolders.push(folder);
    if (token === ')' && outerFolders.length > 0) folder = outerFolders.pop();
    [tokens, previous] = [[], token];
  }
  return commands;
}

function wordsOf(tokens: string[], variables: Map<string, string>): string[] {
  const end = tokens.findIndex((token) => REDIRECTION.test(token));
  const expand = (token: string): string =>
    token.replace(VARIABLE, (all, ...names: string[]) => {
      const value = variables.get(names.slice(0, 3).join('')) ?? all;
      // A value that grows out of other variables could double with each line.
      return value.length < 1000 ? value : all;
    });
  return tokens.slice(0, end < 0 ? undefined : end).flatMap((token) => splitWords(expand(token)) ?? ['$']);
}

/** Takes off what only starts the program, such as `uv run --directory api`. */
function launched(all: string[], start: string | undefined, variables: Map<string, string>): Command {
  const words = [...all];
  let folder = start;
  while (words.length > 0) {
    const word = words.shift() as string;
    const [, name, value = ''] = ASSIGNMENT.exec(word) ?? [];
    const [flag = '', attached] = word.split('=');
    const program = posix.basename(word).replace(/(?<=.)(@|==).*/, '');
    if (name) variables.set(name, value);
    else if (FOLDER_FLAGS.includes(flag)) folder = moved(folder, attached ?? words.shift() ?? '');
    else if (SPREADING_FLAGS.test(flag)) {
      folder = undefined;
      if (/^(-F|--filter|--workspace)$/.test(word)) words.shift();
    } else if (VALUED_FLAGS.includes(word) || PRELUDE.test(`${program} ${words[0]}`)) words.shift();
    else if (!(word.startsWith('-') || PRELUDE.test(program)))
      return { words: [program, ...words], folder, mayFail: false, mayBeScript: isScript(all, words.length + 1) };
  }
  return { words, folder, mayFail: false, mayBeScript: false };
}

/** `length` counts the words from the program on. */
function isScript(words: string[], length: number): boolean {
  const before = words.slice(0, -length);
  return (
    before.some((word) => /^(npm|pnpm|yarn|bun)$/.test(word)) && !before.some((word) => /^(exec|dlx|x)$/.test(word))
  );
}

export function moved(folder: string | undefined, path: string): string | undefined {
  return folder === undefined || path === '-' || path.includes('$') ? undefined : folderAt(folder, path);
}
