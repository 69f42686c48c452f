import { expect, test } from 'vitest';
import { hasSameConfig, possibleTablesOf, tablesIn } from '../../src/config/embedded.ts';
import { seeded } from '../helpers/random.js';

const random = seeded('embedded configs');
const gap = () => random.pick(['', '', ' ', '\t']);

function spelled(key) {
  const at = random.below(key.length);
  const hex = key.charCodeAt(at).toString(16);
  const escaped = key.slice(0, at) + random.pick(['\\x', '\\u00', '\\U000000']) + hex + key.slice(at + 1);
  return gap() + random.pick([key, key, `"${key}"`, `'${key}'`, `"${escaped}"`]) + gap();
}

/** Sets `path` to 1, by any mixture of a header, dotted keys and inline tables. */
function assignment(path) {
  const pair = (keys) => {
    const cut = 1 + random.below(keys.length);
    return `${keys.slice(0, cut).map(spelled).join('.')}=${gap()}${cut < keys.length ? `{${pair(keys.slice(cut))}}` : 1}`;
  };
  const cut = random.below(path.length);
  return `${cut > 0 ? `[${path.slice(0, cut).map(spelled).join('.')}]\n` : ''}${pair(path.slice(cut))}\n`;
}

test('no spelling of a table is passed over, and none is a change to it', () => {
  for (let round = 0; round < 1000; round++) {
    const file = random.pick(['pyproject.toml', 'Cargo.toml']);
    const table = random.pick(possibleTablesOf(file));
    const [one, other] = [0, 1].map(() => Buffer.from(assignment([...table.path, 'mode'])));
    expect(tablesIn(file, one), String(one)).toEqual([{ ...table, value: { mode: 1 } }]);
    expect(hasSameConfig(file, one, other)).toBe(true);
    expect(hasSameConfig(file, one, Buffer.from(String(other).replace(/1(}*\n)$/, '2$1')))).toBe(false);
  }
});

test.each([
  'dev = ["prek", "prek>=0.6", "prek==0.6.1"]',
  '[tool.poetry.dependencies]\nprek = "^0.6"',
  '[tool.poetry.dependencies]\nprek = { version = "^0.6" }',
  '# [tool.prek]',
  '[tool.prek-extras]',
])('a mention is no table: %j', (text) => {
  expect(tablesIn('pyproject.toml', Buffer.from(text))).toEqual([]);
  expect(tablesIn('pyproject.toml', Buffer.from(`${text}\nbroken = [`))).toEqual([]);
});
