// PyYAML and ruamel.yaml ignore indentation inside quotes and brackets, and let a comment touch a closing quote.
// YAML 1.2 forbids both. Spaces that change no value turn such a text into one that a strict parser reads.

/** `count` spaces that belong before `offset`. */
export interface Padding {
  offset: number;
  count: number;
}

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'`;
const FLOW_PLAIN = String.raw`(?:[^\s,[\]{}:]|:(?![\s,[\]{}])|\s+(?=[^\s#,[\]{}:]))+`;
const FLOW_TOKEN = new RegExp(String.raw`\s+|#.*|[[\]{},:?]|[&!*][^\s,[\]{}]*|${QUOTED}|${FLOW_PLAIN}`, 'y');
const BLANK_LINES = /(?:[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n))*/y;
const INDENT = / */y;
const MARKER = /(?:---|\.\.\.)(?!\S)[ \t]*/y;
const INDICATOR = /[-?:](?!\S)[ \t]*/y;
const PROPERTIES = /(?:[&!]\S*[ \t]*)*/y;
const BLOCK_PLAIN = /(?:[^ \t\r\n:]|:(?=\S)|[ \t]+(?=[^\s#]))+/y;
const COLON = /[ \t]*:(?!\S)[ \t]*/y;
const REST_OF_LINE = /[^\r\n]*(?:\r\n?|\n)?/y;
const EMPTY_LINE = /[ \t]*(?:\r\n?|\n)/y;

export function findPaddings(source: string): Padding[] {
  return new Scanner(source).scan();
}

class Scanner {
  private readonly paddings: Padding[] = [];
  private at = 0;
  /** The column of the key or dash that owns the next node. */
  private parent = -1;

  constructor(private readonly source: string) {}

  scan(): Padding[] {
    while (this.at < this.source.length) {
      this.take(BLANK_LINES);
      const endsInScalar = this.scanLine();
      this.take(REST_OF_LINE);
      if (endsInScalar) this.skipContinuationLines();
    }
    return this.paddings;
  }

  /** Returns whether the line ends in a plain or block scalar, which may go on below. */
  private scanLine(): boolean {
    const lineStart = this.at;
    if (this.take(MARKER)) this.parent = -1;
    this.take(INDENT);
    for (;;) {
      const column = this.at - lineStart;
      if (!this.take(INDICATOR)) {
        this.take(PROPERTIES);
        const first = this.source[this.at];
        if (first === undefined || '#%\r\n'.includes(first)) return false;
        if ('|>'.includes(first)) return true;
        const isFlow = `"'[{`.includes(first);
        if (isFlow) this.scanFlowNode();
        else this.take(BLOCK_PLAIN);
        if (!this.take(COLON)) return !isFlow;
      }
      this.parent = column;
    }
  }

  private scanFlowNode(): void {
    let depth = 0;
    do {
      const start = this.at;
      const token = this.take(FLOW_TOKEN);
      if (!token) return;
      if (token === '[' || token === '{') depth++;
      if (token === ']' || token === '}') depth--;
      for (const { index, 0: match } of token.matchAll(/(?:\r\n?|\n) */g)) {
        const offset = start + index + match.replace(/ +$/, '').length;
        const count = this.parent + 1 - (start + index + match.length - offset);
        if (count > 0 && !this.sees(MARKER, offset)) this.paddings.push({ offset, count });
      }
      if (this.source[this.at] === '#' && /\S$/.test(token)) this.paddings.push({ offset: this.at, count: 1 });
    } while (depth > 0);
  }

  private skipContinuationLines(): void {
    while (this.at < this.source.length && !this.sees(MARKER, this.at)) {
      const indent = this.sees(INDENT, this.at)?.length ?? 0;
      if (indent <= this.parent && !this.sees(EMPTY_LINE, this.at)) return;
      this.take(REST_OF_LINE);
    }
  }

  private sees(pattern: RegExp, offset: number): string | undefined {
    pattern.lastIndex = offset;
    return pattern.exec(this.source)?.[0];
  }

  private take(pattern: RegExp): string | undefined {
    const match = this.sees(pattern, this.at);
    this.at += match?.length ?? 0;
    return match;
  }
}
