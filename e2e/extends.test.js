import { expect, test } from 'vitest';
import { CONFIG, Sandbox, spy } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

const base = (hooks, top) => JSON.stringify({ ...top, repos: [{ repo: 'local', hooks }] }, null, 1);

test('base hooks come first, are overridden key by key, and work in the extending project', async () => {
  const box = new Sandbox().config([spy('root')]).write({
    'shared/base.yaml': base([spy('a', { files: '^a' }), spy('b')], { orphan: true, exclude: 'a' }),
    'p/prek.toml': `extends = "../shared/base.yaml"\nexclude = "toml"\n[[repos]]\nrepo = "local"\nhooks = [{ id = "b", files = "^b" }]\n`,
    'p/a.txt': '',
    'p/b.txt': '',
  });
  await box.commit().prek('run -a --strict');
  expect(box.takeLog()).toEqual(['p:a a.txt', 'p:b b.txt', ':root p/a.txt', ':root p/b.txt']);
});

test('an alias tells namesakes apart, and a base that is reached twice counts once', async () => {
  const box = new Sandbox().config([{ id: 'h', alias: 'second', files: '^b' }], { 'x-extends': ['l.toml', 'r.yaml'] });
  box.write({ 'l.toml': 'extends = "base.yaml"', 'r.yaml': 'extends: base.yaml', 'a.txt': '', 'b.txt': '' });
  box.write({ 'base.yaml': base([spy('h', { files: '^a' }), spy('h', { alias: 'second', files: '^a' })]) });
  expect(await box.commit().sees('run -a')).toEqual([':h a.txt', ':h b.txt', ':h base.yaml']);
});

test.each([
  ['a cycle', { 'base.yaml': `extends: ${CONFIG}` }, /cycle: \S+ -> base\.yaml -> \S+\n --> base\.yaml:1:10/],
  ['a missing base', {}, /cannot extend `base\.yaml`.*\n --> \.pre-commit-config\.yaml:2/],
  ['a bad value', { 'base.yaml': '\nfiles: "("' }, /invalid regex.*\n --> base\.yaml:2:8/],
  ['an incomplete hook', { 'base.yaml': base([{ id: 'x' }]) }, /`x` lacks `name`.*\n --> base\.yaml:7/],
  ['a bad entry', { 'base.yaml': base([spy('x', { entry: '"', files: '' })]) }, /unclosed quote.*\n +--> base\.yaml/],
])('%s is pointed at', async (_, files, message) => {
  const box = new Sandbox().config([], { extends: 'base.yaml' }).write(files).commit();
  expect((await box.prek('run -a', 2)).stderr).toMatch(message);
});

test('a change to a base counts at once, and must be staged', async () => {
  const box = new Sandbox().config([], { extends: 'base.yaml' }).write({ 'base.yaml': base([spy('a')]), 'a.txt': '' });
  expect(await box.commit().sees('run -a')).toEqual([':a a.txt']);
  expect(await box.write({ 'base.yaml': base([spy('b')]) }).sees('run -a')).toEqual([':b a.txt']);
  expect((await box.prek('run', 2)).stderr).toContain('not staged: `base.yaml`');
});

test('`auto-update` edits the file that holds the `rev`, once', async () => {
  const repo = upstream([{ entry: 'true', language: 'system' }]);
  repo.commit().git('tag', 'v1.1');
  const box = new Sandbox().write({ 'base.yaml': JSON.stringify({ repos: [from(repo)] }) });
  box.config([], { extends: 'base.yaml' });
  box.config([{ repo: repo.root, hooks: [{ id: 'h', args: ['x'] }] }], { folder: 'p', extends: '../base.yaml' });
  const { stdout } = await box.commit().prek('auto-update');
  expect([stdout.match(/updating rev/g).length, box.git('diff', '--name-only')]).toEqual([1, 'base.yaml']);
  expect(box.read('base.yaml')).toContain('"v1.1"');
});
