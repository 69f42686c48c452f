import { PatternError } from './syntax.ts';

/** A position in the text of a pattern. */
export class Cursor {
  at = 0;

  constructor(readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** `pattern` must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  eat(literal: string): boolean {
    const found = this.text.startsWith(literal, this.at);
    if (found) this.at += literal.length;
    return found;
  }

  nextCodePoint(): number {
    const code = this.text.codePointAt(this.at) ?? this.fail('the pattern ends too early');
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  fail(reason: string, at: number = this.at): never {
    throw new PatternError(`${reason} at position ${at}`);
  }
}
