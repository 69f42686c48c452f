import { expect, test } from 'vitest';
import { awaitFile, builtin, once, Sandbox, shell } from './helpers/sandbox.js';
import { has, provide } from './helpers/toolchains.js';

const reader = (id, script, more) => once(id, script, { read_only: true, ...more });
const logging = (id, more) => reader(id, `echo start ${id} >>$OUT/log; sleep 0.2; echo end ${id} >>$OUT/log`, more);
const boxWith = (hooks, top) => new Sandbox().config(hooks, top).commit().write({ 'a.txt': 'a \n' }).stage();

test('neighbours run together', async () => {
  const meeting = (id, other, more) => once(id, `touch $OUT/${id}; ${awaitFile(other)}`, more);
  const box = boxWith([meeting('a', 'b', { read_only: true }), meeting('b', 'a', { 'x-read_only': true })]);
  expect((await box.prek('run')).stdout).toMatch(/^a\.+Passed\nb\.+Passed$/);
});

test('a hook that may write, or one with a priority, keeps its place', async () => {
  const box = boxWith([logging('a'), logging('b', { read_only: false }), logging('c'), logging('d', { priority: 9 })]);
  await box.prek('run');
  expect(box.takeLog()).toEqual([...'abcd'].flatMap((id) => [`start ${id}`, `end ${id}`]));
});

test.each([
  ['alone', [shell('liar', 'echo x >>a.txt', { read_only: true })]],
  ['beside another', [reader('liar', 'echo x >>a.txt'), reader('honest', 'true')]],
  ['and stages it', [reader('liar', 'echo x >>a.txt; git add a.txt')]],
  ['as a builtin', [builtin('trailing-whitespace', { read_only: true })]],
  ['once, with `stage_fixes`', [reader('liar', 'echo fixed >a.txt', { stage_fixes: true })]],
])('one that writes %s fails, and the key is named', async (_, hooks) => {
  expect((await boxWith(hooks).prek('run', 1)).stderr).toContain('`read_only`');
});

test.runIf(has('codespell'))('a known checker that is told to write is no reader', async () => {
  const box = provide(boxWith([{ repo: 'tools', hooks: [{ id: 'codespell', args: ['-w'] }] }]), 'codespell');
  await box.write({ 'a.txt': 'teh\n' }).stage().prek('run --stage-fixes');
  expect(box.git('show', ':a.txt')).toBe('the');
});

test('a later reader is not blamed for what an earlier hook staged', async () => {
  const box = boxWith([once('fix', 'echo b >a.txt; git add a.txt'), reader('check', 'grep -q b a.txt')]);
  expect((await box.prek('run')).stderr).toBe('');
});
