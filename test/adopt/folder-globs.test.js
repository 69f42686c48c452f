import { expect, test } from 'vitest';
import { folderGlobs } from '../../src/adopt/proposal/folder-globs.ts';
import { narrowFolders } from '../../src/workspace/each-in.ts';
import { seeded, times } from '../helpers/random.js';

const NAMES = ['a', 'b', 'ab', '.c', '!d', '[id]', '{e,f}', '*', '**', 'g?', 'h\\', 'é é'];

test('the globs of a proposal take the wanted folders and no others', () => {
  const { below, pick } = seeded('folder globs');
  for (let round = 0; round < 1000; round++) {
    const names = times(2 + below(3), () => pick(NAMES));
    const all = [...new Set(times(30, () => times(below(4), () => `${pick(names)}/`).join('')))];
    const share = 1 + below(9);
    const wanted = all.filter(() => below(10) < share);
    if (wanted.length === 0) continue;
    const globs = folderGlobs(
      wanted,
      all.filter((folder) => !wanted.includes(folder)),
    );
    const { folders, unmatched } = narrowFolders(all, globs, '');
    expect([folders.sort(), unmatched], JSON.stringify(globs)).toEqual([wanted.sort(), []]);
  }
});
