import { describe, expect, test } from 'vitest';
import { CONFIG, once, Sandbox, shell, spy } from './helpers/sandbox.js';

function threeProjects(apiKeys = {}) {
  return new Sandbox()
    .config([spy('lint'), spy('a:b', { alias: 'ab', files: '^r', groups: ['ci', 'slow'] })])
    .config([spy('lint', { groups: ['ci'] })], { folder: 'api', ...apiKeys })
    .config([spy('lint')], { folder: 'api/core' })
    .write({ 'r.txt': '', 'api/a.txt': '', 'api/core/c.txt': '' })
    .commit();
}

const projectsOf = async (box, args = 'list', options = {}) =>
  (await box.prek(args, 0, options)).stdout.replace(/:.*/g, '').split('\n');

describe('discovery', () => {
  test('children run first, each with names relative to itself', async () => {
    const box = threeProjects();
    await box.prek('run -a lint');
    expect(box.takeLog()).toEqual([
      'api/core:lint c.txt',
      'api:lint a.txt',
      'api:lint core/c.txt',
      ':lint api/a.txt',
      ':lint api/core/c.txt',
      ':lint r.txt',
    ]);
  });

  test('an orphan keeps its files, even when skipped', async () => {
    expect(await threeProjects({ orphan: true }).sees('run -a lint --skip api/')).toEqual([':lint r.txt']);
  });

  test('the nearest config is the root, and --config is the only one', async () => {
    const box = threeProjects();
    expect(await box.sees('-C api/core run -a')).toEqual(['api/core:lint c.txt']);
    expect(await box.sees(`run -a -c ${CONFIG}`, { cwd: 'api/core' })).toEqual([
      ':lint api/a.txt',
      ':lint api/core/c.txt',
      ':lint r.txt',
    ]);
  });

  test('passes over ignored, hidden, template and foreign folders', async () => {
    const box = new Sandbox();
    const passedOver = [
      'build',
      'x/fixtures/deep',
      'x/gone',
      '.hidden',
      'x/{{ cookiecutter.name }}/y',
      'theirs',
      'private',
    ];
    for (const folder of ['.', 'x/kept', 'own-ignored', ...passedOver]) box.config([spy('h')], { folder });
    box.write({
      '.gitignore': `build/\nown-ignored/${CONFIG}\n`,
      '.prekignore': 'fixtures\n',
      'x/.prekignore': '/*/\n!/kept/\n',
      '.git/info/exclude': 'private\n',
    });
    box.git('init', '-q', 'theirs');
    box.git('add', '-f', 'build');
    expect(await projectsOf(box)).toEqual(['x/kept', 'own-ignored', '.']);
  });

  test('a .prekignore above the root applies, unless it hides the root itself', async () => {
    const box = new Sandbox().config([spy('h')], { folder: 'a' }).config([spy('h')], { folder: 'a/b' });
    expect(await projectsOf(box.write({ '.prekignore': 'a/\n' }), 'list', { cwd: 'a' })).toEqual(['b', '.']);
    expect(await projectsOf(box.write({ '.prekignore': 'b/\n' }), 'list', { cwd: 'a' })).toEqual(['.']);
  });

  test('passes over submodules', async () => {
    const library = new Sandbox().config([spy('h')]).commit();
    const box = new Sandbox().config([spy('h')]);
    box.git('submodule', 'add', '-q', library.root, 'vendor');
    expect(await projectsOf(box)).toEqual(['.']);
  });

  test('works from a root inside a dot folder with glob characters', async () => {
    const box = new Sandbox().config([spy('h')], { folder: '.a/[b]' }).config([spy('h')], { folder: '.a/[b]/c' });
    expect(await projectsOf(box, 'list', { cwd: '.a/[b]' })).toEqual(['c', '.']);
  });

  test('sees a new project at once, and prefers prek.toml', async () => {
    const box = new Sandbox().config([spy('h')]);
    expect(await projectsOf(box)).toEqual(['.']);
    box
      .config([spy('yaml')], { folder: 'new' })
      .write({ 'new/prek.toml': 'repos = [{ repo = "builtin", hooks = [{ id = "check-json" }] }]' });
    const { stdout, stderr } = await box.prek('list --refresh');
    expect(stdout).toBe('new:check-json\n.:h');
    expect(stderr).toContain('ignoring `.pre-commit-config.yaml`');
  });

  test('a broken nested config names the way out, and can be skipped', async () => {
    const box = new Sandbox()
      .config([once('ok', 'true')])
      .write({ [`t/${CONFIG}`]: 'repos:\n  - {% x %}\n' })
      .commit();
    expect((await box.prek('run -a', 2)).stderr).toMatch(/--> t\/\.pre-commit-config\.yaml:2:[\s\S]*\.prekignore/);
    expect((await box.prek('run -a --skip t/')).stderr).toBe('');
  });

  test('no config, and no repository', async () => {
    const box = new Sandbox();
    expect((await box.prek('run', 2)).stderr).toContain('prek.toml');
    await box.prek('run', 0, { env: { PRE_COMMIT_ALLOW_NO_CONFIG: '1' } });
    expect((await box.prek('run', 2, { cwd: '../home' })).stderr).toContain('git init');
  });
});

describe('selectors', () => {
  test.each([
    ['lint', ['api/core:lint', 'api:lint', '.:lint']],
    ['api/', ['api/core:lint', 'api:lint']],
    ['api:lint ab', ['api:lint', '.:a:b']],
    [':a:b', ['.:a:b']],
    ['. --skip api/core --skip .:lint', ['api:lint', '.:a:b']],
    ['--group ci --no-group slow', ['api:lint']],
    ['--require-group ci --require-group slow', ['.:a:b']],
    ['--group @ungrouped', ['api/core:lint', '.:lint']],
  ])('%s', async (args, expected) => {
    const { stdout } = await threeProjects().prek(`list --output-format json ${args}`);
    expect(JSON.parse(stdout).map((hook) => hook.full_id)).toEqual(expected);
  });

  test('are relative to the current folder', async () => {
    const box = threeProjects().write({ 'docs/x': '' });
    expect(await box.sees('run -a ../api/core/', { cwd: 'docs' })).toEqual(['api/core:lint c.txt']);
    expect((await box.prek('run ../', 2)).stderr).toContain('outside the workspace');
  });

  test('--skip beats PREK_SKIP, which beats SKIP', async () => {
    const box = new Sandbox()
      .config([spy('a'), spy('b'), spy('c')])
      .write({ 'x.txt': '' })
      .commit();
    expect(await box.sees('-a', { env: { SKIP: 'a, b' } })).toEqual([':c x.txt']);
    expect(await box.sees('-a', { env: { SKIP: 'a', PREK_SKIP: 'b' } })).toEqual([':a x.txt', ':c x.txt']);
    expect(await box.sees('-a --skip c', { env: { PREK_SKIP: 'b' } })).toEqual([':a x.txt', ':b x.txt']);
  });

  test('one that matches nothing suggests the nearest', async () => {
    expect((await threeProjects().prek('run -a lnit', 1)).stderr).toContain('Did you mean `lint`?');
  });

  test('stages: pre-commit by default, manual by name, any by group', async () => {
    const hooks = [
      spy('usual', { stages: ['commit'] }),
      spy('manual', { stages: ['manual'] }),
      spy('push', { groups: ['g'] }),
    ];
    const box = new Sandbox()
      .config(hooks, { default_stages: ['push'] })
      .write({ 'x.txt': '' })
      .commit();
    expect(await box.sees('run -a')).toEqual([':usual x.txt']);
    expect(await box.sees('run -a manual')).toEqual([':manual x.txt']);
    expect(await box.sees('run -a --group g')).toEqual([':push x.txt']);
    expect(await box.sees('run -a --hook-stage push')).toEqual([':push x.txt']);
    expect((await box.prek('list --hook-stage manual --language system')).stdout).toBe('.:manual');
  });
});

describe('a named hook of another stage', () => {
  const staged = () =>
    new Sandbox()
      .config([
        spy('lint', { stages: ['pre-commit'] }),
        spy('slow', { alias: 'tests', stages: ['push', 'post-merge'] }),
        spy('byhand', { stages: ['manual'] }),
        spy('message', { stages: ['commit-msg'] }),
      ])
      .config([spy('lint', { stages: ['pre-push'] })], { folder: 'web' })
      .write({ 'x.txt': '' })
      .commit();

  test.each([
    ['run -a slow', /`slow` runs only in .*`pre-push`[\s\S]*--stage /],
    ['run -a lint tests', /`tests` runs only in .*`post-merge`/],
    ['run -a lint byhand', /`byhand` runs only in `manual`/],
    ['run -a web:lint', /`web:lint` runs only in `pre-push`/],
    ['run -a --stage manual .:lint slow', /`.:lint` runs only in `pre-commit`; `slow`/],
    ['run -a message', /--stage commit-msg --commit-msg-filename FILE/],
    ['matrix -a slow', /`slow` runs only in/],
  ])('fails `%s` before any hook runs', async (args, message) => {
    const box = staged();
    expect((await box.prek(args, 1)).stderr).toMatch(message);
    expect(box.takeLog()).toEqual([]);
  });

  test('is no fault if it is skipped, listed, reached by its project, or has a namesake in the stage', async () => {
    const box = staged();
    expect(await box.sees('run -a lint slow --skip slow')).toEqual([':lint x.txt']);
    expect(await box.sees('run -a web/')).toEqual([]);
    expect((await box.prek('list slow')).stdout).toBe('.:slow');
    const [{ selectors }] = JSON.parse((await box.prek('matrix -a lint')).stdout).include;
    expect(await box.sees(['run', '-a', ...selectors])).toEqual([':lint x.txt']);
  });

  test('is no fault in a shim', async () => {
    const box = staged();
    await box.prek('install lint slow');
    box.write({ 'y.txt': '' }).stage().git('commit', '-m', 'x');
    expect(box.takeLog()).toEqual([':lint y.txt']);
  });
});

describe('an id with colons', () => {
  const colons = () =>
    new Sandbox()
      .config([spy('lint:ruff', { files: '^x' }), spy('b', { alias: 'ci/x:y:z', files: '^x' })])
      .config([spy('lint:ruff')], { folder: 'api' })
      .write({ 'x.txt': '', 'api/a.txt': '', 'lint/pyproject.toml': '' })
      .commit();
  const ruffs = [':lint:ruff x.txt', 'api:lint:ruff a.txt'];

  test('is selected and skipped as it is written', async () => {
    const box = colons();
    expect(await box.sees('run -a --strict lint:ruff')).toEqual(ruffs);
    expect(await box.sees('run -a --strict ci/x:y:z')).toEqual([':b x.txt']);
    expect(await box.sees('run -a --strict api:lint:ruff')).toEqual([ruffs[1]]);
    expect(await box.sees('run -a --strict --skip lint:ruff')).toEqual([':b x.txt']);
    expect(await box.sees('run -a --strict', { env: { SKIP: 'ci/x:y:z' } })).toEqual(ruffs);
  });

  test('gives way to a project of that name, but not to a config that discovery passes over', async () => {
    const box = colons().config([spy('ruff')], { folder: 'lint' });
    expect((await box.prek('list lint:ruff')).stdout).toBe('lint:ruff');
    expect((await box.prek(`list -c ${CONFIG} lint:ruff`)).stdout).toBe('.:lint:ruff');
    box.write({ '.prekignore': 'lint/\n' });
    expect((await box.prek('list lint:ruff')).stdout).toBe('api:lint:ruff\n.:lint:ruff');
  });

  test.each(['.', 'lint'])('keeps its meaning in a shim installed from %s', async (cwd) => {
    const box = colons();
    await box.prek('install lint:ruff b --skip ci/x:y:z', 0, { cwd });
    box.write({ 'x.txt': 'new' }).stage().git('commit', '-m', 'x');
    expect(box.takeLog()).toEqual([ruffs[0]]);
  });
});

test("a project's `files` and `exclude` do not hide the commit message, though a hook's own do", async () => {
  const hook = (id, more) => shell(id, `echo ${id} $(cat "$@") >>$OUT/log`, { stages: ['commit-msg'], ...more });
  const box = new Sandbox()
    .config([hook('root'), hook('narrow', { files: '^src/' })], { files: '^src/' })
    .config([hook('web')], { folder: 'web', exclude: '.*' })
    .commit();
  await box.prek('install -t commit-msg');
  box.git('commit', '--allow-empty', '-m', 'hello');
  expect(box.takeLog()).toEqual(['web hello', 'root hello']);
});
