// JSON.parse cannot stand in for Python's parser: it refuses NaN, rounds numbers, reorders numeric keys and hides
// repeated ones.
import { TextError } from '../../support/errors.ts';
import { MAX_NESTING } from '../kit/syntax-check.ts';

export type Json = string | Json[] | JsonObject | JsonLiteral;

export interface JsonObject {
  members: [key: string, value: Json][];
}

/** A number, `true`, `false` or `null`, as written. */
interface JsonLiteral {
  literal: string;
}

export interface JsonDialect {
  /** `NaN`, `Infinity` and `-Infinity`. */
  nonFinite?: boolean;
  comments?: boolean;
  trailingCommas?: boolean;
  repeatedKeys?: boolean;
}

const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|(NaN|-?Infinity)/y;
const UNESCAPED = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const LINE_COMMENT = /\/\/[^\n]*/y;
/** Python refuses to convert a longer integer. */
const MAX_INTEGER_DIGITS = 4300;

/** Throws a `TextError`. Undefined for a text of nothing but comments, where those are allowed. */
export function parseJson(text: string, dialect: JsonDialect): Json | undefined {
  return new JsonParser(text, dialect).document();
}

class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: JsonDialect,
  ) {}

  document(): Json | undefined {
    if (this.next() === undefined && this.dialect.comments) return undefined;
    const value = this.value(0);
    return this.next() === undefined ? value : this.fail('text follows the value');
  }

  private value(depth: number): Json {
    const first = this.next();
    if (first === '"') return this.string();
    if (first !== '{' && first !== '[') return this.literal();
    if (depth === MAX_NESTING) this.fail(`nested more than ${MAX_NESTING} levels deep`);
    this.at++;
    return first === '{' ? this.object(depth + 1) : this.array(depth + 1);
  }

  private array(depth: number): Json[] {
    const items: Json[] = [];
    while (this.hasItem(']', items.length)) items.push(this.value(depth));
    return items;
  }

  private object(depth: number): JsonObject {
    const members: JsonObject['members'] = [];
    const keys = new Set<string>();
    while (this.hasItem('}', members.length)) {
      if (this.next() !== '"') this.fail('expected a key in double quotes');
      const keyAt = this.at;
      const key = this.string();
      if (keys.has(key) && !this.dialect.repeatedKeys) this.fail(`duplicate key \`${key.slice(0, 80)}\``, keyAt);
      keys.add(key);
      if (this.next() !== ':') this.fail('expected `:`');
      this.at++;
      members.push([key, this.value(depth)]);
    }
    return { members };
  }

  /** Moves past the comma before the next item, or past the closing bracket. */
  private hasItem(closer: string, count: number): boolean {
    if (count > 0 && this.next() !== closer) {
      if (this.text[this.at] !== ',') this.fail(`expected \`,\` or \`${closer}\``);
      const commaAt = this.at++;
      if (this.next() === closer && !this.dialect.trailingCommas) this.fail('trailing comma', commaAt);
    }
    if (this.next() !== closer) return true;
    this.at++;
    return false;
  }

  private string(): string {
    const start = this.at++;
    let hasEscapes = false;
    for (this.skip(UNESCAPED); this.text[this.at] !== '"'; this.skip(UNESCAPED)) {
      if (this.at === this.text.length) this.fail('unterminated string', start);
      if (!this.skip(ESCAPE))
        this.fail(this.text[this.at] === '\\' ? 'invalid escape' : 'control character in a string');
      hasEscapes = true;
    }
    this.at++;
    return hasEscapes ? JSON.parse(this.text.slice(start, this.at)) : this.text.slice(start + 1, this.at - 1);
  }

  private literal(): JsonLiteral {
    LITERAL.lastIndex = this.at;
    const [literal, nonFinite] = LITERAL.exec(this.text) ?? [];
    if (literal === undefined || (nonFinite && !this.dialect.nonFinite)) this.fail('expected a value');
    if (literal.length > MAX_INTEGER_DIGITS && /^-?\d{4301,}$/.test(literal))
      this.fail('the integer has too many digits');
    this.at += literal.length;
    return { literal };
  }

  /** Moves to the next character that matters, and returns it. */
  private next(): string | undefined {
    for (;;) {
      const char = this.text[this.at];
      if (char === ' ' || char === '\n' || char === '\t' || char === '\r') this.at++;
      else if (char !== '/' || !this.dialect.comments || !this.skipComment()) return char;
    }
  }

  private skipComment(): boolean {
    if (!this.text.startsWith('/*', this.at)) return this.skip(LINE_COMMENT);
    const end = this.text.indexOf('*/', this.at + 2);
    if (end < 0) this.fail('unterminated comment');
    this.at = end + 2;
    return true;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private fail(message: string, at: number = this.at): never {
    throw new TextError(message, at);
  }
}
