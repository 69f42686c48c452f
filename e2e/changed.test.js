import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { branchOff } from './helpers/branch.js';
import { packages, whole } from './helpers/packages.js';
import { builtin, CONFIG, once, Sandbox, shell, spy } from './helpers/sandbox.js';

const texts = (...names) => Object.fromEntries(names.map((name) => [`${name}.txt`, `${name}\n`]));

describe('the files', () => {
  test('are those that differ on the disk from where the branch began', async () => {
    const box = new Sandbox().config([spy('s')]).write({ '.gitignore': 'ignored.txt\n' });
    branchOff(box.write(texts('old', 'edited', 'marked', 'undone', 'touched', 'uncached', 'gone')));
    box.git('checkout', '-q', 'main');
    box.write({ 'old.txt': 'by others\n' }).commit().git('push', '-q', 'origin', 'main');
    box.git('checkout', '-q', 'topic');
    box.write({ ...texts('committed', 'fleeting'), 'undone.txt': 'for now\n' }).commit();
    box.write(texts('staged')).stage();
    box.git('update-index', '--assume-unchanged', 'marked.txt');
    box.write({
      ...texts('untracked', 'ignored', 'intended', 'undone', 'touched'),
      'edited.txt': '',
      'marked.txt': '',
    });
    await box.sh('git add -N intended.txt; git rm -q --cached uncached.txt; rm gone.txt fleeting.txt');
    const index = box.read('.git/index', 'hex');
    expect(await box.sees('run --changed')).toEqual(
      ['committed', 'edited', 'intended', 'marked', 'staged', 'uncached', 'untracked'].map((name) => `:s ${name}.txt`),
    );
    expect(box.read('.git/index', 'hex')).toBe(index);
  });

  test('include one with a conflict, and leave out what a sparse checkout lacks', async () => {
    const box = new Sandbox().config([
      spy('s'),
      once('gone', 'exit 1', { always_run: false, files: 'kept', run_on_delete: true }),
    ]);
    branchOff(box.write(texts('both', 'far/kept')));
    box.write({ 'both.txt': 'ours\n', ...texts('far/new') }).commit();
    await box.sh('git checkout -qb other main; echo theirs >both.txt; git commit -qam x; git checkout -q topic');
    await box.sh('git sparse-checkout set near; git merge other');
    expect((await box.prek('run --changed')).all).toContain('1 tracked file that this checkout lacks');
    expect(box.takeLog()).toEqual([':s both.txt']);
  });

  test("leave out the store and the run's reports", async () => {
    const box = new Sandbox().config([spy('s', { files: '' }), builtin('check-xml')]);
    branchOff(box);
    box.write(texts('a', '.cache/b')).env.PREK_HOME = box.path('.cache');
    for (const _ of [1, 2]) expect(await box.sees('run --changed --report junit=out/prek.xml')).toEqual([':s a.txt']);
  });

  test.each([
    ['committed', 'git rm -q packages/web/a.txt; git commit -qm x'],
    ['staged', 'git rm -q packages/web/a.txt'],
    ['on the disk alone', 'rm packages/web/a.txt'],
  ])('that were deleted reach `run_on_delete` and the graph: %s', async (_, script) => {
    const onDelete = shell('gone', 'echo gone >>$OUT/log', { files: 'txt$', run_on_delete: true });
    const box = packages().config([whole({ each: 'package.json' }), onDelete]);
    branchOff(box);
    await box.sh(script);
    expect(await box.sees('run --changed')).toEqual(['cli 0', 'gone', 'web 0']);
  });

  test('include a submodule that has moved only on the disk', async () => {
    const box = new Sandbox().config([spy('s', { files: '^lib', types: ['directory'] })]);
    await box.sh('git init -q ../lib; git -C ../lib commit -qm x --allow-empty; git submodule -q add ../lib lib');
    branchOff(box);
    expect(await box.sees('run --changed')).toEqual([]);
    await box.sh('git -C lib commit -qm y --allow-empty');
    expect(await box.sees('run --changed')).toEqual([':s lib']);
  });

  test('that are untracked are watched, and put back by `--check`', async () => {
    const box = new Sandbox().config([shell('fix', 'for f; do echo fixed >"$f"; done', { files: 'txt$' })]);
    branchOff(box);
    box.write(texts('new/a'));
    expect((await box.prek('run --changed --check', 1)).stdout).toContain('+fixed');
    expect(box.read('new/a.txt')).toBe('new/a\n');
    expect((await box.prek('run --changed', 1)).stdout).toContain('files were modified by this hook');
    expect(box.read('new/a.txt')).toBe('fixed\n');
  });
});

test('`matrix`, `--shard`, `--dry-run` and the summary follow', async () => {
  const box = packages().config([whole({ each: 'package.json' })]);
  branchOff(box);
  box.write(texts('packages/web/new'));
  const { include } = JSON.parse((await box.prek('matrix --changed')).stdout);
  expect(include.flatMap(({ selectors }) => selectors)).toEqual(['packages/cli:whole', 'packages/web:whole']);
  expect(await box.sees('run --changed --shard 1/2')).toEqual(['cli 0']);
  expect(await box.sees('run --changed --shard 2/2')).toEqual(['web 0']);
  expect((await box.prek('run --changed --dry-run -v')).stdout).toContain('`packages/web/new.txt` changed');
  box.config([once('no', 'exit 1')], { folder: 'packages/lone' });
  expect((await box.prek('run --changed --base main', 1)).stderr).toContain('packages/lone:no --changed --base main');
});

test('hooks that ask git learn of the range', async () => {
  const box = new Sandbox().config([once('range', 'echo "$PRE_COMMIT_FROM_REF..$PRE_COMMIT_TO_REF" >>$OUT/log')]);
  const base = branchOff(box);
  expect(await box.sees('run --changed')).toEqual(['..']);
  expect(await box.commit().sees('run --changed')).toEqual([`${base}..HEAD`]);
});

describe('a project whose config changed', () => {
  const touch = (box, name) => box.write({ [name]: `${box.read(name)}\n` });

  test('is checked whole, by its own hooks alone', async () => {
    const box = new Sandbox().config([spy('root')]).write(texts('a/old', 'a/sub/old', 'b/old'));
    for (const folder of ['a', 'a/sub', 'b']) box.config([spy('s')], { folder });
    branchOff(box);
    touch(box, `a/${CONFIG}`).write(texts('a/new'));
    expect(await box.sees('run --changed')).toEqual([
      ':root a/new.txt',
      'a:s new.txt',
      'a:s old.txt',
      'a:s sub/old.txt',
    ]);
  });

  test('is any that extends a changed base, or whose other config went', async () => {
    const box = new Sandbox().config([]).write(texts('a/old', 'b/old', 'c/old'));
    box.write({ 'base.yaml': JSON.stringify({ repos: [{ repo: 'local', hooks: [spy('s')] }] }) });
    box.config([], { folder: 'a', extends: '../base.yaml' }).write({ 'b/prek.toml': 'repos = []\n' });
    for (const folder of ['b', 'c']) box.config([spy('s')], { folder });
    branchOff(box);
    rmSync(box.path('b/prek.toml'));
    expect(await box.sees('run --changed')).toEqual(['b:s old.txt']);
    expect(await touch(box, 'base.yaml').commit().sees('run --changed')).toEqual(['a:s old.txt', 'b:s old.txt']);
  });

  test.each([
    [`rm sub/${CONFIG}`, [':s old.txt', ':s sub/old.txt']],
    [`echo 'repos: []' >sub/${CONFIG}`, [':s old.txt', ':s sub/old.txt']],
    [`echo >>sub/${CONFIG}`, []],
    ['rm -r sub', []],
    ['echo sub >.prekignore', [':s old.txt', ':s sub/old.txt']],
  ])('is any that gets the files of an orphan by `%s`', async (change, expected) => {
    const box = new Sandbox().config([spy('s')]).config([], { folder: 'sub', orphan: true });
    branchOff(box.write(texts('old', 'sub/old')));
    await box.sh(change);
    expect(await box.sees('run --changed')).toEqual(expected);
  });

  test.each([
    ['touch b/marker', ['b:s old.txt']],
    ['rm a/marker', [':s a/old.txt', ':s b/old.txt']],
    ['rm .prekignore', [':s b/old.txt', 'a:s old.txt', 'hidden:s old.txt']],
    ['rm -r a', []],
    ['echo >a/marker', []],
  ])('is any folder of `each` that gets other files by `%s`', async (change, expected) => {
    const box = new Sandbox()
      .config([spy('s', { each: 'marker', exclude: '^hidden/' })])
      .write(texts('a/old', 'b/old', 'hidden/old'));
    branchOff(box.write({ marker: '', 'a/marker': '', 'hidden/marker': '', '.prekignore': 'hidden\n' }));
    await box.sh(change);
    expect(await box.sees('run --changed')).toEqual(expected);
  });

  test('runs its hooks with `each` and `scope: project` wherever `--all-files` would', async () => {
    const each = 'package.json';
    const box = packages().config([whole({ each }), spy('s', { each }), whole({ id: 'idle', each, files: 'py$' })]);
    branchOff(box);
    const all = await box.sees('run --all-files');
    expect(await box.sees('run --changed')).toEqual([]);
    expect(await touch(box, CONFIG).sees('run --changed')).toEqual(all);
    expect(all).toEqual(expect.arrayContaining(['lone 0', 'packages/lone:s a.txt']));
    expect((await box.prek('run --changed --dry-run -v')).stdout).toContain(`its config \`${CONFIG}\` changed`);
  });
});

test.each([
  ['--changed --all-files', '`--all-files` cannot be used with `--changed`'],
  ['--base main', '`--base` needs `--changed`'],
  ['--changed --base=', '`--base` cannot be empty'],
])('refuses %s', async (flags, message) => {
  expect((await new Sandbox().config([spy('s')]).prek(`run ${flags}`, 2)).stderr).toContain(message);
});
