import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bringsBackUnstaged, MAX_DIFFERENCE_BYTES } from '../../src/view/saved-lines.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

const FORMATTERS = [
  (text) => text.replace(/ +$/gm, ''),
  (text) => text.replaceAll("'", '"'),
  (text) => text.replace(/\((.*)\)/g, '(\n  $1,\n)'),
  (text) => text.replace(/^/gm, '  '),
];

/** The verdict for each text that the file may have now. */
async function verdictsOn(staged, shelved, texts, folder = temporaryFolder()) {
  const verdicts = [];
  for (const now of texts) {
    const files = Object.entries({ staged, shelved, now }).map(([name, text]) => {
      writeFileSync(join(folder, name), text);
      return [name, join(folder, name)];
    });
    verdicts.push(await bringsBackUnstaged(Object.fromEntries(files)));
  }
  return verdicts;
}

test("an editor's save is told from a fix, before and after a formatter", async () => {
  const folder = temporaryFolder();
  const random = seeded('saved lines');
  for (let round = 0; round < 500; round++) {
    const lines = times(3 + random.below(6), (i) => `call${i}('x')${random.pick(['', ' '])}\n`);
    const mine = lines.toSpliced(
      random.below(lines.length),
      ...random.pick([[0, "draft('y')\n"], [1, "other('z')\n"], [1]]),
    );
    const [staged, shelved, format] = [lines.join(''), mine.join(''), random.pick(FORMATTERS)];
    const verdicts = await verdictsOn(staged, shelved, [shelved, format(shelved), format(staged)], folder);
    expect(verdicts, shelved).toEqual([true, true, false]);
  }
});

test.each([
  ['a changed operator', 'a + b\n', 'a - b\n'],
  ['a blank line', 'a\nb\n', 'a\n\nb\n'],
  ['moved lines', 'a\nb\n', 'b\na\n'],
])('so is %s', async (_, staged, shelved) => {
  expect(await verdictsOn(staged, shelved, [shelved, `${staged.trim()} \n`])).toEqual([true, false]);
});

test("a fixer that rewrites one of the user's words hides no save, nor is one that adds a word of theirs taken for it", async () => {
  const [staged, shelved] = ['let a = 1\n', 'let a = 1\nconst teh = draft\n'];
  const verdicts = await verdictsOn(staged, shelved, ['let a = 1\nconst the = draft\n', 'const a = 1\n']);
  expect(verdicts).toEqual([true, false]);
});

test('only what differs counts against the limit, however far apart the changes are', async () => {
  const rows = (name) => times(MAX_DIFFERENCE_BYTES / 10, (i) => `${name} ${i} \n`).join('');
  const staged = rows('staged');
  const shelved = `first\n${staged}last\n`;
  expect(await verdictsOn(staged, shelved, [shelved, FORMATTERS[0](staged)])).toEqual([true, false]);
  expect(await verdictsOn(staged, rows('other'), [staged])).toEqual([undefined]);
});
