import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import { expect, test } from 'vitest';
import { trailersOf } from '../../src/builtins/formats/trailers.ts';
import { linesOf } from '../../src/git/message.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

const parse = (text) => trailersOf({ lines: linesOf(text), comment: '#' }).map(({ key, value }) => `${key}: ${value}`);

test.each([
  ['', []],
  ['A: subject\nB: its second line', []],
  ['\n\nA: subject\n\n', []],
  ['s\n\nA: 1\n\nbody', []],
  ['s\n\nA: 1\n \t\nB: 2\nb:3\n\n\n', ['B: 2', 'b: 3']],
  ['s\r\n\r\nA : 1\r\n  2\r\n\tB: 3\r\n', ['A: 1 2 B: 3']],
  ['s\n\n  A: indented\nNo key: 1\nprose\nB:\n', ['B: ']],
  ['#1 s\n\nA: 1\n#B: 2\n\n# end', ['A: 1']],
  ['s\n\n---\n\nA: 1', ['A: 1']],
])('%j has the trailers %j', (text, trailers) => {
  expect(parse(text)).toEqual(trailers);
});

test('wherever git finds trailers, they are the same', () => {
  const random = seeded('trailers');
  const lines = [
    '',
    '',
    ' ',
    'prose here',
    'A: 1',
    'b-2:two words ',
    'A : é',
    'Signed-off-by: Ann',
    '  more',
    '\tC: 3',
  ];
  const options = {
    cwd: temporaryFolder(),
    env: { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', GIT_CONFIG_GLOBAL: devNull },
  };
  let compared = 0;
  for (const text of times(
    300,
    () => `${random.pick(['s', 'A: s'])}\n${random.many(7, () => `${random.pick(lines)}\n`).join('')}`,
  )) {
    const gits = execFileSync('git', ['interpret-trailers', '--parse'], { ...options, input: text }).toString();
    if (gits === '') continue;
    expect(parse(text), JSON.stringify(text)).toEqual(gits.trimEnd().split('\n'));
    compared++;
  }
  expect(compared).toBeGreaterThan(20);
});
