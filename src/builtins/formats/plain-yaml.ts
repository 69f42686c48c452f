// Most YAML has one key or item on each line, and no anchors or tags. One regex for each line can vouch for such a file
// in a fraction of the time that the parser takes to warm up. Whatever it does not know is left to the parser.
import { implicitType, scalarIdentity } from './yaml-scalars.ts';

const MAX_DEPTH = 100;
const MAX_KEY_LENGTH = 200;
/** Keeps the regex's own stack small. */
const MAX_LINE_LENGTH = 10_000;
/** Tabs, control characters, and whatever some parser takes for a line break. */
const DOUBTFUL = /[\0-\t\v\f\x0e-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|\r(?!\n)/;

const QUOTED = String.raw`"[^"\\\n]*(?:\\["\\/nrt][^"\\\n]*)*"|'[^'\n]*(?:''[^'\n]*)*'`;
const PLAIN_REST = String.raw`[^\s:]*(?:(?::(?=\S)| +(?=[^\s#:]))[^\s:]*)*`;
const PLAIN = String.raw`(?:[\w/$(^~.+\\\xa1-\u167f\u3001-\ufdff]|-(?=\S))${PLAIN_REST}`;
/** Only keys that are equal to no other spelling, letter case and quotes aside. */
const KEY = String.raw`([A-Za-z_/$]${PLAIN_REST}|[1-9]\d+)|"([^"\\\n]*)"|'([^'\n]*)'`;
const WORD = String.raw`-{0,2}[A-Za-z/][\w./=+@-]*`;
const ITEM = String.raw`(?:${QUOTED}|${WORD}|\d+(?:\.\d+)*)`;
const BRACKETS = String.raw`\[ *(?:${ITEM}(?:, *${ITEM})* *)?\]|\{ *(?:${WORD}: +${ITEM} *)?\}`;
const END = String.raw`(?: +#.*| *)(?:\r?\n|$)`;

/** Its groups: 1 indentation, 2 dashes, 3 to 5 the key, and the value: 6 plain, 7 a block's header, 8 any other. */
const ENTRY = new RegExp(
  String.raw`( *)((?:- +)*)(?:(?:${KEY}):(?: +(?=[^\s#])|(?!\S)))?(?:(${PLAIN})|([|>][-+]?)|(${QUOTED}|${BRACKETS}))?${END}`,
  'y',
);
const EMPTY_LINE = / *(?:#.*)?(?:\r?\n|$)/y;
const DOCUMENT_START = new RegExp(`---${END}`, 'y');
const INDENT = / */y;

/** True only for a text that `checkYamlText` would pass. False says nothing. */
export function isPlainYaml(text: string, manyDocuments: boolean): boolean {
  if (DOUBTFUL.test(text)) return false;
  let outline: Outline | undefined;
  for (let at = 0; at < text.length; ) {
    const nextLine = lineAfter(text, at);
    if (nextLine - at > MAX_LINE_LENGTH) return false;
    if (matchAt(EMPTY_LINE, text, at)) at = nextLine;
    else if (text.startsWith('---', at)) {
      if (!matchAt(DOCUMENT_START, text, at) || (outline && !manyDocuments)) return false;
      outline = new Outline();
      at = nextLine;
    } else {
      const entry = matchAt(ENTRY, text, at);
      outline ??= new Outline();
      if (!entry || !outline.takeEntry(entry)) return false;
      at = entry[7] ? endOfBlockScalar(text, nextLine, outline.column) : nextLine;
      if (at < 0) return false;
    }
  }
  return true;
}

interface Collection {
  column: number;
  /** Undefined for a list. */
  keys: Set<string> | undefined;
}

/** The collections that are open in a document. Each method says whether what it is given fits there. */
class Outline {
  private readonly open: Collection[] = [];
  private awaitsValue = true;

  get column(): number {
    return this.open.at(-1)?.column ?? -1;
  }

  takeEntry(entry: RegExpExecArray): boolean {
    const indent = (entry[1] as string).length;
    const dashes = entry[2] as string;
    const key = entry[3] ?? entry[4] ?? entry[5];
    const plain = entry[6];
    if (dashes === '' && key === undefined) return false;
    for (let at = dashes.indexOf('-'); at >= 0; at = dashes.indexOf('-', at + 1))
      if (!this.enter(indent + at, true)) return false;
    if (key !== undefined && !this.takeKey(indent + dashes.length, key)) return false;
    this.awaitsValue = (plain ?? entry[7] ?? entry[8]) === undefined;
    return plain === undefined || !/^[-+.\d]/.test(plain) || scalarIdentity(implicitType(plain), plain) !== undefined;
  }

  private takeKey(column: number, key: string): boolean {
    const keys = this.enter(column, false)?.keys;
    return keys !== undefined && key.length <= MAX_KEY_LENGTH && keys.size < keys.add(key.toLowerCase()).size;
  }

  private enter(column: number, isList: boolean): Collection | undefined {
    const { open, awaitsValue } = this;
    this.awaitsValue = true;
    // A list may stand in the column of its key.
    if (awaitsValue && (column > this.column || (column === this.column && isList && open.at(-1)?.keys))) {
      open.push({ column, keys: isList ? undefined : new Set() });
      return open.length > MAX_DEPTH ? undefined : open.at(-1);
    }
    while (this.column > column) open.pop();
    if (!isList && this.column === column && !open.at(-1)?.keys) open.pop();
    return this.column === column && isList === !open.at(-1)?.keys ? open.at(-1) : undefined;
  }
}

/** Negative unless the first line sets the indentation. */
function endOfBlockScalar(text: string, start: number, parentColumn: number): number {
  let first: number | undefined;
  for (let at = start; at < text.length; at = lineAfter(text, at)) {
    const indent = matchAt(INDENT, text, at)?.[0].length ?? 0;
    const isBlank = '\r\n'.includes(text.charAt(at + indent));
    if (first === undefined && (isBlank || indent <= parentColumn)) return -1;
    first ??= indent;
    if (indent < first && !isBlank) return at;
  }
  return text.length;
}

function lineAfter(text: string, at: number): number {
  return text.indexOf('\n', at) + 1 || text.length;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
