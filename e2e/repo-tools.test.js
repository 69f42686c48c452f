// How `repo: tools` builds hooks and finds programs. The rows of its table are tested with their own programs elsewhere.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packages } from './helpers/packages.js';
import { awaitFile, CONFIG, PROJECT_ROOT, Sandbox, shell } from './helpers/sandbox.js';
import { has, provide, provideOnly, standIn } from './helpers/toolchains.js';

const tools = (...hooks) => ({ repo: 'tools', hooks });
const LINT = { id: 'mine', entry: 'lint', files: 'txt$' };

/** Programs that log which one they are, and where they run. */
function install(box, programs) {
  const scriptOf = (label) => `#!/bin/sh\necho ${label} \${PWD##*/} >>$OUT/log\n`;
  const files = Object.entries(programs).map(([path, label]) => [path, scriptOf(label)]);
  return box.write({ '.gitignore': 'node_modules\n.venv\n' }).write(Object.fromEntries(files), 0o755);
}

describe('a known id', () => {
  test.runIf(has('prettier'))('fixes, and with `--check` names the files instead', async () => {
    const box = provide(new Sandbox(), 'prettier').config([
      tools({ id: 'prettier', files: 'js$', args: ['--no-semi'] }),
    ]);
    box.write({ 'a.js': 'f( 1 );\n', 'b.js': 'f(1)\n' }).stage();
    const { stdout } = await box.prek('run --check', 1);
    expect(stdout).toMatch(/a\.js[\s\S]*Without `--check`, prettier fixes/);
    expect(stdout).not.toMatch(/b\.js|modified/);
    await box.prek('run', 1);
    expect(box.read('a.js')).toBe('f(1)\n');
    await box.stage().prek('run --check');
  });

  test.runIf(has('prettier'))('leaves lock files to their package managers', async () => {
    const box = provide(new Sandbox(), 'prettier').config([tools({ id: 'prettier', files: '^web/' })]);
    const names = ['web/pnpm-lock.yaml', 'web/npm-shrinkwrap.json', 'web/.pnp.data.json', 'web/lock.json'];
    await box
      .write(Object.fromEntries(names.map((name) => [name, '{"a":1}'])))
      .stage()
      .prek('run', 1);
    expect(box.git('diff', '--name-only')).toBe('web/lock.json');
  });

  test('with its own `entry` keeps its files and scope, but not its arguments or its cache', async () => {
    const box = standIn(new Sandbox(), 'other');
    box.config([tools({ id: 'prettier', entry: 'other fmt', files: '^a' }, { id: 'tsc', entry: 'other types' })]);
    box.write({ 'a.ts': '', 'a.png': '\0' }).stage();
    for (const args of ['run', 'run', 'run --check'])
      expect(await box.sees(args)).toEqual(['other fmt a.ts', 'other types']);
  });

  test.each([
    [{}, {}, ['manual', 'pre-commit', 'pre-merge-commit', 'pre-push']],
    [{}, { default_stages: ['commit', 'commit-msg'] }, ['pre-commit']],
    [{ stages: ['post-merge'] }, { default_stages: ['pre-commit'] }, ['post-merge']],
  ])('with %j under %j has the stages %j', async (more, top, stages) => {
    const box = new Sandbox().config([tools({ id: 'prettier', ...more })], top);
    expect(JSON.parse((await box.prek('list --output-format json')).stdout)).toMatchObject([{ stages }]);
  });

  test('is listed by `util list-tools`, and by the manual', async () => {
    const box = new Sandbox();
    const listed = JSON.parse((await box.prek('util list-tools --output-format json')).stdout);
    const manual = readFileSync(join(PROJECT_ROOT, 'docs/tools.md'), 'utf8');
    const rows = manual
      .split('\n## Known tools')[1]
      .split('\n## ')[0]
      .match(/^\| `.*/gm);
    const cells = rows.map((row) => row.split('|').map((cell) => cell.replaceAll('`', '').trim()));
    const answer = (value) => (value ? 'yes' : 'no');
    expect(cells.map((row) => row.slice(1, 5)).sort()).toEqual(
      listed.map(({ id, fix, scope, width }) => [id, answer(fix), scope, width]).sort(),
    );
    expect((await box.prek('util list-tools -v')).stdout).toMatch(/^tsc\n.*\n {2}check: tsc /m);
  });
});

test.each([
  [{ id: 'pretier' }, /`pretier` is not a known tool[\s\S]*Did you mean `prettier`/],
  [{ id: 'prettier', shell: 'sh' }, /no `entry` for it to run/],
  [{ id: 'prettier', language: 'node' }, /no other `language`/],
])('%j is refused, alone or in a base', async (hook, error) => {
  const box = new Sandbox().config([tools(hook)], { folder: '.base' }).config([], { extends: `.base/${CONFIG}` });
  for (const file of [CONFIG, `.base/${CONFIG}`]) {
    const { stderr } = await box.prek(`validate-config ${file}`, 1);
    expect(stderr).toMatch(error);
    expect(stderr).toContain(`.base/${CONFIG}:`);
  }
});

test.each([
  [{}, ['manual', 'pre-commit', 'pre-merge-commit', 'pre-push']],
  [{ stages: ['commit-msg'] }, ['commit-msg']],
])('an unknown id with %j has the stages %j', async (more, stages) => {
  const box = new Sandbox().config([tools({ ...LINT, ...more })]);
  expect(JSON.parse((await box.prek('list --output-format json')).stdout)).toMatchObject([{ stages }]);
});

test('a config overrides the tool of its base', async () => {
  const box = standIn(new Sandbox(), 'lint').config([tools(LINT)], { folder: '.base' });
  box.config([tools({ id: 'mine', args: ['-x'] })], { extends: `.base/${CONFIG}` }).write({ 'a.txt': '' });
  expect(await box.stage().sees('run')).toEqual(['lint -x a.txt']);
});

test('with a `rev`, `tools` is a path', async () => {
  const box = standIn(new Sandbox(), 'lint');
  const manifest = [shell('prettier', 'echo path >>$OUT/log')];
  box.write({ 'tools/.pre-commit-hooks.yaml': JSON.stringify(manifest), '.gitignore': '/tools\n', 'a.txt': '' });
  await box.sh('git init -q; git add .; git commit -qm 1; git tag v1.0; git commit -qm 2 --allow-empty; git tag v2.0', {
    cwd: 'tools',
  });
  const pinned = { ...tools({ id: 'prettier', files: 'txt$' }), rev: 'v1.0' };
  expect(
    await box
      .config([pinned, tools(LINT)])
      .stage()
      .sees('run'),
  ).toEqual(['lint a.txt', 'path']);
  await box.prek('update');
  expect(JSON.parse(box.read(CONFIG)).repos.map(({ rev }) => rev)).toEqual(['v2.0', undefined]);

  box.write({ 'base.yaml': JSON.stringify({ repos: [pinned] }) });
  box.config([tools({ id: 'prettier', args: ['-c', 'echo inherited >>$OUT/log'] })], { extends: 'base.yaml' });
  expect(await box.stage().sees('run')).toEqual(['inherited']);
});

describe('the program', () => {
  const workspace = () =>
    install(standIn(packages(), 'lint'), {
      'node_modules/.bin/lint': 'root',
      'packages/web/node_modules/.bin/lint': 'npm',
      'packages/cli/.venv/bin/lint': 'venv',
    }).config([tools({ ...LINT, each: 'package.json' })]);
  const NEAREST = ['npm web', 'root core', 'root lone', 'venv cli'];

  test('is the nearest one that is installed, also for a commit that is not checked out', async () => {
    const box = workspace();
    box.git('commit', '-qm', 'empty', '--allow-empty');
    expect(await box.stage().sees('run')).toEqual(NEAREST);
    expect(await box.commit().commit().sees('run --from-ref HEAD~2 --to-ref HEAD~1')).toEqual(NEAREST);
    expect(await box.sees('exec packages/web:mine -- lint')).toEqual(['npm repo']);
  });

  test("comes before the hook's own PATH, and before the system's in a script", async () => {
    const box = install(standIn(new Sandbox(), 'lint'), { 'node_modules/.bin/lint': 'own' }).write({ 'a.txt': '' });
    box.config([tools({ ...LINT, env: { PATH: box.env.PATH } }, { ...LINT, entry: 'true && lint', shell: 'sh' })]);
    expect(await box.stage().sees('run')).toEqual(['own repo', 'own repo']);
  });

  test('is sought by `doctor` in each folder', async () => {
    const box = install(packages(), { 'packages/web/node_modules/.bin/lint': 'npm' });
    box.config([tools({ ...LINT, each: 'lint.json' })]).write({ 'packages/web/lint.json': '' });
    await box.stage().prek('install');
    await box.prek('doctor');
    const { all } = await box.write({ 'packages/cli/lint.json': '' }).prek('doctor', 1);
    expect(all).toContain('cannot find `lint` from `packages/cli`');
  });

  test.each([
    [{}, 'npm install -D typescript'],
    [{ 'package.json': '{', 'bun.lock': '' }, 'bun add -d typescript'],
    [{ 'pnpm-workspace.yaml': '' }, 'pnpm add -D -w typescript'],
    [{ 'package.json': '{"packageManager": "yarn@4.0.0"}' }, 'yarn add -D typescript'],
    [{ 'package.json': '{"devDependencies": {"typescript": "5"}}', 'yarn.lock': '' }, 'yarn install'],
  ])('is missing beside %j: `%s`', async (files, command) => {
    const box = provideOnly(new Sandbox()).config([tools({ id: 'tsc' })]);
    box.write({ ...files, 'a.ts': '' }).stage();
    expect((await box.prek('run', 2)).stderr).toContain(`Run \`${command}\`.`);
  });

  test.each([
    ['black', {}, '`pip install black`'],
    ['black', { 'uv.lock': '' }, '`uv add --dev black`'],
    ['ruff-format', { 'uv.lock': '[[package]]\nname = "ruff"\n' }, '`uv sync`'],
    ['mypy', { 'poetry.lock': '' }, '`poetry add --group dev mypy`'],
    ['mypy', { 'pdm.lock': '' }, '`pdm add -d mypy`'],
    ['isort', { Pipfile: '' }, '`pipenv install --dev isort`'],
    ['rustfmt', {}, '`rustup component add rustfmt`'],
    ['clippy', {}, '`rustup component add clippy`'],
    ['shellcheck', {}, "`shellcheck` with your system's package manager"],
  ])('of %s is missing beside %j: %s', async (id, files, hint) => {
    const box = provideOnly(new Sandbox()).config([tools({ id })]);
    box.write({ ...files, 'a.py': '', 'a.rs': '', 'a.sh': '' }).stage();
    expect((await box.prek('run', 2)).stderr).toContain(hint);
  });

  test('need not be there for `cache gc`, which keeps what the other hooks use', async () => {
    const box = provideOnly(new Sandbox()).write({
      '../up/.pre-commit-hooks.yaml': JSON.stringify([shell('far', 'true')]),
    });
    await box.sh('git init -q; git add .; git commit -qm 1; git tag v1.0', { cwd: '../up' });
    box.config([tools({ id: 'tsc' }, LINT), { repo: box.path('../up'), rev: 'v1.0', hooks: [{ id: 'far' }] }]);
    await box.stage().prek('run far');
    expect((await box.prek('cache gc')).stderr).toBe('');
    rmSync(box.path('../up'), { recursive: true });
    await box.prek('run far');
  });
});

describe('a tool that judges a project', () => {
  test.each([
    ['tsconfig.base.json', ['cli', 'core', 'lone', 'web']],
    ['packages/tsconfig.json', ['cli', 'core', 'lone', 'web']],
    ['packages/web/tsconfig.json', ['cli', 'web']],
    ['packages/core/test/tsconfig.json', ['cli', 'core', 'web']],
    ['docs/tsconfig.json', []],
    ['packages/web/not-tsconfig.json', []],
  ])('runs when %s comes or goes', async (config, names) => {
    const box = install(packages(), { 'node_modules/.bin/tsc': 'tsc' });
    box.config([tools({ id: 'tsc', each: 'a.txt', types_or: ['ts'] })]).commit();
    const expected = names.map((name) => `tsc ${name}`);
    expect(
      await box
        .write({ [config]: '{}' })
        .stage()
        .sees('run'),
    ).toEqual(expected);
    box.commit().git('rm', '-q', config);
    expect(await box.sees('run')).toEqual(expected);
  });

  test('loses its cached pass when the config of a dependency changes', async () => {
    const box = install(packages(), { 'node_modules/.bin/tsc': 'tsc' }).write({ 'packages/core/a.ts': '' });
    box.config([tools({ id: 'tsc', each: 'a.txt', types_or: ['ts'], cache: true })]).commit();
    const affected = ['tsc cli', 'tsc core', 'tsc web'];
    expect([await box.sees('run -a'), await box.sees('run -a')]).toEqual([affected, []]);
    expect(await box.write({ 'packages/core/tsconfig.json': '{}' }).stage().sees('run')).toEqual(affected);
  });

  test('does not wait for the checkers of its dependencies', async () => {
    const box = packages().config([tools({ id: 'tsc', each: 'a.txt' })]);
    const script = `case $PWD in */core) ${awaitFile('web')};; *) touch $OUT/\${PWD##*/};; esac`;
    standIn(box, 'tsc', script).commit().write({ 'packages/core/a.ts': '' });
    expect(await box.stage().sees('run')).toHaveLength(3);
  });
});

test('an `entry` keeps its files, although its id has become a known one', async () => {
  const box = standIn(new Sandbox(), 'check').config([
    { repo: 'tools', hooks: [{ id: 'pyright', entry: 'check', files: 'txt$' }] },
  ]);
  expect(await box.write({ 'a.txt': '' }).stage().sees('run')).toEqual(['check a.txt']);
});
