import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { installFormat1 } from './helpers/released-shim.js';
import { CONFIG, once, Sandbox } from './helpers/sandbox.js';
import { describeTree, writeTree } from './helpers/tree.js';
import { KILLS } from './released/kills.js';

// Each record is what a killed run of that release left: 2d4842c for format 1, and 4611875 for format 2.
test.for([
  [1, 'run --check'],
  [2, 'run --check'],
  [2, 'run --stage-fixes'],
])('journals of format %i are recovered after `%s`', async ([format, command]) => {
  const text = readFileSync(new URL(`released/journal-${format}.json`, import.meta.url), 'utf8');
  const box = await KILLS[command](new Sandbox());
  const { workTree, shelves, entry } = JSON.parse(text.replaceAll('<root>', box.root))[command];
  const [before, index] = [describeTree(box.root), box.git('ls-files', '--stage')];
  await box.sh('find . -mindepth 1 -maxdepth 1 ! -name .git -exec rm -r {} +');
  writeTree(box.root, { ...workTree, [CONFIG]: before[CONFIG] });
  writeTree(box.path('.git/prek/shelves'), shelves);
  box.write({ '.git/prek/undone/c': 'from an earlier check\n', '../entry': entry });
  await box.sh('git hash-object -w staged.txt; git update-index -z --index-info <../entry; sleep 0.1');
  await box.sh('find .git/prek -name died -exec touch {} +');

  expect((await box.prek('list')).stderr.match(/Recovered/g)).toHaveLength(2);
  if (command.includes('--stage-fixes')) before['staged.txt'] = before['staged.txt'].replace('bad', 'good');
  expect([describeTree(box.root), box.git('ls-files', '--stage')]).toEqual([before, index]);
  expect([box.read('.git/prek/undone/c'), readdirSync(box.path('.git/prek/shelves'))]).toEqual([
    'from an earlier check\n',
    [],
  ]);
});

async function logOfCommit(box) {
  await box.sh('git commit --allow-empty -m x', { reject: true });
  return box.takeLog();
}

test('a shim of format 1 and the hook that it chained work before and after a new install', async () => {
  const theirs = '#!/bin/sh\necho ${0##*/} >>$OUT/log\n';
  const box = new Sandbox().config([once('h', 'echo ours >>$OUT/log')]).commit();
  installFormat1(box.write({ '.git/hooks/pre-commit': theirs }, 0o755), '.git/hooks');
  expect(await logOfCommit(box)).toEqual(['pre-commit', 'ours']);
  expect((await box.prek('doctor')).stdout).toContain('older format');
  await box.prek('install');
  expect(await logOfCommit(box)).toEqual(['pre-commit', 'ours']);
  expect((await box.prek('doctor')).stdout).toContain('✓ shims');
  await box.prek('uninstall');
  expect(box.read('.git/hooks/pre-commit')).toBe(theirs);
});
