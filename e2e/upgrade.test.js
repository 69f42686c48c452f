import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { installFormat1 } from './helpers/released-shim.js';
import { once, Sandbox } from './helpers/sandbox.js';

// The files that commit 2d4842c leaves when `prek run --check` is killed, after a hook has rewritten `a` and `b`.
test('a shelf and a snapshot of journal format 1 are recovered', async () => {
  const box = new Sandbox()
    .config([once('h', 'true')])
    .write({ a: 'old\n', b: 'old\n' })
    .commit();
  box.write({ a: 'staged\n' }).stage().write({ a: 'fixed\n', b: 'fixed\n' });
  const [shelf, snapshot] = ['1700000000000.0000', '1700000000001.0001'].map((run) => `.git/prek/shelves/${run}.1-1-x`);
  box.write({
    [`${shelf}/journal.json`]: JSON.stringify({ format: 1, kind: 'shelf', entries: [{ path: 'b' }] }),
    [`${shelf}/spare/0.staged`]: 'old\n',
    [`${shelf}/mine/b`]: 'old\nmine\n',
    [`${snapshot}/journal.json`]: JSON.stringify({
      format: 1,
      kind: 'snapshot',
      entries: [{ path: 'a', asBlob: true }, { path: 'b' }],
    }),
    [`${snapshot}/a/b`]: 'old\n',
    '.git/prek/undone/c': 'from an earlier check\n',
  });
  for (const name of ['index', 'hooks-index']) copyFileSync(box.path('.git/index'), box.path(`${snapshot}/${name}`));
  await box.sh(`sleep 0.1; touch ${snapshot}/died`);

  expect((await box.prek('list')).stderr.match(/Recovered/g)).toHaveLength(2);
  expect([box.read('a'), box.read('b'), box.git('status', '--short')]).toEqual([
    'staged\n',
    'old\nmine\n',
    'M  a\n M b',
  ]);
  expect(box.read('.git/prek/undone/c')).toBe('from an earlier check\n');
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
