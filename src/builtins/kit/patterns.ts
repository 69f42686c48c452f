// What the four deny- and require- hooks share.
import { finds } from '../../files/regex/index.ts';
import { fromByteString } from '../../support/bytes.ts';
import { ArgumentError, checkedRegex, type Flags, type ParsedArguments } from './flags.ts';

export interface Patterns {
  regexes: RegExp[];
  multiline: boolean;
}

export const NAME_FLAGS: Flags = { 'ignore-case': { short: 'i', help: 'Ignore case' } };
export const CONTENT_FLAGS: Flags = { ...NAME_FLAGS, multiline: { short: 'm', help: 'Search each file as a whole' } };

export function configurePatterns({ has, words }: ParsedArguments): Patterns {
  if (words.length === 0) throw new ArgumentError('it needs at least one pattern in `args`');
  const multiline = has('multiline');
  return {
    regexes: words.map((word) => checkedRegex(word, { ignoreCase: has('ignore-case'), multiline, dotAll: multiline })),
    multiline,
  };
}

export function matchesAny({ regexes }: Patterns, text: string): boolean {
  return regexes.some((regex) => finds(regex, text));
}

/** A line as these patterns see it: decoded, and without its ending. */
export function lineText(line: string): string {
  const bare = line.slice(0, line.endsWith('\r\n') ? -2 : line.endsWith('\n') ? -1 : undefined);
  return /[^\0-\x7f]/.test(bare) ? fromByteString(bare) : bare;
}
