import { parseArgs } from 'node:util';
import { PatternError, type RegexOptions, type Translation, translateRegex } from '../../files/regex/index.ts';
import { errorCode } from '../../support/errors.ts';

interface Flag {
  help: string;
  /** What to call the flag's value. A flag without one is a switch. */
  value?: string;
  short?: string;
  alias?: string;
}

export type Flags = Record<string, Flag>;

/** All that a fixer needs for `--check`: whoever runs it reports its rewrites, and makes none. */
export const CHECK_FLAG: Flags = { check: { help: 'Name the files that need fixing, and change none' } };

export interface ParsedArguments {
  has(flag: string): boolean;
  /** Every value that the flag was given, in order. */
  all(flag: string): string[];
  last(flag: string): string | undefined;
  words: string[];
}

/** The hook's `args` are not ones that the builtin can follow. */
export class ArgumentError extends Error {}

export function parseFlags(flags: Flags, args: string[]): ParsedArguments {
  const options = Object.fromEntries(
    Object.entries(flags).flatMap(([name, { value, short, alias }]) => {
      const option = { type: value ? ('string' as const) : ('boolean' as const), multiple: true };
      return [[name, short ? { ...option, short } : option] as const, ...(alias ? [[alias, option] as const] : [])];
    }),
  );
  try {
    // Python's argparse reads `-f=lf` as `-f lf`.
    const spelled = args.map((arg) =>
      arg.replace(/^(-[a-z])=(?=.)/, (all, flag: string) => (isValued(flags, flag) ? flag : all)),
    );
    const { values, positionals } = args.some((arg) => arg.startsWith('-'))
      ? parseArgs({ args: spelled, options, allowPositionals: true })
      : { values: NO_VALUES, positionals: args };
    const all = (flag: string): string[] =>
      [flag, flags[flag]?.alias ?? ''].flatMap((name) => values[name] ?? []).map(String);
    return { has: (flag) => all(flag).length > 0, all, last: (flag) => all(flag).at(-1), words: positionals };
  } catch (error) {
    if (!errorCode(error)?.startsWith('ERR_PARSE_ARGS')) throw error;
    throw new ArgumentError(
      (error as Error).message.replace(/\.\s[\s\S]*/, '').replace(/^./, (first) => first.toLowerCase()),
    );
  }
}

const NO_VALUES: Record<string, undefined> = {};

function isValued(flags: Flags, shortFlag: string): boolean {
  return Object.values(flags).some(({ short, value }) => value && `-${short}` === shortFlag);
}

export function checkedRegex(pattern: string, options?: RegexOptions): RegExp {
  const { source, flags } = checkedTranslation(pattern, options);
  return new RegExp(source, flags);
}

export function checkedTranslation(pattern: string, options?: RegexOptions): Translation {
  return compiled(pattern, () => translateRegex(pattern, options));
}

/** Blames the hook's `args` if the pattern is not valid. */
export function compiled<T>(pattern: string, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    throw error instanceof PatternError ? new ArgumentError(`invalid regex \`${pattern}\`: ${error.message}`) : error;
  }
}
