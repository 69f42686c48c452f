// Where PyYAML and ruamel.yaml part from YAML 1.2. They ignore indentation inside quotes and brackets, let a comment
// touch a closing quote, and take a lone `-` in brackets for text; insertions that change no value let a strict
// parser read all that. In return they refuse some tabs, and some empty keys.

export interface Insertion {
  offset: number;
  text: string;
}

export interface Departures {
  /** In order of offset. */
  insertions: Insertion[];
  /** The first tab that stands where those parsers take only spaces. */
  strayTab: number | undefined;
  /** The first `:` in brackets that has neither a key nor a `?` before it. */
  keylessColon: number | undefined;
}

const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'`;
const FLOW_PLAIN = String.raw`(?:[^\s,[\]{}:]|:(?![\s,[\]{}])|\s+(?=[^\s#,[\]{}:]))+`;
const FLOW_TOKEN = new RegExp(String.raw`\s+|#.*|[[\]{},:?]|[&!*][^\s,[\]{}]*|${QUOTED}|${FLOW_PLAIN}`, 'y');
const DIRECTIVE = /%/y;
const BLANK_LINE = /[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n)/y;
const BLANK_LINES = new RegExp(`(?:${BLANK_LINE.source})*`, 'y');
const INDENT = / */y;
const LEADING_SPACE = /[ \t]*/y;
const MARKER = /(?:---|\.\.\.)(?!\S)[ \t]*/y;
const INDICATOR = /[-?:](?!\S)[ \t]*/y;
const PROPERTIES = /(?:[&!]\S*[ \t]*)*/y;
const BLOCK_PLAIN = /(?:[^ \t\r\n:]|:(?=\S)|[ \t]+(?=[^\s#]))+/y;
const COLON = /[ \t]*:(?!\S)[ \t]*/y;
const REST_OF_LINE = /[^\r\n]*(?:\r\n?|\n)?/y;
const LINE_END = /[\r\n]/y;

export function findDepartures(source: string): Departures {
  return new Scanner(source).scan();
}

class Scanner {
  private readonly insertions: Insertion[] = [];
  private strayTab: number | undefined;
  private keylessColon: number | undefined;
  private at = 0;
  /** The column of the key or dash that owns the next node. */
  private parent = -1;

  constructor(private readonly source: string) {}

  scan(): Departures {
    while (this.at < this.source.length) {
      this.noteTab(/^ *\t/m, this.take(BLANK_LINES));
      const isDirective = this.sees(DIRECTIVE, this.at);
      const endsInScalar = this.scanLine();
      this.take(REST_OF_LINE);
      // libyaml expects no key on the line after a directive, so there it takes a tab for space.
      if (isDirective) this.take(BLANK_LINE);
      if (endsInScalar) this.skipContinuationLines();
    }
    return { insertions: this.insertions, strayTab: this.strayTab, keylessColon: this.keylessColon };
  }

  /** Returns whether the line ends in a plain or block scalar, which may go on below. */
  private scanLine(): boolean {
    const lineStart = this.at;
    if (this.take(MARKER)) this.parent = -1;
    this.noteTab(/\t/, this.take(LEADING_SPACE));
    if (/[|>]/.test(this.source.charAt(this.at))) this.indentPastParent(lineStart, this.at - lineStart);
    for (;;) {
      const column = this.at - lineStart;
      const indicator = this.take(INDICATOR);
      this.noteTab(/^[-?] *\t/, indicator);
      if (!indicator) {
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
    let startsEntry = false;
    do {
      const start = this.at;
      const token = this.take(FLOW_TOKEN);
      if (!token) return;
      if (token === ':' && startsEntry) this.keylessColon ??= start;
      if (!/^[\s#]/.test(token)) startsEntry = '[{,'.includes(token);
      if (token === '[' || token === '{') depth++;
      if (token === ']' || token === '}') depth--;
      for (const { index, 0: match } of token.matchAll(/(?:\r\n?|\n) */g)) {
        const offset = start + index + match.replace(/ +$/, '').length;
        if (!this.sees(MARKER, offset)) this.indentPastParent(offset, start + index + match.length - offset);
      }
      if (token === '-' && /[,\]}]/.test(this.source.charAt(this.at))) {
        this.insertions.push({ offset: start, text: '"' }, { offset: this.at, text: '"' });
      }
      if (this.source[this.at] === '#' && /\S$/.test(token)) this.insertions.push({ offset: this.at, text: ' ' });
    } while (depth > 0);
  }

  private skipContinuationLines(): void {
    while (this.at < this.source.length && !this.sees(MARKER, this.at)) {
      const indent = this.sees(INDENT, this.at)?.length ?? 0;
      if (indent <= this.parent && !this.sees(LINE_END, this.at + indent)) return;
      this.take(REST_OF_LINE);
    }
  }

  private indentPastParent(offset: number, indent: number): void {
    if (indent <= this.parent) this.insertions.push({ offset, text: ' '.repeat(this.parent + 1 - indent) });
  }

  /** `taken` is the text just behind the cursor; `pattern` ends at the tab. */
  private noteTab(pattern: RegExp, taken = ''): void {
    const match = pattern.exec(taken);
    if (match) this.strayTab ??= this.at - taken.length + match.index + match[0].length - 1;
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
