import { expect, test } from 'vitest';
import { ROW, VerdictTable } from '../../src/cache/verdict-table.ts';
import { seeded, times } from '../helpers/random.js';

test('each path keeps its own row through additions, removals and storage', () => {
  const { below, text } = seeded('verdict table');
  const expected = new Map();
  let table = new VerdictTable();
  for (let round = 0; round < 10; round++) {
    for (const path of times(1500, () => `f${text(['a', 'B', '/', 'é', '😀', '\uffff', '\udc80'], 5)}`)) {
      const at = table.rowOf(path) + ROW.passed;
      expect(table.words[at]).toBe(expected.get(path) ?? 0);
      expected.set(path, 1 + below(100));
      table.words[at] = expected.get(path);
    }
    const { words } = table;
    table = VerdictTable.decode(table.encode((row) => words[row + ROW.passed] > 10));
    for (const [path, passed] of expected) if (passed <= 10) expected.delete(path);
    expect(table.size).toBe(expected.size);
  }
});
