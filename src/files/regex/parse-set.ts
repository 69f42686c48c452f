// Parses everything that stands for one character: escapes and bracketed classes.
import { not, rangeSet, setOf, shorthand } from './char-set.ts';
import type { Cursor } from './cursor.ts';
import type { CharSet, Flags } from './syntax.ts';

const CONTROL_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const HEX_ESCAPE = /[xu]\{([\da-fA-F]{1,8})\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y;
const POSIX_CLASSES: Record<string, string> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\0-\x7f',
  blank: '\t ',
  cntrl: '\0-\x1f\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@[-`{-~',
  space: '\t-\r ',
  upper: 'A-Z',
  word: '0-9A-Z_a-z',
  xdigit: '0-9A-Fa-f',
};
const POSIX_CLASS = new RegExp(`\\[:(\\^?)(${Object.keys(POSIX_CLASSES).join('|')}):\\]`, 'y');

/** Reads what follows a backslash: a code point or a set. */
export function parseCharEscape(cursor: Cursor, flags: Flags): number | CharSet {
  const start = cursor.at - 1;
  const letter = cursor.take(/[dswh]/iy)?.[0];
  if (letter) return shorthand(letter, flags);

  const property = cursor.take(/([pP])(?:\{(\^?)([^}]*)\}|([A-Za-z]))/y);
  if (property) {
    const set = propertySet(property[3] ?? property[4] ?? '', flags) ?? cursor.fail('unknown Unicode property', start);
    return (property[1] === 'P') === (property[2] === '^') ? set : not(set);
  }

  const hex = cursor.take(HEX_ESCAPE);
  const octal = hex ? null : cursor.take(/[0-7]{1,3}/y);
  if (hex || octal) {
    const code = hex ? Number.parseInt(hex.slice(1).join(''), 16) : Number.parseInt(octal?.[0] ?? '', 8);
    return code <= (hex ? 0x10ffff : 0xff) ? code : cursor.fail('the escape is out of range', start);
  }

  if (cursor.peek(/N\{/y)) cursor.fail('\\N{...} is not supported (write the character itself, or \\uXXXX)', start);
  const code = cursor.nextCodePoint();
  const char = String.fromCodePoint(code);
  return CONTROL_ESCAPES[char] ?? (/[A-Za-z\d]/.test(char) ? cursor.fail(`bad escape \\${char}`, start) : code);
}

function propertySet(name: string, flags: Flags): CharSet | undefined {
  const titled = name.replace(/(^|[ _=])([a-z])/g, (_, gap: string, first: string) => gap + first.toUpperCase());
  const spellings = [name, titled.replaceAll(' ', '_')].flatMap((spelling) => [spelling, `Script=${spelling}`]);
  const known = spellings.find(isUnicodeProperty);
  if (known === undefined) return undefined;
  const isOneCase = /^(L[ult]|(Upper|Lower|Title)(case)?(_Letter)?)$/.test(known);
  return { kind: 'ranges', ranges: [], properties: [flags.ignoreCase && isOneCase ? 'LC' : known] };
}

function isUnicodeProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, 'u').unicode;
  } catch {
    return false;
  }
}

/**
 * Reads a class after its `[`. With `prekClasses`, `[:alpha:]`, `&&[...]` and `--[...]` mean what they do in prek;
 * Python reads them as literal characters, with a warning that it may stop doing so.
 */
export function parseClass(cursor: Cursor, flags: Flags, prekClasses: boolean): CharSet {
  const start = cursor.at - 1;
  const negated = cursor.eat('^');
  let sets: CharSet[] = [];
  const operatorAhead = (): RegExpExecArray | null => (prekClasses ? cursor.peek(/(&&|--)\[(?=[^\]]*\]\])/y) : null);

  while (sets.length === 0 || !cursor.eat(']')) {
    if (cursor.done) cursor.fail('unterminated character set', start);
    const posix = prekClasses ? cursor.take(POSIX_CLASS) : null;
    const operator = sets.length > 0 && !posix ? operatorAhead() : null;
    if (posix) {
      const name = flags.ignoreCase && /upper|lower/.test(posix[0]) ? 'alpha' : (posix[2] ?? '');
      const set = setOf(POSIX_CLASSES[name] ?? '');
      sets.push(posix[1] ? not(set) : set);
    } else if (operator) {
      cursor.at += operator[0].length;
      const operand = parseClass(cursor, flags, prekClasses);
      sets = [{ kind: 'all', sets: [{ kind: 'any', sets }, operator[1] === '&&' ? operand : not(operand)] }];
    } else {
      const at = cursor.at;
      const low = parseMember(cursor, flags);
      const isRange = !operatorAhead() && cursor.take(/-(?=[^\]])/y);
      const high = isRange ? parseMember(cursor, flags) : low;
      if (typeof low === 'number' && typeof high === 'number' && low <= high) sets.push(rangeSet(low, high, flags));
      else if (typeof low !== 'number' && !isRange) sets.push(low);
      else cursor.fail('bad character range', at);
    }
  }
  return negated ? not({ kind: 'any', sets }) : { kind: 'any', sets };
}

function parseMember(cursor: Cursor, flags: Flags): number | CharSet {
  return cursor.eat('\\') ? parseCharEscape(cursor, flags) : cursor.nextCodePoint();
}
