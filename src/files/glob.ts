// prek's globs differ from a shell's and from picomatch's: `*` and `?` also match `/`, dot files are not special,
// and matching is on bytes.

import { toByteString } from '../support/bytes.ts';
import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import { Cursor } from './regex/cursor.ts';
import { compileSearch } from './regex/search.ts';
import { PatternError } from './regex/syntax.ts';

/** What `*` and `?` stand for. */
interface Wildcards {
  any: string;
  one: string;
}

const MAX_BRACE_DEPTH = 64;
const ACROSS_FOLDERS: Wildcards = { any: '.*', one: '.' };
const WITHIN_A_NAME: Wildcards = { any: '[^/]*', one: '[^/\\x80-\\xbf][\\x80-\\xbf]*' };

/** Throws a `PatternError`. */
export function compileGlobs(globs: readonly string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  return wholeMatch(globs.map((glob) => globSource(glob, ACROSS_FOLDERS)).join('|'));
}

/** A test of prefixes in which, as in a shell, only `**` crosses folders. Throws a `PatternError`. */
export function compileFolderGlob(glob: string): (prefix: string) => boolean {
  return wholeMatch(globSource(`${glob}/`, WITHIN_A_NAME));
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

function wholeMatch(regex: string): (path: string) => boolean {
  const search = compileSearch(`\\A(?:${regex})\\Z`, { bytes: true, dotAll: true });
  return (path) => search(toByteString(path));
}

function globSource(glob: string, wildcards: Wildcards): string {
  if (/^(\*\*\/)+$/.test(glob)) return '.*';
  const cursor = new Cursor(toByteString(glob));
  const source = sequence(cursor, wildcards, 0);
  return cursor.done ? source : cursor.fail('a } has no {');
}

function sequence(cursor: Cursor, wildcards: Wildcards, depth: number): string {
  let source = cursor.take(/(?:\*\*\/)+/y) ? '(?:.*/)?' : '';
  while (!cursor.done && !cursor.peek(depth > 0 ? /[,}]/y : /\}/y)) {
    if (cursor.take(/\/(?:\*\*\/)+/y)) source += '/(?:.*/)?';
    else if (cursor.take(/\*{2,}/y)) source += '.*';
    else if (cursor.eat('*')) source += wildcards.any;
    else if (cursor.eat('?')) source += wildcards.one;
    else if (cursor.eat('{')) source += alternatives(cursor, wildcards, depth + 1);
    else if (cursor.eat('[')) source += characterClass(cursor);
    else {
      cursor.eat('\\');
      source += literal(cursor.nextCodePoint());
    }
  }
  return source;
}

function alternatives(cursor: Cursor, wildcards: Wildcards, depth: number): string {
  const start = cursor.at - 1;
  if (depth > MAX_BRACE_DEPTH) cursor.fail('braces are nested too deeply', start);
  const branches = [sequence(cursor, wildcards, depth)];
  while (cursor.eat(',')) branches.push(sequence(cursor, wildcards, depth));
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
