import type { CharSet, Flags, Range } from './syntax.ts';

/** Reads `a-z_` style notation, without escapes. */
export function setOf(notation: string): CharSet {
  const ranges = [...notation.matchAll(/(.)(?:-(.))?/gs)].map(
    ([, low = '', high = low]): Range => [low.charCodeAt(0), high.charCodeAt(0)],
  );
  return { kind: 'ranges', ranges };
}

export function not(set: CharSet): CharSet {
  return set.kind === 'not' ? set.set : { kind: 'not', set };
}

export const EVERYTHING: CharSet = not(setOf(''));

const UNICODE_SPACE = '\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000';

/** The set behind `\d`, `\s`, `\w` or `\h`, or its complement for a capital letter. */
export function shorthand(letter: string, { ascii }: Pick<Flags, 'ascii'>): CharSet {
  const lower = letter.toLowerCase();
  if (letter !== lower) return not(shorthand(lower, { ascii }));
  if (letter === 'h') return setOf('0-9A-Fa-f');
  if (letter === 's') return setOf(ascii ? '\t-\r ' : UNICODE_SPACE);
  if (ascii) return setOf(letter === 'd' ? '0-9' : '0-9A-Z_a-z');
  return letter === 'd'
    ? { kind: 'ranges', ranges: [], properties: ['Nd'] }
    : { kind: 'ranges', ranges: [[0x5f, 0x5f]], properties: ['L', 'N'] };
}

/** The characters of a range, with their other cases where the flags ask for them. */
export function rangeSet(low: number, high: number, flags: Flags): CharSet {
  const ranges: Range[] = [[low, high]];
  if (flags.ignoreCase) {
    const families = flags.ascii ? ASCII_FAMILIES : high < 0x80 ? LATIN_FAMILIES : unicodeFamilies();
    const inside = (code: number): boolean => code >= low && code <= high;
    for (const family of families) {
      if (family.some(inside))
        ranges.push(...family.filter((code) => !inside(code)).map((code): Range => [code, code]));
    }
  }
  return { kind: 'ranges', ranges };
}

// A family is a group of characters that differ only by case. Node 20 has no scoped `i` flag, so they are spelled out.
const ASCII_FAMILIES = Array.from({ length: 26 }, (_, i) => [0x41 + i, 0x61 + i]);
const EXOTIC_CASES: Record<number, number[]> = { 73: [0x130, 0x131], 75: [0x212a], 83: [0x17f] };
const LATIN_FAMILIES = ASCII_FAMILIES.map((family) => [...family, ...(EXOTIC_CASES[family[0] ?? 0] ?? [])]);
const LAST_CASED_CHARACTER = 0x1e943;
let allFamilies: number[][] | undefined;

function unicodeFamilies(): number[][] {
  if (allFamilies) return allFamilies;
  const byUpperCase = new Map<string, number[]>();
  for (let code = 0; code <= LAST_CASED_CHARACTER; code++) {
    const char = String.fromCodePoint(code);
    if (!/\p{Changes_When_Casemapped}/u.test(char)) continue;
    const key = code === 0x130 ? 'I' : char.toLowerCase().toUpperCase();
    byUpperCase.set(key, [...(byUpperCase.get(key) ?? []), code]);
  }
  allFamilies = [...byUpperCase.values()];
  return allFamilies;
}

/** JavaScript source, for the `u` flag, that matches one character of the set. It is always a single atom. */
export function setSource(set: CharSet): string {
  const members = classMembers(set);
  if (members !== undefined) return /^(\w|\\u\{\w+\})$/.test(members) ? members : `[${members}]`;
  if (set.kind === 'not') {
    const excluded = classMembers(set.set);
    return excluded === undefined ? `(?:(?!${setSource(set.set)})[^])` : `[^${excluded}]`;
  }
  // Lookaheads rather than alternatives: overlapping members would otherwise backtrack exponentially.
  const parts = 'sets' in set ? set.sets.map(setSource) : [];
  return `(?:(?=${parts.join(set.kind === 'any' ? '|' : ')(?=')})[^])`;
}

/** What goes between brackets, if the set is a plain union. */
function classMembers(set: CharSet): string | undefined {
  if (set.kind === 'ranges') {
    const ranges = set.ranges.map(([low, high]) => (low === high ? literal(low) : `${literal(low)}-${literal(high)}`));
    return [...ranges, ...(set.properties ?? []).map((name) => `\\p{${name}}`)].join('');
  }
  if (set.kind !== 'any') return undefined;
  const members = set.sets.map(classMembers);
  return members.includes(undefined) ? undefined : members.join('');
}

function literal(code: number): string {
  const char = String.fromCodePoint(code);
  return /\w/.test(char) ? char : `\\u{${code.toString(16)}}`;
}
