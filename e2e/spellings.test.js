// Forms that prek or pre-commit accept, and that the help does not list.
import { expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';

test.for([
  ['--is-squash-merge', '1 1'],
  ['--is-squash-merge h', '1 1'],
  ['--is-squash-merge 1', '1 1'],
  ['--is-squash-merge 0 h', '0 0'],
  ['--is-squash-merge=0', '0 0'],
])('`%s` sets both variables', async ([flag, values]) => {
  const hook = once('h', 'echo $PRE_COMMIT_IS_SQUASH_MERGE $PRE_COMMIT_SQUASH_MERGE >$OUT/log');
  const box = new Sandbox().config([{ ...hook, stages: ['post-merge'] }]).commit();
  expect(await box.sees(`run --hook-stage post-merge ${flag}`)).toEqual([values]);
});

test('`util init-templatedir` writes the shim', async () => {
  const box = new Sandbox();
  await box.prek('util init-templatedir ../template');
  expect(box.exists('../template/hooks/pre-commit')).toBe(true);
});

test('`--no-log-file` cancels `--log-file`', async () => {
  const box = new Sandbox().config([once('h', 'true')]).commit();
  await box.prek('--log-file ../off run --no-log-file');
  await box.prek('--log-file ../on run');
  expect([box.exists('../off'), box.exists('../on')]).toEqual([false, true]);
});

test.each(['--help', 'util --help', 'run --help'])('`%s` leaves out the hidden flags', async (args) => {
  const { stdout } = await new Sandbox().prek(args);
  expect([stdout.includes('--log-file'), stdout.includes('--no-log-file')]).toEqual([true, false]);
});
