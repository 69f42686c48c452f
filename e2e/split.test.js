import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';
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
  expect(jobs[2]).toEqual({
    name: 'a',
    project: 'a',
    selectors: ['a:one', 'a:two'],
    shard: '2/4',
    languages: ['system'],
  });
  expect([box.takeLog(), await matrix(box, '--skip top')]).toEqual([[], []]);
});

test.each(['-a', '-a --split hook', '-a --max-jobs 2', '-a --split hook --max-jobs 3'])(
  'the jobs of `matrix %s` do the whole run once',
  async (args) => {
    const box = monorepo();
    const whole = await box.sees('run -a');
    const jobs = await matrix(box, args);
    const seen = [];
    for (const { selectors, shard } of jobs) {
      const own = await box.sees(['run', '-a', '--strict', ...selectors]);
      expect(await box.sees(`run ${args.replace(/ --max-jobs \d/, '')} --shard ${shard}`)).toEqual(own);
      seen.push(...own);
    }
    expect(seen.sort()).toEqual(whole);
    expect(jobs.length).toBe(Number(/\d$/.exec(args)?.[0] ?? (args.includes('hook') ? 6 : 4)));
  },
);

test('the matrix builds no environment', async () => {
  const box = new Sandbox().config([from(upstream([{ entry: 'x', language: 'python' }]))]).commit();
  expect(await matrix(box, '-a')).toMatchObject([{ languages: ['python'] }]);
  expect(box.exists('../store/ts-v1/envs')).toBe(false);
});

test.each(['project', 'hook', 'file'])('shards by %s do the whole run once, and a spare one passes', async (split) => {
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

test('`languages` names what known tools need', async () => {
  const hooks = ['ruff', 'prettier', 'gofmt', 'rustfmt', 'shellcheck'].map((id) => ({ id }));
  const files = { 'a.py': '', 'a.js': '', 'a.go': '', 'a.rs': '', 'a.sh': '' };
  const box = new Sandbox()
    .config([{ repo: 'tools', hooks }])
    .write(files)
    .commit();
  const jobs = await matrix(box, '-a --split hook');
  expect(jobs.flatMap(({ languages }) => languages)).toEqual(['python', 'node', 'golang', 'rust', 'system']);
});

test('a project that a condition skips has neither a job nor a shard', async () => {
  const box = monorepo().config([spy('one', { skip_when: { branch: 'main' } })], { folder: 'a' });
  const jobs = await matrix(box.commit(), '-a');
  expect(jobs.map(({ shard }) => shard).sort()).toEqual(['1/3', '2/3', '3/3']);
  for (const { selectors, shard } of jobs)
    expect(await box.sees(`run -a --shard ${shard}`)).toEqual(await box.sees(['run', '-a', ...selectors]));
});

describe('`--split file`', () => {
  const named = (count, name) => Object.fromEntries(times(count, (i) => [name(i), 'x\n']));
  async function shards(box, count, options) {
    const seen = [];
    for (let i = 1; i <= count; i++) seen.push(await box.sees(`run -a --split file --shard ${i}/${count}`, options));
    return seen;
  }
  const counts = (seen, id) => seen.map((lines) => lines.filter((line) => line.includes(id)).length);

  test('gives every hook its share in every shard, in any clone', async () => {
    const box = new Sandbox().config([spy('text'), spy('code', { files: 'py$' })]);
    box.write({ ...named(12, (i) => `docs/${i}.txt`), ...named(6, (i) => `src/${i}.py`) }).commit();
    const seen = await shards(box, 3);
    expect([counts(seen, 'text'), counts(seen, 'code')]).toEqual([
      [4, 4, 4],
      [2, 2, 2],
    ]);
    box.git('clone', '-q', '.', '../elsewhere/repo');
    expect(
      await shards(box, 3, { cwd: '../elsewhere/repo', env: { LC_ALL: 'C', PREK_HOME: box.path('../other') } }),
    ).toEqual(seen);
  });

  test('a checker sees the fixes of the hooks before it, also of a nested project', async () => {
    const box = new Sandbox().config([shell('check', 'grep -L fixed "$@" >>$OUT/log', { files: 'txt$' })]);
    box.config([shell('fix', 'for f; do echo fixed >$f; done', { files: 'txt$' })], { folder: 'a' });
    box.write(named(9, (i) => `a/${i}.txt`)).commit();
    for (const i of [1, 2, 3]) {
      await box.prek(`run -a --split file --shard ${i}/3`, 1);
      expect([box.takeLog(), box.git('diff', '--name-only').split('\n').length]).toEqual([[], 3]);
      box.git('checkout', '.');
    }
  });

  test('a hook that needs all its files, or takes none, goes whole to one shard', async () => {
    const box = standIn(standIn(new Sandbox(), 'black'), 'eslint');
    box.config([
      spy('serial', { require_serial: true }),
      once('nameless', 'echo nameless >>$OUT/log', { files: '^$' }),
      shell('always', 'echo always >>$OUT/log', { files: '^$', always_run: true }),
      {
        repo: 'tools',
        hooks: [
          { id: 'black', cache: false },
          { id: 'eslint', cache: false },
        ],
      },
    ]);
    box.write({ ...named(3, (i) => `${i}.txt`), ...named(3, (i) => `${i}.js`), ...named(30, (i) => `${i}.py`) });
    const seen = await shards(box.commit(), 3);
    const shardsWith = (id) => counts(seen, id).filter(Boolean).length;
    expect(['serial', 'nameless', 'always', 'eslint', 'black'].map(shardsWith)).toEqual([1, 1, 1, 1, 3]);
  });

  test('two new files that differ in case meet in one shard', async () => {
    const box = new Sandbox()
      .config([builtin('check-case-conflict')])
      .commit()
      .write({ a: '', A: '' });
    const run = (i) => box.start(`run --files a A --split file --shard ${i}/2`);
    expect([(await run(1)).exitCode, (await run(2)).exitCode]).toEqual([1, 0]);
  });

  test('with `each`, few folders are cut', async () => {
    const box = new Sandbox().config([spy('s', { each: 'package.json' })]);
    box.write({ ...named(6, (i) => `p${i}/package.json`), ...named(24, (i) => `p${i % 6}/${i}.txt`) }).commit();
    const folders = (await shards(box, 3)).map((lines) => [...new Set(lines.map((line) => line.slice(0, 2)))].join());
    expect(folders).toEqual(['p0,p1', 'p2,p3', 'p4,p5']);
  });

  test('the matrix has as many jobs as are asked for, or as the work is worth', async () => {
    const box = new Sandbox()
      .config([spy('s'), spy('other')])
      .write(named(3, (i) => `${i}.txt`))
      .commit();
    const job = (shard) => ({ name: shard, project: '.', selectors: ['s'], shard, languages: ['system'] });
    expect(await matrix(box, '-a --split file s')).toEqual([job('1/1')]);
    expect(await matrix(box, '-a --split file --max-jobs 2 s')).toEqual([job('1/2'), job('2/2')]);
    expect(await matrix(box, '-a --split file --max-jobs 9')).toHaveLength(3);
    expect(await matrix(box, '--split file --max-jobs 9')).toEqual([]);
    expect(await matrix(box.write(named(1100, (i) => `${i}.txt`)).commit(), '-a --split file')).toHaveLength(3);
  });
});
