import { expect, test } from 'vitest';
import { readShimSpec, shimScript } from '../../src/git/shims/script.ts';
import { seeded, times } from '../helpers/random.js';

const PIECES = ['a', '/', ' ', "'", '"', '$x', '`', '=', '\n', '\n\n', '#', 'é', '*', ' -- "$@"', 'NODE='];

test('a shim is read back as it was written', () => {
  const { text, many, below } = seeded('shim');
  const word = () => `x${text(PIECES, 5)}`;
  times(500, () => {
    const dependency = below(2) ? { folder: word(), name: word() } : undefined;
    const spec = { node: word(), program: word(), dependency, args: [word(), ...many(3, word)] };
    expect(readShimSpec(shimScript(spec))).toEqual(spec);
  });
});
