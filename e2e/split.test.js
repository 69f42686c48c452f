import { expect, test } from 'vitest';
import { builtin, Sandbox, spy } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

function monorepo() {
  const box = new Sandbox().config([spy('top'), builtin('check-json')]);
  box.config([spy('one'), spy('two'), spy('idle', { files: 'rs$' })], { folder: 'a' });
  box.config([spy('one'), spy('one', { alias: 'again' })], { folder: 'a/deep', orphan: true });
  box.config([spy('one')], { folder: '-odd: name' }).config([spy('idle', { files: 'rs$' })], { folder: 'idle' });
  return box.write({ 'a/1.txt': '', 'a/deep/2.txt': '', '-odd: name/3.txt': '', 'x.json': '1' }).commit();
}

async function matrix(box, args, options) {
  const { stdout } = await box.prek(`matrix ${args}`, 0, options);
  expect(stdout).not.toContain('\n');
  return JSON.parse(stdout).include;
}

test('the matrix lists the projects that have work, in report order, and runs nothing', async () => {
  const box = monorepo();
  const jobs = await matrix(box, '-a');
  expect(jobs.map(({ project }) => project)).toEqual(['a/deep', '-odd: name', 'a', '.']);
  expect(jobs[2]).toEqual({ name: 'a', project: 'a', selectors: ['a:one', 'a:two'], languages: ['system'] });
  expect([box.takeLog(), await matrix(box, '--skip top')]).toEqual([[], []]);
});

test.each(['-a', '-a --split hook', '-a --max-jobs 2', '-a --split hook --max-jobs 3'])(
  'the jobs of `matrix %s` do the whole run once',
  async (args) => {
    const box = monorepo();
    const whole = await box.sees('run -a');
    const jobs = await matrix(box, args);
    for (const { selectors } of jobs) await box.prek(['run', '-a', '--strict', ...selectors]);
    expect(box.takeLog().sort()).toEqual(whole);
    expect(jobs.length).toBe(Number(/\d$/.exec(args)?.[0] ?? (args.includes('hook') ? 6 : 4)));
  },
);

test('the matrix builds no environment', async () => {
  const box = new Sandbox().config([from(upstream([{ entry: 'x', language: 'python' }]))]).commit();
  expect(await matrix(box, '-a')).toMatchObject([{ languages: ['python'] }]);
  expect(box.exists('../store/ts-v1/envs')).toBe(false);
});

test.each(['project', 'hook'])('shards by %s do the whole run once, and a spare one passes', async (split) => {
  const box = monorepo();
  const whole = await box.sees('run -a');
  for (const count of [2, 9]) {
    for (let index = 1; index <= count; index++) await box.prek(`run -a --split ${split} --shard ${index}/${count}`);
    expect(box.takeLog().sort()).toEqual(whole);
  }
});

test.each(['0/2', '3/2', '1', 'a/b', '1/0'])('`--shard %s` is refused', async (value) => {
  expect((await new Sandbox().config([]).prek(`run --shard ${value}`, 2)).stderr).toContain('Write I/N');
});

test('a ref that a shallow clone lacks comes with a fetch command that works', async () => {
  const box = monorepo();
  box.git('switch', '-qc', 'topic');
  box.write({ 'a/1.txt': 'new' }).commit().git('clone', '-q', '--depth=1', `file://${box.root}`, '../shallow');
  const cwd = '../shallow';
  const { stderr } = await box.prek('matrix --from-ref origin/main', 2, { cwd });
  await box.sh(/Run `(git fetch.*?)`/.exec(stderr)[1], { cwd });
  expect((await matrix(box, '--from-ref origin/main', { cwd })).map(({ name }) => name)).toEqual(['a', '.']);
});
