// A limit on the size of files stands in for a full disk.
import { linkSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { fixer, NINE, partlyStaged } from './helpers/partly-staged.js';
import { builtin, once, PREK, Sandbox } from './helpers/sandbox.js';

const LARGE = 'PRECIOUS\n'.repeat(20_000);
const withoutRoom = (box, args, blocks = 64) => box.sh(`ulimit -f ${blocks}; exec node "${PREK}" ${args}`);

test('no hook that may write starts without a copy of the uncommitted work, but one that only reads does', async () => {
  const hooks = [once('read', 'echo read >>$OUT/log', { read_only: true }), once('write', ': >a.txt')];
  const box = partlyStaged(hooks).write({ 'a.txt': LARGE });
  const { exitCode, stderr } = await withoutRoom(box, 'run -a');
  expect(stderr).toContain('cannot keep a copy of your uncommitted `a.txt`');
  expect([exitCode, box.takeLog(), box.read('a.txt')]).toEqual([2, ['read'], LARGE]);
});

test('a builtin leaves a file with several links whole if it cannot grow', async () => {
  const box = new Sandbox().config([builtin('mixed-line-ending', { args: ['--fix=crlf'] })]).commit();
  const text = 'x\n'.repeat(14_000);
  linkSync(box.write({ 'a.txt': text }).path('a.txt'), box.path('../link'));
  expect((await withoutRoom(box, 'run --files a.txt')).stdout).toContain('cannot be fixed');
  expect(box.read('a.txt')).toBe(text);
});

test("recovery from a `--check` that could not undo leaves the user's file", async () => {
  const box = partlyStaged([fixer(), once('block', 'rm -r 0; touch 0')]);
  await box.write({ '0/f': 'staged\n' }).sh('git add 0; sleep 1; touch 0/f');
  expect((await box.prek('run --check', 2)).stderr).toContain("could not undo the hooks' changes");
  await box.sh('sleep 0.3; rm 0');
  expect((await box.prek('list')).stderr).toContain('Recovered');
  expect(box.read('a.txt')).toContain(NINE.replace('8', 'PRECIOUS').slice(-13));
});

test("the next command removes a killed builtin's temporary file", async () => {
  const box = new Sandbox()
    .config([builtin('trailing-whitespace')])
    .write({ 'sub/a.txt': 'a \n' })
    .commit();
  const preload = fileURLToPath(new URL('helpers/kill-at-step.cjs', import.meta.url));
  const drafts = () => readdirSync(box.path('sub')).filter((name) => name.startsWith('.prek-'));
  for (let step = 1; drafts().length === 0; step++) {
    await box.sh('rm -rf .git/prek');
    // Only the main thread's steps are counted.
    const env = { NODE_OPTIONS: `--require "${preload}"`, KILL_AT_STEP: String(step), PREK_SHORTCUTS: 'off' };
    expect((await box.start('run -a', { env })).signal).toBe('SIGKILL');
  }
  await box.prek('list');
  expect([drafts(), box.read('sub/a.txt')]).toEqual([[], 'a \n']);
});
