import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { plugin, withPlugins } from './helpers/autohooks.js';
import { branchOff } from './helpers/branch.js';
import { awaitFile, builtin, CONFIG, once, PROJECT_ROOT, Sandbox, shell } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';
import { has } from './helpers/toolchains.js';

const LIBRARY = pathToFileURL(join(PROJECT_ROOT, 'dist/index.js'));

/** What `body` returns, in a process that starts outside the repository, prints nothing else, and ends by itself. */
async function evaluate(box, body) {
  const script = `import * as prek from '${LIBRARY}';
const cwd = ${JSON.stringify(box.root)};
const failure = async (task) => { try { await task(); } catch (error) { return [error.name, error.message]; } };
console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { exitCode, stdout, stderr } = await box.sh('node --input-type=module -e "$SCRIPT"', {
    cwd: '..',
    env: { SCRIPT: script },
    timeout: 60_000,
  });
  expect([exitCode, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test('another TypeScript project compiles against the packed tarball, and runs the example of the docs', async () => {
  const box = new Sandbox()
    .config([builtin('trailing-whitespace')])
    .write({ 'a.txt': 'a \n' })
    .commit();
  const example = /```ts\n([\s\S]*?)```/.exec(readFileSync(join(PROJECT_ROOT, 'docs/api.md'), 'utf8'))[1];
  const compilerOptions = { module: 'nodenext', target: 'es2022', strict: true, types: [] };
  box.write({
    'package.json': '{}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'example.mts': example,
    'common.cts':
      "import { parseVersion } from 'prek-ts';\nconsole.log(parseVersion('1.2'));\n// @ts-expect-error\n() => parseVersion(1);",
  });
  const tsc = join(PROJECT_ROOT, 'node_modules/.bin/tsc');
  const { exitCode, all } = await box.sh(
    `npm install --silent --offline ${await packTarball(box)}; "${tsc}"; node common.cjs; node example.mjs`,
  );
  expect([exitCode, all]).toEqual([
    0,
    '[ 1, 2 ]\n1 repositories\n.: trailing-whitespace\n.:trailing-whitespace failed\nfailed',
  ]);
});

test('importing it changes nothing', async () => {
  const box = new Sandbox().write({
    'probe.mjs': `const state = () => JSON.stringify([Object.keys(globalThis), process.env, process.eventNames(), process.exitCode, process.getActiveResourcesInfo().filter((kind) => !/Req/.test(kind))]);
const before = state();
await import('${LIBRARY}');
console.log(before === state());`,
  });
  expect((await box.sh('node probe.mjs')).all).toBe('true');
  expect(box.exists('../store')).toBe(false);
});

test('configs and manifests load, or fail with their own classes and the place', async () => {
  const box = new Sandbox().write({
    'base.toml': '[[repos]]\nrepo = "builtin"\nhooks = [{ id = "check-json" }]\n',
    [CONFIG]: 'extends: base.toml\nfail_fats: true\n',
    'manifest.yaml': '- {id: a, name: b, entry: c, language: system}\n',
    'bad.yaml': 'repos: 3\n',
  });
  const result = await evaluate(
    box,
    `const warnings = [];
    const config = await prek.loadConfig('repo/' + prek.CONFIG_FILE, { onWarning: ({ hint }) => warnings.push(hint) });
    return [config.repos, warnings, await prek.loadManifest('repo/manifest.yaml'),
      await failure(() => prek.loadConfig('repo/bad.yaml')), await failure(() => prek.loadManifest('absent')),
      await prek.loadConfig('absent').catch((error) => error instanceof prek.InvalidConfigError && error instanceof prek.PrekError)];`,
  );
  expect(result).toEqual([
    [{ repo: 'builtin', hooks: [{ id: 'check-json' }] }],
    ['Did you mean `fail_fast`?'],
    [{ id: 'a', name: 'b', entry: 'c', language: 'system' }],
    ['InvalidConfigError', expect.stringMatching(/^repo\/bad.yaml:1:8: /)],
    ['InvalidManifestError', expect.stringContaining('cannot read `absent`')],
    true,
  ]);
});

test('single values are checked', async () => {
  const result = await evaluate(
    new Sandbox(),
    `const { checkTypeTag, checkMinVersion, parseVersion, transformStage } = prek;
    const tries = [[checkTypeTag, 'python'], [checkTypeTag, 'snake'], [checkMinVersion, '0.5'], [checkMinVersion, '0.10.0'], [parseVersion, '1.x']];
    return [(await Promise.all(tries.map(([check, value]) => failure(() => check(value))))).map((error) => error?.[0] ?? 'ok'),
      parseVersion('1.20.3'), ['push', 'manual', 'toString'].map(transformStage), prek.CONFIG_SCHEMA.type, prek.MANIFEST_SCHEMA.type];`,
  );
  expect(result).toEqual([
    ['ok', 'ValidationError', 'ok', 'ValidationError', 'ValidationError'],
    [1, 20, 3],
    ['pre-push', 'manual', 'toString'],
    'object',
    'array',
  ]);
});

test('autohooks settings are read and written', async () => {
  const box = new Sandbox().write({ 'pyproject.toml': '# mine\n' });
  const result = await evaluate(
    box,
    `const file = cwd + '/pyproject.toml';
    return [await prek.readAutohooksSettings(file) ?? 'none', await prek.writeAutohooksSettings(file, { mode: 'uv', plugins: ['b', 'a'] }),
      await failure(() => prek.writeAutohooksSettings(file, { mode: 'conda' })), await prek.readAutohooksSettings(file)];`,
  );
  expect(result).toEqual([
    'none',
    true,
    ['ValidationError', 'unknown mode `conda`'],
    { mode: 'uv', plugins: ['b', 'a'] },
  ]);
  expect(box.read('pyproject.toml')).toMatch(/^# mine\n/);
});

test('the state of each shim is told', async () => {
  const box = new Sandbox().config([]).write({ '.git/hooks/commit-msg': '#!/bin/sh\n' });
  await box.prek('install -t pre-commit -t pre-push');
  await box.sh('chmod -x .git/hooks/pre-push');
  const states = Object.fromEntries(
    (await evaluate(box, 'return prek.shimStatus({ cwd })')).map(({ hookType, state }) => [hookType, state]),
  );
  expect(states).toMatchObject({
    'pre-commit': 'installed',
    'pre-push': 'outdated',
    'commit-msg': 'foreign',
    'post-merge': 'missing',
  });
});

test("a workspace is discovered, planned and run, with the command's own report", async () => {
  const box = new Sandbox().config([shell('top', 'echo no; exit 3', { files: 'txt$' })]);
  box
    .config([builtin('check-json')], { folder: 'web' })
    .write({ 'web/a.txt': '' })
    .commit();
  const [projects, planned, events, report] = await evaluate(
    box,
    `const events = [];
    const onEvent = ({ type, project, id }) => events.push([type, project, id].join(' ').trim());
    return Promise.all([prek.discover({ cwd }), prek.plan({ cwd, files: 'all' }), events, prek.run({ cwd, files: ['web/a.txt'], selectors: ['top'], onEvent })]);`,
  );
  expect(projects).toMatchObject([
    { path: 'web', hookIds: ['check-json'] },
    { path: '.', configFile: box.path(CONFIG) },
  ]);
  expect(planned).toMatchObject([
    { project: 'web', skipReason: 'no-files' },
    { id: 'top', files: ['web/a.txt'] },
  ]);
  expect(events).toEqual(['planned', 'hook-started . top', 'hook-finished . top', 'project-finished .']);
  const untimed = (value) => JSON.stringify(value, (key, item) => (key === 'duration_ms' ? 0 : item));
  expect(untimed(report)).toBe(untimed(JSON.parse((await box.prek('run top -a --output-format json', 1)).stdout)));
});

test('a large run uses its workers, and sees edits made between two runs', async () => {
  const files = times(6000, (i) => [`data/${i}.yaml`, `list: [${'a, '.repeat(200)}${i}]\n`]);
  const box = new Sandbox()
    .config([builtin('check-yaml')])
    .write(Object.fromEntries(files))
    .commit();
  const result = await evaluate(
    box,
    `const passes = async () => (await prek.run({ cwd, files: 'all' })).passed;
    const first = await passes();
    (await import('node:fs')).writeFileSync(cwd + '/data/7.yaml', '[');
    return [first, await passes()];`,
  );
  expect(result).toEqual([true, false]);
});

test.for([
  ['a signal', "controller.abort(new Error('enough'))"],
  ['a listener that throws', "throw new Error('enough')"],
])('%s ends the run, and unstaged work comes back', async ([, ending]) => {
  const box = new Sandbox()
    .config([once('wait', awaitFile('never'))])
    .write({ a: '1' })
    .commit()
    .write({ a: 'mine' });
  const result = await evaluate(
    box,
    `const controller = new AbortController();
    return failure(() => prek.run({ cwd, signal: controller.signal, onEvent({ type }) { if (type === 'hook-started') ${ending}; } }));`,
  );
  expect([result, box.read('a')]).toEqual([['Error', 'enough'], 'mine']);
});

test.runIf(has('python3'))("a plugin's progress arrives as events", async () => {
  const body = 'report_progress.init(3)\nreport_progress.update()\nreport_progress.update(2)';
  const box = withPlugins(new Sandbox(), { p: plugin('p', body, 'report_progress') }).stage();
  const events = await evaluate(
    box,
    'const events = []; await prek.run({ cwd, onEvent: (event) => events.push(event) }); return events;',
  );
  expect(events).toContainEqual({ type: 'hook-progress', project: '.', id: 'p', done: 3, total: 3 });
});

test('plans what changed since a base that is found or named', async () => {
  const box = new Sandbox().config([shell('s', 'true')]);
  branchOff(box);
  box.write({ 'committed.txt': '' }).commit().write({ 'new.txt': '' });
  const body =
    "return Promise.all(['changed', { base: 'HEAD' }].map(async (files) => (await prek.plan({ cwd, files }))[0].files));";
  expect(await evaluate(box, body)).toEqual([['committed.txt', 'new.txt'], ['new.txt']]);
});

test('a run has findings, and can fail for the new ones alone', async () => {
  const box = new Sandbox().config([shell('todo', '! grep -Hn TODO "$@"', { files: 'txt$' })]).commit();
  box.write({ 'a.txt': 'TODO\n' }).commit();
  const results = await evaluate(
    box,
    `const results = [];
    for (const base of [undefined, 'HEAD~']) results.push(await prek.run({ cwd, files: 'all', onlyNew: true, base }));
    return results;`,
  );
  expect(results).toMatchObject([
    { passed: true, hooks: [{ findings: [{ file: 'a.txt', line: 1, is_new: false }] }] },
    { passed: false, hooks: [{ findings: [{ file: 'a.txt', line: 1, is_new: true }] }] },
  ]);
});

test('a warning passes a run, unless it is strict', async () => {
  const box = new Sandbox().config([once('advice', 'false', { severity: 'warning' })]).commit();
  const reports = await evaluate(box, 'return [await prek.run({ cwd }), await prek.run({ cwd, strict: true })];');
  expect(reports.map(({ passed, hooks: [hook] }) => [passed, hook.status, hook.severity])).toEqual([
    [true, 'failed', 'warning'],
    [false, 'failed', undefined],
  ]);
});

test("a config in a package's manifest is found, loaded and run", async () => {
  const text =
    '[package.metadata.prek]\nfail_fast = true\nrepos = [{ repo = "builtin", hooks = [{ id = "check-json" }] }]\n';
  const box = new Sandbox().write({ 'Cargo.toml': text, 'a.json': '{' }).commit();
  const body = `const [project] = await prek.discover({ cwd });
const { hooks } = await prek.run({ cwd, files: 'all' });
return [project.hookIds, (await prek.loadConfig(project.configFile)).fail_fast, hooks[0].status];`;
  expect(await evaluate(box, body)).toEqual([['check-json'], true, 'failed']);
});
