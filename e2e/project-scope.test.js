import { describe, expect, test } from 'vitest';
import { manifest, packages, whole } from './helpers/packages.js';
import { builtin, once, Sandbox, shell } from './helpers/sandbox.js';

const ALL = ['cli 0', 'core 0', 'lone 0', 'web 0'];
const workspace = (more, top) =>
  packages()
    .config([whole({ each: 'package.json', ...more })], top)
    .commit();

describe('it runs', () => {
  test.each([
    ['echo b >packages/core/a.txt', ['cli 0', 'core 0', 'web 0']],
    ['echo b >packages/cli/a.txt', ['cli 0']],
    ['echo b >packages/core/a.md', []],
    ['rm packages/web/a.txt', ['cli 0', 'web 0']],
    ['echo >>packages/web/package.json', ['cli 0', 'web 0']],
    ['echo >>package-lock.json', [...ALL, 'repo 0'].sort()],
    ['rm -r packages/core', ['cli 0', 'repo 0', 'web 0']],
    [`echo '${manifest('renamed')}' >packages/core/package.json`, ['cli 0', 'core 0', 'web 0']],
  ])('after `%s`', async (change, expected) => {
    const box = workspace();
    await box.sh(change);
    expect(await box.stage().sees('run')).toEqual(expected);
    box.commit().commit();
    expect(await box.sees('run --from-ref HEAD~2 --to-ref HEAD~1')).toEqual(expected);
  });

  test('by the staged manifests', async () => {
    const box = workspace().write({ 'packages/web/a.txt': 'b' }).stage();
    expect(await box.write({ 'packages/cli/package.json': manifest('cli') }).sees('run')).toEqual(['cli 0', 'web 0']);
  });

  test('across a package that a sparse checkout lacks', async () => {
    const box = workspace();
    box.git('sparse-checkout', 'set', 'packages/core', 'packages/cli');
    expect(await box.write({ 'packages/core/a.txt': 'b' }).stage().sees('run')).toEqual(['cli 0', 'core 0']);
  });

  test("with a dependency's files named as they are in its own folder", async () => {
    const box = workspace({ files: '^src/' }).write({ 'packages/web/src/b.txt': '' });
    expect(await box.stage().sees('run')).toEqual(['cli 0', 'web 0']);
  });

  test('where a manifest cannot be read, which only then is read', async () => {
    const box = packages().config([whole({ each: 'package.json' }), once('other', 'true')]);
    box.write({ 'packages/web/package.json': '{"name": "@x/web",' }).commit().write({ 'a.md': '' }).stage();
    expect((await box.prek('run')).stderr).toContain('packages/web/package.json');
    expect(box.takeLog().sort()).toEqual(['cli 0', 'web 0']);
    expect((await box.prek('run other')).stderr).toBe('');
  });

  test('and says why', async () => {
    const box = workspace().write({ 'packages/core/a.txt': 'b' }).stage();
    const why = 'it depends on `packages/web`, and `packages/core/a.txt` changed';
    expect((await box.prek('run --dry-run')).stdout).toContain(why);
    expect(JSON.parse((await box.prek('run --output-format json')).stdout).hooks[0].reason).toBe(why);
  });

  test('in exactly one shard, or job of the matrix', async () => {
    const box = workspace().write({ 'packages/core/a.txt': 'b' }).commit();
    const shards = [await box.sees('run --last-commit --shard 1/2'), await box.sees('run --last-commit --shard 2/2')];
    expect([shards.flat().sort(), shards[1].length]).toEqual([['cli 0', 'core 0', 'web 0'], 1]);
    const { include } = JSON.parse((await box.prek('matrix --last-commit')).stdout);
    expect(await box.sees(['run', '--last-commit', ...include[0].selectors])).toEqual(['cli 0']);
  });
});

describe('depends_on', () => {
  const cycle = (hooks) =>
    new Sandbox()
      .config([])
      .config(hooks, { folder: 'a', depends_on: ['../b', '../proto/'] })
      .config(hooks, { folder: 'b', 'x-depends_on': ['../a'] })
      .write({ 'proto/p.txt': '' });

  test('adds folders, and a cycle with fixers after the hooks still ends', async () => {
    const box = cycle([whole(), once('fix', 'true')]).commit();
    expect(await box.write({ 'proto/p.txt': 'b' }).stage().sees('run')).toEqual(['a 0', 'b 0']);
  });

  test('holds for every folder of `each`', async () => {
    const box = packages().write({ 'proto/p.txt': '' });
    box.config([whole({ each: 'package.json' })], { depends_on: ['proto'] }).commit();
    expect(await box.write({ 'proto/p.txt': 'b' }).stage().sees('run packages/')).toEqual(ALL);
  });

  test('follows a submodule that holds the folder', async () => {
    const other = new Sandbox().write({ 'lib/a.txt': '' }).commit();
    const box = new Sandbox().config([]).config([whole({ cache: true })], { folder: 'a', depends_on: ['../sub/lib'] });
    box.git('submodule', '-q', 'add', other.root, 'sub');
    await box.commit().sh('cd sub; echo b >lib/a.txt; git commit -qam b');
    expect([await box.stage().sees('run'), await box.sees('run')]).toEqual([['a 0'], []]);
    expect(await box.write({ 'sub/lib/a.txt': 'c' }).sees('run')).toEqual(['a 0']);
  });

  test.each([
    ['nowhere', 'does not exist'],
    ['../..', 'lies outside the repository'],
    ['file', 'is not a folder'],
  ])('refuses %s', async (name, fault) => {
    const box = new Sandbox()
      .config([whole()], { depends_on: [name] })
      .write({ file: '' })
      .commit();
    expect((await box.prek('run -a', 2)).stderr).toMatch(new RegExp(`which ${fault}[^]*config.yaml:3:3`));
  });
});

test('it starts after the fixers of what it depends on', async () => {
  const box = packages().config([]);
  box.config([shell('fix', 'sleep 0.5; echo fixed >a.txt', { files: 'txt$' })], { folder: 'packages/core' });
  box.config([whole({ args: ['-c', 'cat ../core/a.txt >>$OUT/log'] })], { folder: 'packages/cli' }).commit();
  await box.write({ 'packages/core/a.txt': 'bad\n' }).stage().prek('run', 1);
  expect(box.takeLog()).toEqual(['fixed']);
});

test.each([
  ['echo b >packages/web/a.txt', ['cli 0', 'web 0']],
  ['echo b >packages/core/untracked.txt', ['cli 0', 'core 0', 'web 0']],
  ['rm packages/core/b.txt', ['cli 0', 'core 0', 'web 0']],
  ['echo b >packages/core/ignored.txt', []],
  ['echo b >packages/core/a.md', []],
  ['echo >>packages/web/package.json', ['cli 0', 'web 0']],
  ['echo >>package-lock.json', ALL],
])('a cached pass after `%s`', async (change, expected) => {
  const box = workspace({ cache: true }).write({ '.gitignore': 'ignored.txt', 'packages/core/b.txt': '' }).commit();
  expect(await box.sees('run -a')).toEqual(ALL);
  await box.sh(change);
  expect(await box.sees('run -a')).toEqual(expected);
});

test('no pass is cached that rests on an unreadable manifest', async () => {
  const box = workspace({ cache: true }).write({ 'packages/web/package.json': '{"name": "@x/web",' }).commit();
  expect(await box.sees('run -a')).toEqual(ALL);
  expect(await box.sees('run -a')).toEqual(['cli 0', 'web 0']);
});

test('the file that `each` names sets the hook off, and ends its cached pass', async () => {
  const box = new Sandbox().config([whole({ each: 'marker', cache: true })]);
  box.write({ 'a/marker': '', 'b/old.txt': '' }).commit();
  for (const text of ['new', 'changed'])
    expect(await box.write({ 'b/marker': text }).stage().sees('run')).toEqual(['b 0']);
});

test('`doctor` finds a `depends_on` that stops every run', async () => {
  const box = new Sandbox().config([whole()], { depends_on: ['nowhere'] }).commit();
  await box.prek('install');
  expect((await box.prek('doctor', 1)).all).toContain('`nowhere`, which does not exist');
});

test('a builtin takes no scope', async () => {
  const box = new Sandbox().config([builtin('check-json', { scope: 'project' })]).commit();
  expect((await box.prek('run -a', 2)).stderr).toContain('takes no `scope`');
});
