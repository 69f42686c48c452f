import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { byteSafeCommand } from '../../src/process/spawn.ts';
import { decodeBytes, encodeText } from '../../src/support/bytes.ts';
import { seeded, times } from '../helpers/random.js';

const BYTES = [0x61, 0x0a, 0x25, 0x5c, 0x27, 0x24, 0x2d, 0x80, 0xa9, 0xc3, 0xe2, 0xed, 0xb2, 0xf0, 0x9f, 0xff];

test('any bytes survive the trip through a string', () => {
  const random = seeded('bytes');
  for (const bytes of times(3000, () => Buffer.from(random.many(8, () => random.pick(BYTES))))) {
    expect(encodeText(decodeBytes(bytes))).toEqual(bytes);
  }
  expect(decodeBytes(Buffer.from('c3a9fff09f92a9', 'hex'))).toBe('é\udcff💩');
});

test('any bytes reach a process as its arguments', () => {
  const random = seeded('argv');
  const words = times(200, () => Buffer.from(random.many(8, () => random.pick(BYTES))));
  const { file, args, cwd } = byteSafeCommand(['printf', '%s\\0', ...words.map(decodeBytes)], '/');
  expect(spawnSync(file, args, { cwd }).stdout).toEqual(Buffer.concat(words.flatMap((word) => [word, Buffer.of(0)])));
});
