import { expect, test } from 'vitest';
import { LiveLines } from '../../src/report/live-lines.ts';
import { seeded, times } from '../helpers/random.js';

const PIECES = ['a', ' ', 'é', '漢', '🎉', '\n', '\r', '\r\n', '\x1b[31m', '\x1b[0m', '\x1b[2K', '\x1b]0;title\x07'];

test.for([true, false])('the lines do not depend on where the bytes are cut, with colour %s', (keepColor) => {
  const { text, below } = seeded('live lines');
  times(500, () => {
    const bytes = Buffer.from(text(PIECES, 20));
    const cutter = new LiveLines(keepColor);
    const lines = [];
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      end = at + 1 + below(4);
      lines.push(...cutter.add(bytes.subarray(at, end), false));
      const half = cutter.unfinished();
      expect(half.replace(/\x1b\[\d+m/g, '')).toMatch(/^[a é漢🎉]*$/u);
    }
    expect([...lines, ...cutter.add(Buffer.alloc(0), true)]).toEqual(new LiveLines(keepColor).add(bytes, true));
  });
});

test('a line without end is broken, and nothing of it is lost', () => {
  const cutter = new LiveLines(false);
  const lines = times(40, (i) => cutter.add(Buffer.alloc(65_536, 'x'), i === 39)).flat();
  expect([lines.length > 1, lines.join('').length]).toEqual([true, 40 * 65_536]);
});
