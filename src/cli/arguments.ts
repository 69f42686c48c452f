// prek's command line has forms that clipanion's lacks: flags before the command, no command at all, `-Cdir`,
// and `--files a b c`. This file rewrites them.
import { readFileSync } from 'node:fs';
import { decodeBytes } from '../support/bytes.ts';

/** Joins the values of a many-valued flag into one word. No argument can contain it. */
export const VALUE_SEPARATOR = '\0';

const MANY_VALUED = ['--files'];
/** Bare in prek, and followed by 0 or 1 in pre-commit. */
const MAY_TAKE_BIT = ['--is-squash-merge'];

export interface Grammar {
  /** The words of each command, such as `['util', 'identify']`. */
  paths: string[][];
  /** Whether the flag takes a value, in the given command or, with none given, in the default one. */
  takesValue(flag: string, path: string[]): boolean;
}

export interface Invocation {
  /** The command's words, perhaps incomplete. Empty if none was named. */
  path: string[];
  rest: string[];
}

export function normalizeArguments(args: string[], { paths, takesValue }: Grammar): Invocation {
  const path: string[] = [];
  const rest: string[] = [];
  const pending = args.toReversed();
  let pathIsOpen = true;

  for (let arg = pending.pop(); arg !== undefined; arg = pending.pop()) {
    if (arg === '--') return { path, rest: [...rest, arg, ...pending.reverse()] };
    if (!isFlag(arg)) {
      const longer = [...path, arg];
      pathIsOpen &&= paths.some((known) => longer.every((word, i) => known[i] === word));
      (pathIsOpen ? path : rest).push(arg);
      continue;
    }
    const [, flag = arg, attached] = /^(--[^=]+)=(.*)$/s.exec(arg) ?? /^(-[^-])(.+)$/s.exec(arg) ?? [];
    if (MANY_VALUED.includes(flag) && takesValue(flag, path)) {
      const values = attached === undefined ? [] : [attached];
      while (pending.length > 0 && !isFlag(pending.at(-1) ?? '')) values.push(pending.pop() ?? '');
      if (values.length > 0) rest.push(`${flag}=${values.join(VALUE_SEPARATOR)}`);
    } else if (MAY_TAKE_BIT.includes(arg) && /^[01]$/.test(pending.at(-1) ?? '')) {
      rest.push(`${arg}=${pending.pop()}`);
    } else if (takesValue(flag, path)) {
      const given = flag.startsWith('--') ? attached : attached?.replace(/^=/, '');
      const value = given ?? (isFlag(pending.at(-1) ?? '-x') ? undefined : pending.pop());
      rest.push(value === undefined ? flag : `${flag}=${value}`);
    } else if (attached !== undefined && !flag.startsWith('--')) {
      rest.push(flag);
      pending.push(`-${attached}`);
    } else {
      rest.push(arg);
    }
  }
  return { path, rest };
}

export function isFlag(arg: string): boolean {
  return arg.startsWith('-') && arg !== '-';
}

/** Node replaces bytes that are not UTF-8. Linux still has the originals. */
export function withOriginalBytes(args: string[]): string[] {
  if (process.platform !== 'linux' || !args.some((arg) => arg.includes('\ufffd'))) return args;
  return decodeBytes(readFileSync('/proc/self/cmdline'))
    .split('\0')
    .slice(-args.length - 1, -1);
}
