import braces from 'braces';
import { expect, test } from 'vitest';
import { expansionsOf, globsProblem } from '../../src/inputs/glob-limits.ts';
import { seeded, times } from '../helpers/random.js';

const PIECES = [...'{{{}}},,,aZ17-[]()"\\$/', '..', '..', '{a,b}', '{1..3}', '{9..1..2}', '{a..e}'];

test('braces never stand for more globs than are counted', () => {
  const random = seeded('braces');
  for (const glob of times(20_000, () => random.text(PIECES, 10))) {
    if (!globsProblem([glob])) expect(braces.expand(glob).length, glob).toBeLessThanOrEqual(expansionsOf(glob));
  }
});

test.each([
  [['{a,b}'.repeat(30)], 'braces'],
  [['{1000000000..1}'], 'braces'],
  [['{1..1000000000..1}'], 'braces'],
  [['{9007199254740993..9007199254740995}'], 'braces'],
  [times(100, (i) => `${i}{a..z}`), 'braces'],
  [['{'.repeat(5000)], 'longer'],
  [[`${'*?'.repeat(20)}!`], 'in one name'],
  [['**/a/'.repeat(20)], '`**`'],
  [['+(?|??)!'], 'repeats'],
])('refuses what fast-glob could not finish (%#)', (globs, reason) => {
  expect(globsProblem(globs)).toContain(reason);
});

test('takes ordinary globs, however many', () => {
  const plain = times(2000, (i) => `rules/${i}/*.md`);
  expect(
    globsProblem([...plain, '{a,b}/**/{*.a,*.b,*.c,*.d,*.e,*.f,*.g}', '{0..5000..100}', '*.+(js|ts)']),
  ).toBeUndefined();
});
