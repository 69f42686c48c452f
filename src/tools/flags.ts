// What a row knows of its program's flags, and how a hook's `args` are read by that.

/**
 * Each entry has the spellings of one flag, as in `--config -c=`, where a final `=` says that a value follows.
 * A spelling with no dash is a subcommand, which counts only as the first word. Unlisted flags are passed on as they are.
 */
export interface FlagTable {
  /** They reach only a run that may fix, because they write or because the checking form refuses them. */
  fixing?: string[];
  /** They turn fixing off. */
  checking?: string[];
  /** The row's own flags say the same in either form. They turn fixing off, unless a fixing flag is given too. */
  listing?: string[];
  /** They reach neither form, as those that choose other files than the run's. */
  dropped?: string[];
  /** They are ours, not the program's. Each takes out the row's flag that it negates, for a program that has no such word. */
  waivers?: string[];
  /** With them the program would judge nothing, or never end. */
  refused?: string[];
  /** They name a file to write in either form. */
  reports?: string[];
  /** Their value is a path, or several with commas. */
  paths?: string[];
  /** Their value is a list of patterns. One with a slash starts at the working folder. */
  patterns?: string[];
  /** Listed for another spelling of the row's own flag, for a value that may look like a file, or as part of a `-qw`. */
  plain?: string[];
}

type Role = keyof FlagTable;

/** A flag with its value, or any other word. */
export interface Argument {
  /** The flag's first spelling in the table, or as it is given. Empty for any other word. */
  name: string;
  value: string | undefined;
  roles: Role[];
  words: string[];
}

interface Meaning {
  name: string;
  hasValue: boolean;
  roles: Role[];
}

/** For every row, unless it lists the same spelling. */
const COMMON: FlagTable = {
  fixing: ['--fix', '--fix-type=', '--write', '--write-changes'],
  // A tool's own cache is written to the work tree, and may pass a file whose imports have changed.
  dropped: ['--cache', '--cache-file=', '--cache-location=', '--cache-strategy='],
  refused: ['--help', '--version', '--watch'],
};

/** What follows a `--` is left as it is. */
export function readArguments(table: FlagTable | undefined, args: string[]): Argument[] {
  const meanings = new Map([...meaningsOf(COMMON), ...meaningsOf(table ?? {})]);
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const words = args.slice(0, end).flatMap((word) => separated(word, meanings));
  const found: Argument[] = [];
  for (let at = 0; at < words.length; at++) {
    const [word = '', next] = words.slice(at, at + 2);
    const [, spelling = word, attached] = /^(-[^=]+)=(.*)/s.exec(word) ?? [];
    const meaning = isFlag(word) || at === 0 ? meanings.get(spelling) : undefined;
    const takesNext = meaning?.hasValue && attached === undefined && next !== undefined && !isFlag(next);
    found.push({
      name: meaning?.name ?? (isFlag(word) ? spelling : ''),
      value: takesNext ? next : attached,
      roles: meaning?.roles ?? [],
      words: takesNext ? [word, next] : [word],
    });
    if (takesNext) at++;
  }
  return [...found, ...args.slice(end).map((word) => ({ name: '', value: undefined, roles: [], words: [word] }))];
}

/** Not `-`, `--` or a negative number. */
export function isFlag(word: string): boolean {
  return /^--?[a-z]/i.test(word);
}

function meaningsOf(table: FlagTable): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>();
  for (const [role, entries] of Object.entries(table) as [Role, string[]][]) {
    for (const entry of entries) {
      const spellings = entry.replace(/=$/, '').split(' ');
      const [name = ''] = spellings;
      const roles = [...(meanings.get(name)?.roles ?? []), role];
      for (const spelling of spellings) meanings.set(spelling, { name, hasValue: entry.endsWith('='), roles });
    }
  }
  return meanings;
}

/** `-lw` as `-l -w`, and `-Iwords` as `-I words`. A word stays whole unless the table has each of its letters. */
function separated(word: string, meanings: Map<string, Meaning>): string[] {
  if (!/^-[a-z][^=]/i.test(word) || meanings.has(word.replace(/=.*/s, ''))) return [word];
  const parts: string[] = [];
  for (let at = 1; at < word.length; at++) {
    const [flag, rest] = [`-${word[at]}`, word.slice(at + 1)];
    const meaning = meanings.get(flag);
    if (!meaning || (meaning.hasValue && /^[-=]/.test(rest))) return [word];
    parts.push(flag);
    if (meaning.hasValue && rest) return [...parts, rest];
  }
  return parts;
}
