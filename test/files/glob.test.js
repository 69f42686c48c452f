import { expect, test } from 'vitest';
import { compileGlobs } from '../../src/files/glob.ts';
import { seeded, times } from '../helpers/random.js';

const PATHS = ['.h', 'a/.h', 'a/[x', 'a/b/x.txt', 'a/x.txt', 'a/é', 'ab', 'x.txt'];

// Each row is what prek 0.5.3 selects.
test.each([
  ['*.txt', ['a/b/x.txt', 'a/x.txt', 'x.txt']],
  ['a?x.txt', ['a/x.txt']],
  ['**/x.txt', ['a/b/x.txt', 'a/x.txt', 'x.txt']],
  ['a/**/x.txt', ['a/b/x.txt', 'a/x.txt']],
  ['a/**', ['a/.h', 'a/[x', 'a/b/x.txt', 'a/x.txt', 'a/é']],
  ['a/??', ['a/.h', 'a/[x', 'a/é']],
  ['[!a]*', ['.h', 'x.txt']],
  ['[]a]b', ['ab']],
  ['a/\\[x', ['a/[x']],
  ['a/{b,{x,z}}*', ['a/b/x.txt', 'a/x.txt']],
  ['{**/.h,ab}', ['.h', 'a/.h', 'ab']],
  ['./x.txt', []],
  ['a/', []],
])('%s', (glob, selected) => {
  expect(PATHS.filter(compileGlobs([glob]))).toEqual(selected);
});

test.each(['[a', '{a', 'a}', '[z-a]', 'a\\'])('refuses %s', (glob) => {
  expect(() => compileGlobs([glob])).toThrow(/position/);
});

test('an escaped name matches itself and nothing longer', () => {
  const random = seeded('glob');
  for (const name of times(500, () => random.text([...'a/.*?[]{},\\!é^$+(|\n'], 8))) {
    const matches = compileGlobs([name.replace(/[\\*?[\]{}]/g, '\\$&')]);
    expect([matches(name), matches(`${name}a`)], name).toEqual([true, false]);
  }
});
