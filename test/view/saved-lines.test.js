import { expect, test } from 'vitest';
import { bringsBackUnstaged } from '../../src/view/saved-lines.ts';
import { seeded, times } from '../helpers/random.js';

const FORMATTERS = [
  (text) => text.replace(/ +$/gm, ''),
  (text) => text.replaceAll("'", '"'),
  (text) => text.replace(/\((.*)\)/g, '(\n  $1,\n)'),
  (text) => text.replace(/^/gm, '  '),
];

test("an editor's save is told from a fix, before and after a formatter", () => {
  const random = seeded('saved lines');
  for (let round = 0; round < 500; round++) {
    const lines = times(3 + random.below(6), (i) => `call${i}('x')${random.pick(['', ' '])}\n`);
    const mine = lines.toSpliced(
      random.below(lines.length),
      ...random.pick([[0, "draft('y')\n"], [1, "other('z')\n"], [1]]),
    );
    const [staged, shelved, format] = [lines.join(''), mine.join(''), random.pick(FORMATTERS)];
    const verdicts = [shelved, format(shelved), format(staged)].map((now) =>
      bringsBackUnstaged({ staged, shelved, now }),
    );
    expect(verdicts, shelved).toEqual([true, true, false]);
  }
});

test.each([
  ['a changed operator', 'a + b\n', 'a - b\n'],
  ['a blank line', 'a\nb\n', 'a\n\nb\n'],
  ['moved lines', 'a\nb\n', 'b\na\n'],
])('so is %s', (_, staged, shelved) => {
  expect([shelved, `${staged.trim()} \n`].map((now) => bringsBackUnstaged({ staged, shelved, now }))).toEqual([
    true,
    false,
  ]);
});

test("a fixer that rewrites one of the user's words hides no save, nor is one that adds a word of theirs taken for it", () => {
  const [staged, shelved] = ['let a = 1\n', 'let a = 1\nconst teh = draft\n'];
  const verdicts = ['let a = 1\nconst the = draft\n', 'const a = 1\n'].map((now) =>
    bringsBackUnstaged({ staged, shelved, now }),
  );
  expect(verdicts).toEqual([true, false]);
});
