import { expect, test } from 'vitest';
import { makeBatches } from '../../src/process/batches.ts';
import { seeded, times } from '../helpers/random.js';

const rules = { argv: ['tool'], env: {}, concurrency: 2, maxFiles: undefined };

test.each([
  [0, {}, [0]],
  [4, {}, [4]],
  [13, {}, [7, 6]],
  [13, { concurrency: 1 }, [13]],
  [5, { maxFiles: 2 }, [2, 2, 1]],
])('%i files with %j', (count, changes, sizes) => {
  expect(makeBatches(times(count, String), { ...rules, ...changes }).map((batch) => batch.length)).toEqual(sizes);
});

test('every file is in one batch, in order, and no batch is over 1 MiB', () => {
  const random = seeded('batches');
  const files = times(3000, (i) => `${'é'.repeat(random.below(2000))}${i}`);
  const batches = makeBatches(files, { ...rules, concurrency: 1 });
  expect(batches.flat()).toEqual(files);
  for (const batch of batches) expect(Buffer.byteLength(batch.join(' '))).toBeLessThan(2 ** 20);
});
