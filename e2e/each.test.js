import { expect, test } from 'vitest';
import { packages, whole } from './helpers/packages.js';
import { builtin, CONFIG, once, shell, spy } from './helpers/sandbox.js';

const each = { each: 'package.json' };
const inEvery = ['cli', 'core', 'lone', 'web'].map((name) => `packages/${name}:s a.txt`);

test('a hook runs in each folder, on the files nearest to it', async () => {
  const box = packages().config([spy('s', { 'x-each': ['package.json', 'go.mod'] })]);
  box.write({ 'top.txt': '', 'packages/web/sub/b.txt': '', 'packages/web/go/go.mod': '', 'packages/web/go/c.txt': '' });
  expect(await box.commit().sees('run -a')).toEqual(
    [':s top.txt', 'packages/web/go:s c.txt', 'packages/web:s sub/b.txt', ...inEvery].sort(),
  );
});

test('its folders are projects to selectors, `list`, the report and `matrix`', async () => {
  const box = packages()
    .config([spy('s', each)])
    .commit();
  expect(await box.sees('run -a packages/web:s')).toEqual(['packages/web:s a.txt']);
  expect(await box.sees('run -a packages/ --skip packages/web/ --skip packages/cli:s')).toEqual(inEvery.slice(1, 3));
  expect((await box.prek('list')).stdout).toContain('packages/lone:s');
  const { hooks } = JSON.parse((await box.prek('run -a --output-format json')).stdout);
  expect(hooks.map(({ project, status }) => `${project} ${status}`).slice(-2)).toEqual([
    'packages/web passed',
    '. skipped',
  ]);
  box.takeLog();
  const { include } = JSON.parse((await box.prek('matrix -a')).stdout);
  for (const [i, { selectors }] of include.entries())
    expect(await box.sees(['run', '-a', ...selectors])).toEqual([inEvery[i]]);
  expect(include).toHaveLength(4);
});

test("a folder's own hooks go first, and its filters and priorities are its own", async () => {
  const box = packages().config([once('lent', 'echo lent >>$OUT/log', { ...each, priority: 0 })]);
  box.config([once('own', 'sleep 0.3; echo own >>$OUT/log')], { folder: 'packages/web', files: 'nothing' }).commit();
  await box.prek('run -a packages/web/');
  expect(box.takeLog()).toEqual(['own', 'lent']);
});

test('an orphan, an ignored folder and an excluded one are left out', async () => {
  const box = packages().config([once('s', 'echo ${PWD##*/} >>$OUT/log', each)], { exclude: '^packages/cli/' });
  box
    .config([], { folder: 'packages/web', orphan: true })
    .write({ '.prekignore': 'lone\n', '.github/x/package.json': '{}' });
  expect(await box.commit().sees('run -a')).toEqual(['core', 'repo']);
});

test('an untracked manifest does not change what a commit is judged by', async () => {
  const box = packages()
    .config([spy('s', each)])
    .commit();
  box.write({ 'packages/web/sub/b.txt': '' }).stage().write({ 'packages/web/sub/package.json': '{}' });
  expect(await box.sees('run')).toEqual(['packages/web:s sub/b.txt']);
});

test('builtins, and scripts beside the config, run in each folder', async () => {
  const script = { id: 'x', name: 'x', language: 'script', entry: 'check.sh', files: 'txt$', ...each };
  const box = packages().config([builtin('trailing-whitespace', each), script], { stage_fixes: true });
  box.write({ 'check.sh': '#!/bin/sh\necho "${PWD##*/} $(cat "$1")." >>$OUT/log\n' }, 0o755).commit();
  await box.write({ 'packages/web/a.txt': 'b  \n' }).stage().prek('run');
  expect([box.takeLog().at(-1), box.git('show', ':packages/web/a.txt')]).toEqual(['web b.', 'b']);
});

test('a commit message is checked once', async () => {
  const box = packages()
    .config([shell('m', 'echo ran >>$OUT/log', each)])
    .write({ msg: 'x' })
    .commit();
  expect(await box.sees('run --stage commit-msg --commit-msg-filename msg')).toEqual(['ran']);
});

test('a cached pass is for one folder', async () => {
  const box = packages().config([once('s', 'echo ${PWD##*/} >>$OUT/log', { ...each, cache: true, files: 'txt$' })]);
  await box.config([], { folder: 'packages/web', files: 'nothing' }).commit().sees('run -a packages/');
  expect(await box.write({ 'packages/web/a.txt': 'b' }).sees('run -a packages/')).toEqual(['web']);
});

test('a config that brings hooks to the selected folder must be staged, and a broken one is named', async () => {
  const box = packages()
    .config([spy('s', each)])
    .config([once('ok', 'true')], { folder: 'packages/web' })
    .commit();
  box.config([spy('s', { ...each, files: 'nothing' })]);
  expect((await box.prek('run packages/web/', 2)).stderr).toContain('not staged');
  box.write({ [CONFIG]: 'repos: 1' }).stage();
  expect((await box.prek('run packages/web/')).stderr).toContain('with `each`');
});

test.each([
  ['packages/*.json', 2, 'plain name of a file'],
  [[], 2, 'each'],
  ['pakage.json', 0, 'no folder holds `pakage.json`'],
])('each: %j is complained of', async (value, code, text) => {
  const box = packages()
    .config([once('ok', 'true'), spy('s', { each: value })])
    .commit();
  const { stderr } = await box.prek('run -a', code);
  expect(stderr).toContain(text);
  expect(stderr).toContain(`${CONFIG}:`);
});

test.each([
  [
    ['packages/*', '!packages/{cli,lone}'],
    ['packages/core:s a.txt', 'packages/web:s a.txt', 'packages/web:s in/b.txt'],
  ],
  [
    ['!packages/c*/', './packages/**'],
    ['packages/lone:s a.txt', 'packages/web/in:s b.txt', 'packages/web:s a.txt'],
  ],
  [
    ['.', 'packages/web'],
    [
      ...['cli', 'core', 'lone'].map((name) => `:s packages/${name}/a.txt`),
      'packages/web:s a.txt',
      'packages/web:s in/b.txt',
    ],
  ],
])('each_in: %j chooses the folders', async (globs, seen) => {
  const box = packages().config([spy('s', { ...each, 'x-each_in': globs })]);
  box.write({ 'packages/web/in/package.json': '{}', 'packages/web/in/b.txt': '' });
  expect(await box.commit().sees('run -a')).toEqual(seen);
});

test('each_in counts from its own config, and keeps two hooks of one id apart', async () => {
  const hooks = [spy('s', { ...each, each_in: 'core' }), spy('s', { ...each, each_in: '!core' })];
  const box = packages().config([]).config(hooks, { folder: 'packages' });
  expect(await box.commit().sees('run -a')).toEqual(inEvery);
});

test('a change in a folder that each_in leaves out still sets off its dependants', async () => {
  const box = packages().config([whole({ ...each, each_in: 'packages/cli' })]);
  expect(await box.commit().write({ 'packages/core/a.txt': 'b\n' }).stage().sees('run')).toEqual(['cli 0']);
});

test.each([
  [{ each_in: 'packages/*' }, 2, '`each_in` needs `each`'],
  [{ ...each, each_in: '!' }, 2, 'cannot be empty'],
  [{ ...each, each_in: '![a' }, 2, 'invalid glob'],
  [{ ...each, each_in: ['packages/web', 'pakages/*'] }, 0, 'matches `pakages/*`'],
  [{ ...each, each_in: '!**' }, 0, 'runs nowhere'],
])('%j is complained of', async (keys, code, text) => {
  const box = packages().config([once('ok', 'true'), spy('s', keys)]);
  const { stderr } = await box.commit().prek('run -a', code);
  expect(stderr).toContain(text);
  expect(stderr).toContain(`${CONFIG}:`);
});
