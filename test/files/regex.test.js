import { describe, expect, test } from 'vitest';
import { automatonOf } from '../../src/files/regex/automaton.ts';
import { PatternError, parsePattern, regexChooser, translateRegex } from '../../src/files/regex/index.ts';
import { compileSearch } from '../../src/files/regex/search.ts';
import { toByteString } from '../../src/support/bytes.ts';
import { askPython, hasPython } from '../helpers/python.js';
import { seeded, times } from '../helpers/random.js';

function compileRegex(pattern, options) {
  const regexFor = regexChooser(translateRegex(pattern, options));
  return { test: (subject) => regexFor(subject).test(subject) };
}

const words = (text) => text.trim().split(/\s+/);
const ATOMS = [
  ...words(String.raw`a a b b A k s i é É ß 😀 ٣ - _ / . { } ] \. \- \/ \# \é \n \t \x41 \u00e9 \U0001F600 \101 \0 \w \W \d \D \s \S
    [ab] [^ab] [a-z] [^A-Z] [é-ü] []a] [^]] [a-] [\w-] [^\W\d] [\s\S] [\b] [\]\\] [#] \1 \2 (?P=n) (?#c) {a} {1,x}`),
  ...[' ', '\\ ', '[ a]', '# c\n'],
];
const ANCHORS = words(String.raw`^ $ \A \Z \b \B`);
const OPENERS = words('( ( (?: (?P<n> (?= (?! (?<= (?<! (?> (?i: (?-i: (?s: (?m: (?x: (?a: (?(1)');
const QUANTIFIERS = words('* + ? *? +? ?? *+ ++ ?+ {2} {,2} {1,} {1,2}? {0,1}+ {,}');
const LETTERS = [...'aaabbABkKſsiİıéÉßü😀٣1_-/. #{}]\\\n\t\x1c\xa0\u212a'];

function generatePattern(random) {
  const piece = (depth) => {
    const kind = random.below(10);
    if (kind === 0) return random.pick(ANCHORS);
    const atom = kind < 4 && depth < 3 ? `${random.pick(OPENERS)}${choice(depth + 1)})` : random.pick(ATOMS);
    return atom + (random.below(3) === 0 ? random.pick(QUANTIFIERS) : '');
  };
  const sequence = (depth) => times(1 + random.below(3), () => piece(depth)).join('');
  const choice = (depth) => sequence(depth) + (random.below(4) === 0 ? `|${sequence(depth)}` : '');
  return random.pick(['', '', '', '(?i)', '(?x)', '(?ms)', '(?a)', '(?ai)']) + choice(0);
}

// It matches at each place in turn, because `search` has a shortcut that ignores a scoped `(?a:`.
const PYTHON_SEARCH = `
import re
def answer(case):
    pattern, subjects, as_bytes = case
    convert = str.encode if as_bytes else str
    try:
        regex = re.compile(convert(pattern))
        places = lambda text: range(len(text) + 1)
        return [any(regex.match(text, at) for at in places(text)) for text in map(convert, subjects)]
    except (re.error, SystemError):
        return None`;

describe.skipIf(!hasPython)("agrees with Python's re", () => {
  test.each([false, true])('on generated patterns (bytes: %s)', (bytes) => {
    const random = seeded(`regex ${bytes}`);
    const cases = times(4000, () => [
      generatePattern(random),
      times(12, () => random.pick(LETTERS) + random.text(LETTERS, 4)),
      bytes,
    ]);
    const answers = askPython(PYTHON_SEARCH, cases);
    const counts = { compared: 0, refused: 0, linear: 0 };
    for (const [i, [pattern, subjects]] of cases.entries()) {
      let regex;
      try {
        regex = compileRegex(pattern, { bytes });
      } catch (error) {
        expect(error, pattern).toBeInstanceOf(PatternError);
        if (answers[i]) expect(error.message, pattern).toMatch(/cannot be matched exactly/);
        counts.refused += Number(answers[i] !== null);
        continue;
      }
      if (!answers[i]) continue;
      const found = subjects.map((subject) => regex.test(bytes ? toByteString(subject) : subject));
      expect(found, JSON.stringify([pattern, subjects])).toEqual(answers[i]);
      counts.compared++;
      const automaton = automatonOf(parsePattern(pattern, { bytes }));
      if (!automaton) continue;
      const texts = subjects.map((subject) => (bytes ? toByteString(subject) : subject));
      expect(texts.map(automaton), JSON.stringify([pattern, subjects])).toEqual(answers[i]);
      counts.linear++;
    }
    expect(counts.compared).toBeGreaterThan(1500);
    expect(counts.linear).toBeGreaterThan(800);
    expect(counts.refused).toBeLessThan(counts.compared / 10);
  });
});

test.each([
  ['a$', 'a\n', 'a\n\n'],
  ['a\\Z', 'a', 'a\n'],
  ['^(")?x(?(1)"|$)', '"x"', '"x'],
  ['^(a)?b\\1', 'aba', 'b'],
  ['(?i)(é)\\1', 'éÉ', 'ée'],
  ['^(?<word>\\w+)-\\k<word>\\z', 'é-é', 'é-e'],
  ['^\\p{L}\\P{Lu}\\p{Greek}$', 'éaλ', 'éAλ'],
  ['^[[:digit:][:upper:]]+$', 'A1', 'a1'],
  ['^[a-z&&[^aeiou]]$', 'b', 'a'],
  ['a(?i)b', 'aB', 'AB'],
  ['(?<=a+)b', 'aab', 'b'],
  ['\\x{e9}\\h', 'éf', 'ég'],
])('%s matches %j and not %j', (pattern, hit, miss) => {
  expect([hit, miss].map((subject) => compileRegex(pattern).test(subject))).toEqual([true, false]);
});

test.each([
  ['(a', /missing \) .* position 0/],
  ['a)', /unbalanced/],
  ['*.py', /nothing to repeat/],
  ['[z-a]', /bad character range/],
  ['\\y', /bad escape/],
  ['\\N{DASH}', /not supported/],
  ['(?:(a)|b)+\\1', /cannot be matched exactly/],
  ['(a)(?i:\\1)', /cannot be matched exactly/],
  ['('.repeat(5000), /too deeply/],
])('refuses pattern %#', (pattern, reason) => {
  expect(() => compileRegex(pattern)).toThrow(reason);
});

const LONG = 'a'.repeat(200);
test.each([
  ['^([a-z_]+/?)+\\.py$', `${LONG}/b.py`, `${LONG}/b.md`],
  ['^(a|a)*$', LONG, `${LONG}!`],
  ['(?i)^(\\w+\\b\\s?)*(É+)*$', `${LONG} é`, `${LONG} ${'é'.repeat(50)}!`],
  ['^(?!(a*)*b)', LONG, `${LONG}b`],
  ['(?<=^(a+)+)b', `${LONG}b`, `!${LONG}b`],
  [`${'.*a'.repeat(20)}b`, `${LONG}b`, LONG],
  ['^(a{1,50}){1,50}$', LONG, `${LONG}!`],
  [`${'(?=(?:.'.repeat(30)}${')*)'.repeat(30)}b`, `${LONG}b`, LONG],
  [`^${'a'.repeat(100_000)}|b`, 'b', 'a'],
])('a pattern that V8 could not finish gets its answer (%#)', (pattern, matching, other) => {
  expect([matching, other].map(compileSearch(pattern))).toEqual([true, false]);
});
