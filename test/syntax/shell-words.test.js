import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { quoteWord, splitWords } from '../../src/syntax/shell-words.ts';
import { seeded, times } from '../helpers/random.js';

test('splits as sh does', () => {
  const random = seeded('words');
  const pieces = ['a', 'b#', ' ', ' ', '\t', "'", '"', '\\a', '\\\\', '\\"', '\\ ', '\\\n', 'é'];
  for (const command of times(300, () => random.text(pieces, 8))) {
    const { status, stdout } = spawnSync('sh', ['-c', `printf '%s\\0' start ${command}`], { encoding: 'utf8' });
    expect(splitWords(command), JSON.stringify(command)).toEqual(
      status === 0 ? stdout.split('\0').slice(1, -1) : undefined,
    );
  }
});

test('expands nothing, and drops comments', () => {
  expect(splitWords('a $HOME *.py "\\$x" # why\nb')).toEqual(['a', '$HOME', '*.py', '$x', 'b']);
});

test('a quoted word splits back into itself', () => {
  const random = seeded('quote');
  for (const word of times(500, () => random.text([...`a '"\\$#\n`], 6)))
    expect(splitWords(quoteWord(word))).toEqual([word]);
});
