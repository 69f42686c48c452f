import { EVERYTHING, not, rangeSet, setOf, setSource, shorthand } from './char-set.ts';
import { Cursor } from './cursor.ts';
import { parseCharEscape, parseClass } from './parse-set.ts';
import type { CharSet, Flags, Node } from './syntax.ts';

const MAX_GROUP_DEPTH = 200;
const FLAG_LETTERS = { i: 'ignoreCase', m: 'multiline', s: 'dotAll', x: 'verbose', U: 'ungreedy' } as const;
const QUANTIFIER = /[*+?]|\{(?:(\d+)|(\d*),(\d*))\}/y;
const EMPTY: Node = { kind: 'sequence', items: [] };
/** `\K` moves the start of the match, and `\G` is where the last match ended. These serve only a single search. */
export const MATCH_START: Node = { kind: 'sequence', items: [] };
export const LAST_MATCH_END: Node = { kind: 'assertion', source: '^' };

/** Parses Python's regex syntax, and the additions that prek's engine has. */
export function parseRegex(pattern: string, flags: Flags, prekClasses: boolean): Node {
  const cursor = new Cursor(pattern);
  const parser = new Parser(cursor, prekClasses);
  const tree = parser.choice({ ...flags });
  if (!cursor.done) cursor.fail('unbalanced parenthesis');
  if (parser.highestTestedGroup > parser.groupCount) cursor.fail('a condition names a group that does not exist');
  return tree;
}

class Parser {
  groupCount = 0;
  highestTestedGroup = 0;
  private depth = 0;
  private readonly names = new Map<string, number>();
  private readonly closedGroups = new Set<number>();

  constructor(
    private readonly cursor: Cursor,
    private readonly prekClasses: boolean,
  ) {}

  /** `flags` belongs to the enclosing group: `(?i)` changes it in place, for the rest of that group. */
  choice(flags: Flags): Node {
    const first = this.sequence(flags);
    const items = [first];
    while (this.cursor.eat('|')) items.push(this.sequence(flags));
    return items.length === 1 ? first : { kind: 'choice', items };
  }

  private sequence(flags: Flags): Node {
    const items: Node[] = [];
    for (;;) {
      this.skipFiller(flags);
      if (this.cursor.done || this.cursor.peek(/[|)]/y)) return { kind: 'sequence', items };
      const inlineFlags = this.cursor.take(/\(\?([aiLmsuxU]*)(?:-([imsxuU]+))?\)(?<!\?\))/y);
      if (inlineFlags) applyFlags(flags, inlineFlags);
      else items.push(this.quantified(this.atom(flags), flags));
    }
  }

  private skipFiller(flags: Flags): void {
    while (
      this.cursor.take(/\(\?#(?:\\[\s\S]|[^\\)])*\)/y) ||
      (flags.verbose && this.cursor.take(/[ \t-\r]+|#[^\n]*/y))
    );
  }

  private quantified(body: Node, flags: Flags): Node {
    const { cursor } = this;
    this.skipFiller(flags);
    const at = cursor.at;
    const match = cursor.take(QUANTIFIER);
    if (!match) return body;
    if (body.kind === 'assertion') cursor.fail('nothing to repeat', at);
    const [symbol, exact, low, high] = match;
    const min = Number(exact ?? low ?? symbol === '+');
    const max = symbol === '?' ? 1 : Number(exact ?? (high || Number.POSITIVE_INFINITY));
    if (min > max) cursor.fail('the least repeat count is above the greatest', at);
    if (Math.max(min, Number.isFinite(max) ? max : 0) >= 2 ** 31) cursor.fail('the repeat count is too large', at);
    if (cursor.eat('+')) return { kind: 'atomic', body: { kind: 'repeat', min, max, lazy: false, body } };
    return { kind: 'repeat', min, max, lazy: cursor.eat('?') !== flags.ungreedy, body };
  }

  private atom(flags: Flags): Node {
    const { cursor } = this;
    if (cursor.peek(QUANTIFIER)) cursor.fail('nothing to repeat');
    if (cursor.eat('(')) return this.group(flags);
    if (cursor.eat('\\')) return this.escape(flags);
    if (cursor.eat('[')) return oneOf(parseClass(cursor, flags, this.prekClasses));
    if (cursor.eat('.')) return oneOf(flags.dotAll ? EVERYTHING : not(setOf('\n')));
    if (cursor.eat('^')) return assertion(flags.multiline ? '(?<![^\\n])' : '^');
    if (cursor.eat('$')) return assertion(flags.multiline ? '(?![^\\n])' : '(?=\\n?$)');
    const code = cursor.nextCodePoint();
    return oneOf(rangeSet(code, code, flags));
  }

  private escape(flags: Flags): Node {
    const { cursor } = this;
    if (cursor.eat('A')) return assertion('^');
    if (cursor.eat('G')) return LAST_MATCH_END;
    if (cursor.take(/[Zz]/y)) return assertion('$');
    if (cursor.eat('K')) return MATCH_START;
    if (cursor.eat('R')) return parseRegex('(?>\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])', flags, false);
    const boundary = cursor.take(/[bB]/y)?.[0];
    if (boundary) return assertion(flags.ascii ? `\\${boundary}` : unicodeBoundary(boundary === 'b'));
    const reference = cursor.take(/k<([^>]*)>|(?![0-7]{3})([1-9]\d?)/y);
    if (reference) return this.reference(reference[1] ?? reference[2] ?? '', flags);
    const char = parseCharEscape(cursor, flags);
    return oneOf(typeof char === 'number' ? rangeSet(char, char, flags) : char);
  }

  private reference(name: string, flags: Flags): Node {
    const group = this.groupNumber(name);
    if (!this.closedGroups.has(group)) this.cursor.fail(`group ${name} is unknown or still open`);
    return { kind: 'reference', group, ignoreCase: flags.ignoreCase };
  }

  private groupNumber(name: string): number {
    return /^[1-9]\d*$/.test(name) ? Number(name) : (this.names.get(name) ?? this.cursor.fail(`unknown group ${name}`));
  }

  private group(outer: Flags): Node {
    const start = this.cursor.at - 1;
    if (++this.depth > MAX_GROUP_DEPTH) this.cursor.fail('groups are nested too deeply');
    const node = this.groupBody({ ...outer });
    this.depth--;
    return this.cursor.eat(')') ? node : this.cursor.fail('missing ) for the group', start);
  }

  private groupBody(flags: Flags): Node {
    const { cursor } = this;
    if (!cursor.eat('?')) return this.capture(flags);
    if (cursor.eat('>')) return { kind: 'atomic', body: this.choice(flags) };

    const look = cursor.take(/(<?)([=!])/y);
    if (look) return { kind: 'look', behind: look[1] === '<', negated: look[2] === '!', body: this.choice(flags) };

    // The peek spares most patterns the compiling of two large Unicode classes.
    const named = cursor.peek(/P?<|'/y) && cursor.take(/P?<([\p{ID_Start}_]\p{ID_Continue}*)>|'(\w+)'/uy);
    if (named) return this.capture(flags, named[1] ?? named[2]);

    const reference = cursor.take(/P=([^)]*)/y);
    if (reference) return this.reference(reference[1] ?? '', flags);

    const condition = cursor.take(/\(<?([^)>]*)>?\)/y);
    if (condition) {
      const group = this.groupNumber(condition[1] ?? '');
      this.highestTestedGroup = Math.max(this.highestTestedGroup, group);
      const yes = this.sequence(flags);
      return { kind: 'conditional', group, yes, no: cursor.eat('|') ? this.sequence(flags) : EMPTY };
    }

    applyFlags(flags, cursor.take(/([aiLmsuxU]*)(?:-([imsxuU]+))?:/y) ?? cursor.fail('unknown kind of group'));
    return this.choice(flags);
  }

  private capture(flags: Flags, name?: string): Node {
    const group = ++this.groupCount;
    if (name !== undefined) {
      if (this.names.has(name)) this.cursor.fail(`the group name ${name} is used twice`);
      this.names.set(name, group);
    }
    const body = this.choice(flags);
    this.closedGroups.add(group);
    return { kind: 'capture', group, name, body };
  }
}

function applyFlags(flags: Flags, [, on = '', off = '']: RegExpExecArray): void {
  for (const [letter, name] of Object.entries(FLAG_LETTERS)) {
    if (on.includes(letter) || off.includes(letter)) flags[name] = !off.includes(letter);
  }
  if (on.includes('u')) flags.ascii = false;
  if (/[aL]/.test(on) || off.includes('u')) flags.ascii = true;
}

export function unicodeBoundary(wanted: boolean): string {
  const word = setSource(shorthand('w', { ascii: false }));
  const [afterWord, afterOther] = wanted ? ['!', '='] : ['=', '!'];
  return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
}

function oneOf(set: CharSet): Node {
  return { kind: 'set', set };
}

function assertion(source: string): Node {
  return { kind: 'assertion', source };
}
