import { expect, test } from 'vitest';
import { PatternError } from '../../src/files/regex/index.ts';
import { compileSubstitution, replacerOf } from '../../src/files/regex/replace.ts';
import { askPython, hasPython } from '../helpers/python.js';
import { seeded, times } from '../helpers/random.js';

const replace = (pattern, replacement, text) => replacerOf(compileSubstitution(pattern, replacement, {}))(text);
const braced = (name) => `$\{${name}}`;

test.each([
  ['(a)(b)', `$2$1 $0 ${braced(1)}x`, 'ab-ab', 'ba ab ax-ba ab ax'],
  ['(?P<one>a)(?<g1>b)', `$g1${braced('one')}_$2`, 'ab', 'ba_b'],
  ['(a)|b', '[$1]', 'ab', '[a][]'],
  ['(a)', "$$1 $& $' $ \\1\\n ${1", 'a', "$1 $& $' $ \\1\\n ${1"],
  ['a', '', 'banana', 'bnn'],
  ['a', 'aa', 'aa', 'aaaa'],
  ['.*', 'x', 'abc', 'x'],
  ['a*', '-', 'baac', '-b-c-'],
  ['(?!x)', '-', 'é😀', '-é-😀-'],
  ['\\b(\\w)', '<$1>', 'été b', '<é>té <b>'],
  ['(?<=a)b(?=(c))', '$1', 'abc b', 'acc b'],
])('%s with %s', (pattern, replacement, before, after) => {
  expect(replace(pattern, replacement, before)).toBe(after);
});

test.each([
  ['(a)', '$2', /no group for `\$2`/],
  ['(a)', '$1st', /no group for `\$1st`/],
  ['(a)', braced(''), /no group/],
  ['a\\Kb', '', /lookbehind/],
  ['\\Ga', '', /lookbehind/],
  ['(?:(a)|b)+', '$1', /group 1 in a repeat/],
  ['(?:|a)*', '', /empty first/],
])('%s with %s is refused', (pattern, replacement, message) => {
  expect(() => compileSubstitution(pattern, replacement, {})).toThrow(message);
});

const PYTHON_REPLACE = `import re
def answer(case):
    pattern, group, texts = case
    try: regex = re.compile(pattern)
    except re.error: return None
    def replace(text):
        out, end, at = '', None, 0
        while at <= len(text) and (match := regex.search(text, at)):
            if match[0] or match.start() != end:
                out += text[end or 0:match.start()] + '<' + (match[group] or '') + '>'
                end = match.end()
            at = match.end() + (not match[0])
        return out + text[end or 0:]
    return [replace(text) for text in texts] if group <= regex.groups else None`;

test.skipIf(!hasPython)("matches and groups are Python's, or the pattern is refused", () => {
  const random = seeded('replace');
  const piece = (depth) => {
    if (random.below(12) === 0) return random.pick(['^', '$', '\\b']);
    const opener = random.pick(['(', '(', '(', '(?:', '(?:', '(?=', '(?!', '(?<=', '(?>']);
    const atom =
      depth < 3 && random.below(5) < 2 ? `${opener}${choice(depth + 1)})` : random.pick([...'aab.é', '[ab]', '\\w']);
    return atom + random.pick(['', '', '', '', '', '*', '+', '?', '*?', '+?', '??', '{2}']);
  };
  const sequence = (depth) => random.many(3, () => piece(depth)).join('');
  const choice = (depth) => (random.below(4) === 0 ? `${sequence(depth)}|` : '') + sequence(depth);
  const cases = times(8000, () => [choice(0), random.below(3), times(6, () => random.text([...'aaabbé 😀'], 5))]);
  const answers = askPython(PYTHON_REPLACE, cases);
  const counts = { compared: 0, refused: 0 };
  for (const [i, [pattern, group, texts]] of cases.entries()) {
    if (!answers[i]) continue;
    try {
      const replaced = texts.map(replacerOf(compileSubstitution(pattern, `<$${group}>`, {})));
      expect(replaced, JSON.stringify(cases[i])).toEqual(answers[i]);
      counts.compared++;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      counts.refused++;
    }
  }
  expect(counts.compared).toBeGreaterThan(2000);
  expect(counts.refused).toBeLessThan(counts.compared / 2);
});
