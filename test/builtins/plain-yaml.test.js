// The quick check may say "don't know" as often as it likes, but must never pass what the parser refuses.
import { expect, test } from 'vitest';
import { isPlainYaml } from '../../src/builtins/formats/plain-yaml.ts';
import { checkWithParser } from '../../src/builtins/formats/yaml.ts';
import { seeded, times } from '../helpers/random.js';

function refusal(parse) {
  try {
    parse();
    return undefined;
  } catch (error) {
    return error.message;
  }
}

/** Requires many texts on each side, so that the comparison means something. */
function expectSound(texts, isPlain, parse) {
  const vouched = texts.filter(isPlain);
  expect(vouched.filter((text) => refusal(() => parse(text)))).toEqual([]);
  expect(vouched.length).toBeGreaterThan(texts.length / 10);
  expect(vouched.length).toBeLessThan(texts.length * 0.8);
}

const KEYS = `a A b c d e f g h name "a" 'b' "" 10 "10" 010 true True null Null /x/{y} $ref a:b`
  .split(' ')
  .concat('a b');
const VALUES = [
  ...`x 1 -1 1.5 0x1F 0x_ ._ 2024-02-29 2023-02-29 ~ --flag é http://x "q" "\\n" 'it''s' [] {} [1,2] = <<`.split(' '),
  ...['two words', 'x # note', '[a, "b", 1.2]', '{ a: b }', '"a: b"', '$(x) [y]', ''],
];
const DAMAGE = [
  '',
  ': ',
  '- ',
  ' #',
  '\r\n',
  '\n\n',
  '\n---\n',
  '\n...\n',
  '\n# c\n',
  '  ',
  '\u00a0',
  '\u2028',
  '\x85',
];

function yamlNode(random, indent, depth) {
  const pad = ' '.repeat(indent);
  const isList = random.below(3) === 0;
  const entry = () => {
    const head = isList ? '-' : `${random.pick(KEYS)}:`;
    const kind = random.below(depth > 2 ? 5 : 9);
    if (kind < 4) return `${pad}${head} ${random.pick(VALUES)}\n`;
    if (kind === 4) return `${pad}${head} ${random.pick(['|', '>-', '|+'])}\n${pad}  text: [\n\n${pad}   # more\n`;
    if (kind < 7 && isList) return `${pad}- ${yamlNode(random, indent + 2, depth + 1).trimStart()}`;
    return `${pad}${head}\n${yamlNode(random, indent + random.pick([0, 1, 2, 2, 4]), depth + 1)}`;
  };
  return entry() + random.many(2, entry).join('');
}

test.each([false, true])('YAML that is vouched for also parses (many documents: %s)', (manyDocuments) => {
  const random = seeded(`plain yaml ${manyDocuments}`);
  const pieces = [...DAMAGE, ...'\n\r\t :-[]{}"\'#&*!?|>,%@`\\=<.0_'];
  const texts = times(20_000, () =>
    random.many(2, () => {}).reduce((text) => random.mutate(text, pieces), yamlNode(random, 0, 0)),
  );
  expectSound(
    texts,
    (text) => isPlainYaml(text, manyDocuments),
    (text) => checkWithParser(text, { manyDocuments, unknownTags: false, syntaxOnly: false }),
  );
});

test('an everyday YAML file is vouched for, with either line ending', () => {
  const text = `---
# A comment
on: [push, "pull_request"]
jobs:
  test:
    env: {}
    steps:
    - uses: actions/checkout@v4 # pinned
    - run: |
        echo "a: b"

        exit 0
      timeout: 1.5
`;
  expect([text, text.replaceAll('\n', '\r\n')].map((form) => isPlainYaml(form, false))).toEqual([true, true]);
});

test.each([
  ['a long line', `a: ${'x '.repeat(5_000_000)}x\n`],
  ['deep nesting', `${'- '.repeat(2000)}x\n`],
  ['a long key', `${'k'.repeat(2000)}: x\n`],
])('YAML with %s is left to the parser', (_, text) => {
  expect(isPlainYaml(text, false)).toBe(false);
});
