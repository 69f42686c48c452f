import { describe, expect, test } from 'vitest';
import { builtin, CONFIG, isRunning, once, Sandbox, shell, spy } from './helpers/sandbox.js';

describe('timeout', () => {
  test('ends the whole process tree, keeps the output, and the run goes on', async () => {
    const script = `echo begun; (setsid sleep 600 & echo $! >$OUT/orphan); trap '' TERM; sleep 600 & echo $! >$OUT/child; wait`;
    const box = new Sandbox().config([once('stuck', script, { timeout: 2 }), once('next', 'true')]).commit();
    const { stdout } = await box.prek('run -a', 1);
    expect(stdout).toMatch(/timed out after 2s\n\n {2}begun\n+next\.+Passed/);
    expect(['../orphan', '../child'].map((file) => isRunning(box.read(file)))).toEqual([false, false]);
  });

  test('`--timeout` is a default, which 0 lifts; a hook that exits with 0 when told to end still fails', async () => {
    const hooks = [once('a', `trap 'exit 0' TERM; sleep 600 & wait`), once('b', 'sleep 1', { 'x-timeout': 0 })];
    const { stdout } = await new Sandbox().config(hooks).commit().prek('run --timeout 0.5 --output-format json', 1);
    expect(JSON.parse(stdout).hooks).toMatchObject([{ timed_out: true, exit_code: 124 }, { status: 'passed' }]);
  });

  test('stops runaway patterns in-process', async () => {
    const [text, pattern] = [`${'a'.repeat(60)}!`, '^(a+)+$'];
    const box = new Sandbox().config([
      { id: 'grep', name: 'grep', language: 'pygrep', entry: pattern },
      builtin('deny-filename-pattern', { args: [pattern] }),
      builtin('check-json'),
    ]);
    box.write({ [text]: `${text}\n`, 'a.json': '1' }).commit();
    const { hooks } = JSON.parse((await box.prek('run -a --timeout 1 --output-format json', 1)).stdout);
    expect(hooks).toMatchObject([{ timed_out: true }, { timed_out: true }, { status: 'passed' }]);
  });
});

test('`--strict` makes errors of warnings, before any hook runs', async () => {
  const box = new Sandbox().config([spy('a', { flies: 'x' })]).write({ 'a.txt': '' });
  await box.commit().prek(`validate-config ${CONFIG}`);
  await box.prek(`validate-config --strict ${CONFIG}`, 1);
  expect((await box.prek('run -a --strict', 2)).stderr).toMatch(/^error: .*unknown key `flies`/);
  box.config([spy('a')]).commit();
  for (const args of ['a nothing', 'nothing', '--skip nothing']) await box.prek(`run -a --strict ${args}`, 2);
  expect(await box.sees('run -a --strict')).toEqual([':a a.txt']);
});

test('`run_on_delete` runs a hook for a removed or renamed file, without passing it', async () => {
  const count = (id, more) => shell(id, `echo ${id} $# >>$OUT/log`, { run_on_delete: true, ...more });
  const box = new Sandbox().config([
    count('python', { types: ['python'] }),
    count('text', { files: 'txt$' }),
    count('rust', { files: 'rs$' }),
    count('plain', { files: 'py$', run_on_delete: false }),
  ]);
  box.write({ 'a.py': 'a\n', 'b.txt': 'b\n', 'c.rs': '' }).commit();
  await box.sh('git rm -q a.py; git mv b.txt b.md');
  expect(await box.sees('run')).toEqual(['python 0', 'text 0']);
  expect(await box.commit().sees('run --last-commit')).toEqual(['python 0', 'text 0']);
  expect(await box.sees('run')).toEqual([]);
});
