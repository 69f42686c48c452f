import { expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';

const RULES = 'fixtures/\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

function withBrokenFixtures() {
  return new Sandbox().config([once('good', 'true')]).config([once('bad', 'false')], { folder: 'web/fixtures' });
}

test.for([
  ['UTF-16LE', utf16(`\ufeff${RULES}`)],
  ['UTF-16BE', utf16(`\ufeff${RULES}`).swap16()],
  ['UTF-16 with no mark', utf16(RULES)],
  ['UTF-8 with a mark', `\ufeff${RULES}`],
  ['Latin-1', Buffer.from(`# é\n${RULES}`, 'latin1')],
])('a .prekignore in %s counts, on the disk and as staged', async ([, content]) => {
  const box = withBrokenFixtures().write({ 'web/.prekignore': content }).stage();
  expect((await box.prek('list')).stdout).not.toContain('fixtures');
  await box.write({ 'web/.prekignore': '' }).prek('run');
});

test('a .prekignore in two encodings is refused', async () => {
  const box = withBrokenFixtures().write({ '.prekignore': Buffer.concat([Buffer.from('a/\n'), utf16(RULES)]) });
  expect((await box.prek('list', 2)).stderr).toMatch(/UTF-16.*\n.*\.prekignore:2:/);
});
