import { rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { CONFIG, once, PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

const LOCAL = 'prek.local.toml';
const NOTICE = 'Using your `prek.local.toml`; `--no-local` leaves it out';
const says = (id, more) => once(id, `echo ${id} >>$OUT/log`, more);
const toml = (items, top) =>
  stringify({ ...top, repos: items.map((item) => (item.repo ? item : { repo: 'local', hooks: [item] })) });
const withPersonal = (shared, mine, top) =>
  new Sandbox()
    .config(shared)
    .commit()
    .write({ [LOCAL]: toml(mine, top) });

test('it changes and adds hooks at once, and can be left out', async () => {
  const box = new Sandbox()
    .forcingShortcuts()
    .config([says('a'), says('slow')])
    .commit();
  expect(await box.sees('run -a')).toEqual(['a', 'slow']);
  box.write({ [LOCAL]: toml([{ id: 'slow', skip_when: true }, says('own')]) });
  const { stdout, stderr } = await box.prek('run -a --strict --output-format json');
  expect([JSON.parse(stdout).passed, stderr, box.takeLog()]).toEqual([true, NOTICE, ['a', 'own']]);
  expect((await box.prek('run -aq')).all).toBe('');
  box.takeLog();
  expect(await box.sees('run -a --no-local')).toEqual(['a', 'slow']);
  expect(await box.sees('run -a', { env: { CI: 'true' } })).toEqual(['a', 'slow']);
  expect((await box.prek('list')).stdout).toContain('own');
  expect((await box.prek('list --no-local')).stdout).not.toContain('own');
});

test.each([
  ['a hook of another stage', [says('own', { stages: ['pre-push'] })], {}, ''],
  ['nothing', [], {}, ''],
  ['a hook moved to another stage', [{ id: 'b', stages: ['manual'] }], {}, NOTICE],
  ['a top-level key', [], { exclude: 'x' }, NOTICE],
])('a run names it only if it has a say: %s', async (_, mine, top, notice) => {
  expect((await withPersonal([says('a'), says('b')], mine, top).prek('run -a')).stderr).toBe(notice);
});

test('it changes only the config beside it, and makes no project', async () => {
  const box = new Sandbox().config([once('root', 'echo root $# >>$OUT/log', { pass_filenames: true, files: '^p/' })]);
  box.config([once('bad', 'false')], { folder: 'p', orphan: true }).commit();
  box.write({ [`p/${LOCAL}`]: toml([says('own')]), [`q/${LOCAL}`]: toml([says('stray')]) });
  expect((await box.prek('run -a', 1)).stderr).toContain(`Using your \`p/${LOCAL}\``);
  expect(box.takeLog()).toEqual(['own', 'root 0']);
  expect((await box.prek('run -a --no-local', 1)).stderr).toMatch(/run p:bad --no-local --all-files/);
  await box.prek(`validate-config p/${LOCAL}`);
  expect((await box.prek(`validate-config q/${LOCAL}`, 1)).stderr).toContain('has no config beside it');
});

test('a fault in it is pointed at, and stops nothing that leaves it out', async () => {
  const box = withPersonal([says('a')], [{ id: 'typo', skip_when: true }]);
  for (const [command, code] of [
    ['run -a', 2],
    [`validate-config ${LOCAL}`, 1],
    ['doctor', 1],
  ])
    expect((await box.prek(command, code)).all).toMatch(/`typo` lacks `name`.*\n\s+--> prek\.local\.toml:\d/);
  for (const command of ['install', 'doctor', 'matrix -a', 'graph', 'auto-update', 'prepare-hooks', 'exec a -- true'])
    expect((await box.prek(command.replace(/^\S+/, '$& --no-local'))).stderr).toBe('');
  await box.prek(`validate-config ${CONFIG}`);
});

test('it adds a hook to an autohooks project, and turns a plugin off', async () => {
  const box = new Sandbox().write({ 'pyproject.toml': '[tool.autohooks]\npre-commit = ["absent"]\n' }).commit();
  box.write({ [LOCAL]: toml([{ id: 'absent', skip_when: true }, says('own')]) });
  expect(await box.sees('run -a')).toEqual(['own']);
});

test("a tracked one is a warning, and is always the user's version", async () => {
  const box = withPersonal([says('a')], [says('committed')]).commit();
  await box.prek('install -t pre-push');
  box.write({ [LOCAL]: toml([says('edited')]), 'a.txt': '' }).git('add', 'a.txt');
  expect((await box.prek('run')).stderr).toContain('`prek.local.toml` is personal, but git tracks it');
  expect(box.takeLog()).toEqual(['a', 'edited']);
  await box.sh('git commit -qm x; git init -q --bare ../origin; git push -q ../origin main', { reject: true });
  expect([box.takeLog(), box.read(LOCAL)]).toEqual([['a', 'edited'], toml([says('edited')])]);
  await box.prek('run -a --strict', 2, { env: { CI: '1' } });
});

test('it holds for a push of another branch, with its untracked bases and scripts', async () => {
  const hooks = upstream([{ entry: 'false', language: 'system', always_run: true }]);
  const box = new Sandbox().config([from('../hooks')]).commit();
  box.git('clone', '-q', hooks.root, '../hooks');
  box.git('branch', 'side');
  await box.commit().prek('install -t pre-push');
  box.write({ 'mine.sh': '#!/bin/sh\necho own >>$OUT/log\n' }, 0o755).write({
    [LOCAL]: toml([{ repo: '../hooks', hooks: [{ id: 'h', skip_when: true }] }], { extends: 'more.toml' }),
    'more.toml': toml([{ id: 'own', name: 'own', language: 'script', entry: 'mine.sh' }]),
  });
  const { all } = await box.sh('git init -q --bare ../origin; git push -q ../origin side', { reject: true });
  expect([all, box.takeLog()]).toEqual([expect.stringContaining(NOTICE), ['own']]);
});

test('`auto-update` judges shared and personal pins apart, and `cache gc` keeps both', async () => {
  const hooks = upstream([{ entry: 'true', language: 'system' }]);
  for (const tag of ['v1.1', 'v1.2']) hooks.commit().git('tag', tag);
  const box = withPersonal([from(hooks)], [from(hooks, [{ id: 'h' }], 'v1.1')], { update: { freeze: true } });
  const [shared, mine] = [box.read(CONFIG), box.read(LOCAL)];
  await box.prek('auto-update --no-local');
  expect([box.read(CONFIG), box.read(LOCAL)]).toEqual([shared.replace('v1.0', 'v1.2'), mine]);
  await box.write({ [CONFIG]: shared }).prek('auto-update');
  expect([box.read(CONFIG), box.read(LOCAL)]).toEqual([
    shared.replace('v1.0', 'v1.2'),
    expect.stringContaining('frozen: v1.2'),
  ]);

  for (const flags of ['', ' --no-local']) await box.prek(`run -a${flags}`);
  rmSync(hooks.root, { recursive: true });
  await box.prek('cache gc', 0, { env: { CI: '1' } });
  for (const flags of ['', ' --no-local']) await box.prek(`run -a${flags}`);
});

test('the library takes it in, unless told not to', async () => {
  const box = withPersonal([says('a')], [says('own')]).write({
    '../use.mjs': `import { createRequire } from 'node:module';
      const prek = createRequire('${pathToFileURL(PROJECT_ROOT)}/')('prek-ts');
      for (const noLocal of [false, true]) {
        const hooks = (await prek.loadConfig('${CONFIG}', { noLocal })).repos.flatMap(({ hooks }) => hooks);
        const lists = [hooks, await prek.plan({ noLocal }), (await prek.run({ noLocal })).hooks];
        console.log(...lists.map((list) => list.map(({ id }) => id).join()), (await prek.discover({ noLocal }))[0].hookIds.join());
      }`,
  });
  expect((await box.sh('node ../use.mjs')).all).toBe('a,own a,own a,own a,own\na a a a');
});
