import { expect, test } from 'vitest';
import { packages, whole } from './helpers/packages.js';
import { builtin, once, Sandbox, spy } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';
import { describeTree } from './helpers/tree.js';

const explained = async (box, args, options) => (await box.prek(`run --explain ${args}`.trim(), 0, options)).stdout;

function typed() {
  const box = standIn(new Sandbox(), 'tsc').config([{ repo: 'tools', hooks: [{ id: 'tsc' }] }]);
  return box
    .write({ '.gitignore': 'gen\nnode_modules\n', 'tsconfig.json': '{"//": "MODE"}', 'a.ts': '', 'old.md': '' })
    .commit();
}

test('it names the filter that turns away each file, and runs nothing', async () => {
  const box = new Sandbox().config(
    [spy('h', { files: '^(src|old)/', exclude: '^old/', types_or: ['python', 'json'], exclude_types: ['json'] })],
    { exclude: '^vendor/' },
  );
  const names = ['src/a.py', 'src/b.md', 'src/c.json', 'old/d.py', 'e.py', 'vendor/f.py', 'src/own/g.py'];
  box.config([], { folder: 'src/own', orphan: true }).write(Object.fromEntries(names.map((name) => [name, ''])));
  const text = await explained(box.commit(), `--files ${names.join(' ')}`);
  expect(text).toContain('yes, because it takes `src/a.py`');
  expect(text.match(/`\S+`: .*/g)).toEqual([
    '`src/b.md`: of no type in `types_or: python, json`',
    '`src/c.json`: `json`, which `exclude_types` lists',
    '`old/d.py`: matched by `exclude: ^old/`',
    '`e.py`: no match for `files: ^(src|old)/`',
    '`vendor/f.py`: matched by `exclude: ^vendor/` at the top of `.pre-commit-config.yaml`',
    '`src/own/g.py`: in `src/own/`, which is an `orphan`',
  ]);
  expect(text).toMatch(/program: +\S*sh -c .*\n.*no pass is recorded, because `cache` is not set/);
  expect(box.takeLog()).toEqual([]);
});

test('it says why each hook is skipped or cannot start, and starts no condition and no installer', async () => {
  const box = new Sandbox().config([
    spy('idle'),
    once('skipped', 'true'),
    once('off', 'true', { skip_when: { branch: 'main' } }),
    once('asks', 'true', { files: '^$', skip_when: { run: 'echo asked >>$OUT/log' } }),
    { repo: 'tools', hooks: [{ id: 'gone', entry: 'no-such', always_run: true }] },
    { id: 'fresh', name: 'fresh', language: 'node', entry: 'x', additional_dependencies: ['x'], always_run: true },
    builtin('check-yaml'),
  ]);
  const text = await explained(box.commit(), '-a --skip skipped');
  for (const pattern of [
    /idle\n.*no, because no file sets it off/,
    /skipped\n.*no, because it is skipped by `--skip`/,
    /off\n.*no, because .*skip_when/,
    /asks\n.*yes, because it has `always_run`/,
    /not ready: the hook `gone` cannot find `no-such`/,
    /not ready: its environment would be installed first/,
    /check-yaml\n.*\n.*prek runs it in its own process/,
  ])
    expect(text).toMatch(pattern);
  expect([box.takeLog(), box.exists('../store/ts-v1/envs')]).toEqual([[], false]);
});

test('it names what differs from the last pass', async () => {
  const box = typed().write(Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`many/${i}`, ''])));
  expect(await explained(box, '-a')).toContain('no pass, and none is known');
  await box.prek('run -a');
  expect(await explained(box, '-a')).toMatch(/runs: +no, since it has passed[\s\S]*its pass is cached/);
  await box.sh(
    'rm old.md; echo 1 >a.ts; mkdir -p gen node_modules/x; touch new.md gen/a.d.ts node_modules/x/package.json',
  );
  box.config([{ repo: 'tools', hooks: [{ id: 'tsc', args: ['--strict'] }] }]);
  const text = await explained(box, '-a', { env: { MODE: 'secret' } });
  expect(
    text
      .split('since its last:\n')[1]
      .split('\n')
      .map((line) => line.trim()),
  ).toEqual([
    'definition, changed: `args`',
    'installed packages, new: `node_modules`',
    'files, changed: `.pre-commit-config.yaml`, `a.ts`',
    'files, new: `new.md`',
    'files, gone: `old.md`',
    'ignored files, new: `gen/a.d.ts`',
    'other packages, new: `node_modules`',
    'configs, new: `$MODE`',
  ]);
  expect(text).not.toContain('secret');
});

test('for a commit it judges what is staged, and moves nothing', async () => {
  const box = typed().write({ 'a.ts': 'staged' }).stage();
  await box.prek('run');
  const before = describeTree(box.write({ 'a.ts': 'unstaged', 'draft.ts': '' }).root);
  expect(await explained(box, '')).toContain('its pass is cached');
  expect(describeTree(box.root)).toEqual(before);
  expect((await box.prek('run')).stdout).toContain('(cached)');
});

test('for a project it names only what that rests on, or why no pass can be recorded', async () => {
  const box = packages().config([whole({ each: 'package.json', cache: true })]);
  await box.commit().prek('run -a');
  box.write({ 'packages/core/a.txt': 'new', 'packages/lone/a.txt': 'new' });
  expect(await explained(box, '-a packages/web/')).toMatch(/last:\n +project, changed: `packages\/core\/a.txt`$/);
  box.write({ 'packages/core/package.json': '{"name": "@x/core",' });
  expect(await explained(box, '-a packages/web/')).toContain(
    'no pass can be recorded, because the manifest of `packages/core`',
  );
});

test('it names what a tool writes that keeps its passes from being recorded', async () => {
  const box = standIn(typed(), 'tsc', 'mkdir -p gen; echo >>gen/out.d.ts; echo >>stats');
  await box.prek('run -a');
  expect(await explained(box, '-a')).toContain('nothing was recorded, because of writes to `stats`, `gen/out.d.ts`');
  await standIn(box, 'tsc').prek('run -a');
  expect(await explained(box.write({ 'a.ts': 'new' }), '-a')).not.toContain('nothing was recorded');
});

test('a hook that is cached file by file says how many are left', async () => {
  const box = new Sandbox().config([spy('h', { cache: true })]).write({ 'a.txt': '', 'b.txt': '' });
  await box.commit().prek('run -a');
  expect(await explained(box.write({ 'b.txt': 'new' }), '-a')).toMatch(
    /no pass for 1 file of 2[\s\S]*changed: `b.txt`/,
  );
  expect(await explained(box, '-a --no-cache')).toContain('the cache is off');
  expect((await box.prek('run --explain --output-format json', 2)).stderr).toContain('only text');
});
