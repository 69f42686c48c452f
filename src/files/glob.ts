// prek's globs differ from a shell's and from picomatch's: `*` and `?` also match `/`, dot files are not special,
// and matching is on bytes.

import { toByteString } from '../support/bytes.ts';
import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import { Cursor } from './regex/cursor.ts';
import { PatternError } from './regex/syntax.ts';

/** Throws a `PatternError`. */
export function compileGlobs(globs: readonly string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const regex = new RegExp(`^(?:${globs.map(globSource).join('|')})$`, 's');
  return (path) => regex.test(toByteString(path));
}

/** For globs from the command line. Throws a `PrekError`. */
export function checkGlobOption(globs: string[]): (path: string) => boolean {
  try {
    return compileGlobs(globs);
  } catch (error) {
    throw error instanceof PatternError
      ? new PrekError(`invalid glob among ${quoteAll(globs)}: ${error.message}`)
      : error;
  }
}

function globSource(glob: string): string {
  if (/^(\*\*\/)+$/.test(glob)) return '.*';
  const cursor = new Cursor(toByteString(glob));
  const source = sequence(cursor, false);
  return cursor.done ? source : cursor.fail('a } has no {');
}

function sequence(cursor: Cursor, inBraces: boolean): string {
  let source = cursor.take(/(?:\*\*\/)+/y) ? '(?:.*/)?' : '';
  while (!cursor.done && !cursor.peek(inBraces ? /[,}]/y : /\}/y)) {
    if (cursor.take(/\/(?:\*\*\/)+/y)) source += '/(?:.*/)?';
    else if (cursor.take(/\*+/y)) source += '.*';
    else if (cursor.eat('?')) source += '.';
    else if (cursor.eat('{')) source += alternatives(cursor);
    else if (cursor.eat('[')) source += characterClass(cursor);
    else {
      cursor.eat('\\');
      source += literal(cursor.nextCodePoint());
    }
  }
  return source;
}

function alternatives(cursor: Cursor): string {
  const start = cursor.at - 1;
  const branches = [sequence(cursor, true)];
  while (cursor.eat(',')) branches.push(sequence(cursor, true));
  if (!cursor.eat('}')) cursor.fail('missing } for the {', start);
  // As in prek, an empty branch is dropped: `a{,b}` does not match `a`.
  return `(?:${branches.filter(Boolean).join('|')})`;
}

function characterClass(cursor: Cursor): string {
  const start = cursor.at - 1;
  const negation = cursor.take(/[!^]/y) ? '^' : '';
  const body = cursor.take(/([\s\S][^\]]*)\]/y)?.[1] ?? cursor.fail('missing ] for the [', start);
  const ranges = body.replace(/(.)(?:-(.))?/gs, (_, low: string, high: string = low) =>
    low > high
      ? cursor.fail('bad character range', start)
      : `${literal(low.charCodeAt(0))}-${literal(high.charCodeAt(0))}`,
  );
  return `[${negation}${ranges}]`;
}

function literal(byte: number): string {
  return `\\x${byte.toString(16).padStart(2, '0')}`;
}
