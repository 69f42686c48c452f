import { expect, test } from 'vitest';
import { OutputBuffer, OutputSearch } from '../../src/process/output.ts';
import { seeded, times } from '../helpers/random.js';

const random = seeded('output');

function inChunks(bytes, most, add) {
  for (let at = 0; at < bytes.length; ) {
    const end = at + 1 + random.below(most);
    add(bytes.subarray(at, end));
    at = end;
  }
}

test('cut output is a true start and a true end, and counts what lay between', () => {
  const numbers = Buffer.from(times(2_500_000, (i) => `${i}\n`).join(''));
  for (const size of [
    0,
    100,
    5000,
    2 ** 24,
    2 ** 24 + 1,
    ...times(8, () => random.below(numbers.length)),
    numbers.length,
  ]) {
    const [whole, output] = [numbers.subarray(0, size), new OutputBuffer()];
    inChunks(whole, 200_000, (chunk) => output.add(chunk));
    for (const limit of [2048, 100_000, 2 ** 24]) {
      const kept = output.bytes(limit).toString();
      const [head, count = 0, tail = ''] = kept.split(/\(prek left out (\d+) bytes of output here\)\n/);
      expect(count > 0).toBe(size > limit);
      expect(head.length + tail.length).toBeLessThanOrEqual(limit);
      expect(head.length + Number(count) + tail.length).toBe(size);
      expect(whole.toString().startsWith(head) && whole.toString().endsWith(tail)).toBe(true);
    }
  }
});

test('a search finds what a search of the whole would, however the output arrives', () => {
  for (const text of times(500, () => random.text(['Safe', ' fix', ': ', '\n'], 30))) {
    const search = new OutputSearch(/Safe fix: /);
    inChunks(Buffer.from(text), 5, search.add);
    expect(search.isFound).toBe(text.includes('Safe fix: '));
  }
});
