// What the hooks that take patterns share.
import { type RegexOptions, regexChooser, type Translation } from '../../files/regex/index.ts';
import { fromByteString } from '../../support/bytes.ts';
import { ArgumentError, checkedTranslation, type Flags, type ParsedArguments } from './flags.ts';

export interface Patterns {
  regexes: Translation[];
  multiline: boolean;
}

export const NAME_FLAGS: Flags = { 'ignore-case': { short: 'i', help: 'Ignore case' } };
export const CONTENT_FLAGS: Flags = { ...NAME_FLAGS, multiline: { short: 'm', help: 'Let a match span lines' } };

export function configurePatterns({ has, words }: ParsedArguments): Patterns {
  if (words.length === 0) throw new ArgumentError('it needs at least one pattern in `args`');
  return { regexes: words.map((word) => checkedTranslation(word, regexOptionsOf(has))), multiline: has('multiline') };
}

export function regexOptionsOf(has: ParsedArguments['has']): RegexOptions {
  return { ignoreCase: has('ignore-case'), multiline: has('multiline'), dotAll: has('multiline') };
}

/** Gives the test of whether any of the patterns matches a text. */
export function anyOf({ regexes }: Patterns): (text: string) => boolean {
  const choosers = regexes.map(regexChooser);
  return (text) => choosers.some((regexFor) => regexFor(text).test(text));
}

/** A line as these patterns see it: decoded, and without its ending. */
export function lineText(line: string): string {
  const bare = line.slice(0, line.length - endingOf(line).length);
  return /[^\0-\x7f]/.test(bare) ? fromByteString(bare) : bare;
}

export function endingOf(line: string): string {
  return line.endsWith('\r\n') ? '\r\n' : line.endsWith('\n') ? '\n' : '';
}
