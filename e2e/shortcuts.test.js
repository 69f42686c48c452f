// Work that a run spares itself must never show in its outcome.
import { chmodSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, CONFIG, isRunning, once, Sandbox } from './helpers/sandbox.js';

describe.concurrent('a commit that builtins alone check', () => {
  const arrange = (context) => {
    const box = new Sandbox(context).config([builtin('trailing-whitespace')]);
    box.config([builtin('check-json')], { folder: 'sub' });
    return box.write({ 'a.txt': 'a\n', 'other.txt': 'o\n' }).commit();
  };

  test('leaves other files where they are, and never compares the whole tree', async (context) => {
    const box = arrange(context).write({ 'a.txt': 'b \n' }).stage().write({ 'other.txt': 'unstaged \n' });
    expect((await box.prek('run -vv', 1)).stderr).not.toContain('diff-files');
    expect([box.read('a.txt'), box.read('other.txt')]).toEqual(['b\n', 'unstaged \n']);
  });

  test('still sees only the staged part of a file', async (context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage().write({ 'sub/a.json': '{}\n' });
    await box.prek('run', 1);
    expect(box.read('sub/a.json')).toBe('{}\n');
  });

  test.for([
    ['edited', (box) => box.config([], { folder: 'sub' })],
    ['deleted', (box) => rmSync(box.path(`sub/${CONFIG}`))],
    ['made executable', (box) => chmodSync(box.path(`sub/${CONFIG}`), 0o755)],
  ])('still refuses a config that was %s but not staged', async ([, change], context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage();
    change(box);
    expect((await box.prek('run', 2)).stderr).toContain('not staged');
  });
});

describe.concurrent('a run with so many hooks that a deputy starts them', () => {
  // The first hook gives the deputy time to start.
  const after = (...hooks) => [once('wait', 'sleep 2'), ...times(30, (i) => once(`h${i}`, 'true')), ...hooks];

  test.for(['never', 'always'])('reports as a short one does, with --color=%s', async (color, context) => {
    const hooks = [
      once('loud', 'echo "out $A"; echo err >/dev/stderr; exit 3', { env: { A: 'é "x"' } }),
      once('killed', 'kill -KILL $$'),
      once('absent', '', { entry: 'no-such-program' }),
    ];
    const parent = once('parent', 'ps -o args= -p $PPID >$OUT/parent');
    const box = new Sandbox(context).config(after(...hooks, parent)).commit();
    const long = await box.prek(`run -q --color=${color}`, 1);
    expect(box.read('../parent')).toContain('deputy.js');
    const short = await box.prek(`run -q --color=${color} loud killed absent`, 1);
    expect(long.stdout).toBe(short.stdout);
    expect(long.stdout).toMatch(/out é "x"\s+err.*SIGKILL.*not found/s);
  });

  test('ends the hook and the deputy when it is interrupted', async (context) => {
    const stubborn = once('stubborn', 'trap "" TERM; echo $$ $PPID >$OUT/pids; touch $OUT/started; sleep 60');
    const box = new Sandbox(context).config(after(stubborn)).commit();
    const running = box.start('run');
    await box.reached('started');
    running.kill('SIGTERM');
    expect((await running).exitCode).toBe(143);
    expect(box.read('../pids').trim().split(' ').filter(isRunning)).toEqual([]);
  });
});
