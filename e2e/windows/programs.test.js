import { expect } from 'vitest';
import { times } from '../../test/helpers/random.js';
import { script, test, WindowsSandbox, windowsPath } from './harness.js';

const program = (id, entry, more = {}) => ({ id, name: id, language: 'system', entry, files: 'txt$', ...more });
const LOG_ARGUMENTS = `require('fs').appendFileSync(process.env.OUT + '/log', JSON.stringify([...process.execArgv, ...process.argv.slice(2)]) + '\\n');\n`;
const logged = (box) => box.takeLog().map((line) => JSON.parse(line));

/** `lint.cmd` is on PATH, and passes its arguments to Node as npm's launchers do. */
function withLauncher(box, version = '') {
  box.write({ '../bin/lint.cmd': `@node "%~dp0\\real.cjs" ${version} %*\r\n`, '../bin/real.cjs': LOG_ARGUMENTS });
  box.windowsEnv.Path = `${windowsPath(box.path('../bin'))};${box.windowsEnv.Path}`;
  return box;
}

test('a .cmd on PATH goes before a file of the project, and gets file names as text', async () => {
  const box = withLauncher(new WindowsSandbox()).config([program('lint', 'lint', { require_serial: true })]);
  const names = ['a & b.txt', 'plain.txt', 'x(1)^.txt'];
  box.write({ 'lint.js': '', 'lint.cmd': '@exit 1\r\n', ...Object.fromEntries(names.map((name) => [name, ''])) });
  await box.stage().prek('run');
  expect(logged(box)).toEqual([names]);
});

test('a cached pass ends when the program on `Path` changes', async () => {
  const box = withLauncher(new WindowsSandbox()).config([program('lint', 'lint', { cache: true })]);
  box.write({ 'a.txt': '' }).stage();
  for (const _ of [1, 2]) await box.prek('run');
  await withLauncher(box, 'v2').prek('run');
  expect(logged(box)).toEqual([['a.txt'], ['v2', 'a.txt']]);
});

test('the options of a #! line reach its interpreter, in hooks and in a chained hook', async () => {
  const withLine = (line) => `#!${line}\n${LOG_ARGUMENTS}`;
  const box = new WindowsSandbox().config([program('path', './one'), program('bare', 'two')]).write({
    one: withLine('/usr/bin/node --no-warnings'),
    two: withLine('/usr/bin/env -S node --no-warnings --no-deprecation'),
    '.git/hooks/pre-commit.legacy': withLine('/usr/bin/env -S node --trace-warnings'),
    'a.txt': '',
  });
  await box.stage().prek('hook-impl --hook-dir .git/hooks --hook-type=pre-commit --');
  expect(logged(box)).toEqual([
    ['--trace-warnings'],
    ['--no-warnings', 'a.txt'],
    ['--no-warnings', '--no-deprecation', 'a.txt'],
  ]);
});

test('a chained hook has its own name, and finds the files beside it', async () => {
  const box = new WindowsSandbox().config([]).write({
    '.git/hooks/pre-commit.legacy': `#!/usr/bin/env node
console.log(require('path').basename(__filename), require('./near.json'), require('./lib/far.json'));`,
    '.git/hooks/near.json': '"near"',
    '.git/hooks/lib/far.json': '"far"',
  });
  for (const _ of [1, 2]) {
    const { stdout } = await box.stage().prek('hook-impl --hook-dir .git/hooks --hook-type=pre-commit --');
    expect(stdout).toContain('pre-commit near far');
  }
});

test('a missing program or interpreter is named in our words', async () => {
  const box = new WindowsSandbox().config([program('absent', 'no-such-program'), program('orphan', './orphan')]);
  const { stdout } = await box.write({ orphan: '#!/bin/nothing -e\n', 'a.txt': '' }).stage().prek('run', 1);
  expect(stdout).toMatch(/`no-such-program` not found\. Install it.*missing interpreter/s);
  expect(stdout).not.toMatch(/recogni[sz]e/);
});

test("a hook's output can be written in place, and its variables win in any case", async () => {
  const code = `fs.writeSync(1, 'wrong'); fs.ftruncateSync(1, 0); fs.writeSync(1, 'right ' + process.env.Tone, 0); process.exit(1)`;
  const box = new WindowsSandbox().config([script('write', code, { always_run: true, env: { tone: 'own' } })]);
  const { stdout } = await box.stage().prek('run', 1, { env: { TONE: 'inherited' } });
  expect(stdout).toMatch(/^\s+right own\s*$/m);
});

test('only a batch file gets the short command line', async () => {
  const serial = { require_serial: true };
  const box = withLauncher(new WindowsSandbox()).config([
    program('native', 'node ../bin/real.cjs native', serial),
    program('batch', 'lint batch', serial),
  ]);
  await box
    .write(Object.fromEntries(times(120, (i) => [`${'n'.repeat(90)}${i}.txt`, ''])))
    .stage()
    .prek('run');
  const calls = logged(box);
  expect(calls.map(([kind]) => kind)).toEqual(['native', 'batch', 'batch']);
  expect(calls.flat()).toHaveLength(2 * 120 + calls.length);
});

test('`repo: tools` takes the .cmd of node_modules before the one on PATH', async () => {
  const box = withLauncher(new WindowsSandbox(), 'global');
  box.config([{ repo: 'tools', hooks: [{ id: 'mine', entry: 'lint', files: 'txt$' }] }]).write({
    '.gitignore': 'node_modules\n',
    'node_modules/.bin/lint': '#!/bin/sh\nexit 1\n',
    'node_modules/.bin/lint.cmd': '@node "%~dp0\\..\\lint.cjs" %*\r\n',
    'node_modules/lint.cjs': LOG_ARGUMENTS,
    'a & b.txt': '',
  });
  await box.stage().prek('run');
  await box.prek('exec mine -- lint -V');
  expect(logged(box)).toEqual([['a & b.txt'], ['-V']]);
});
