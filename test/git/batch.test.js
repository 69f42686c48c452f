import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runTogether } from '../../src/git/batch.ts';
import { temporaryFolder } from '../helpers/folder.js';

test('a query that fails gets no answer, whatever it printed, and spoils no other', async (context) => {
  const folder = temporaryFolder(context);
  execFileSync('git', ['init', '-q'], { cwd: folder });
  const quoting = (word) => ({ args: ['rev-parse', '--sq-quote', word] });
  const queries = [quoting('$(a); b'), { args: ['rev-parse', '--git-dir', 'no-such-ref', '--'] }, quoting('c')];
  const answers = await Promise.all(runTogether(queries, folder, process.env, folder));
  expect(answers.map((answer) => answer?.toString())).toEqual([" '$(a); b'\n", undefined, " 'c'\n"]);
  expect(readdirSync(folder)).toEqual(['.git']);
});
