import { cpSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { PREK, PROJECT_ROOT } from '../helpers/sandbox.js';
import { NODE, spy, substitute, test, WindowsSandbox, windowsPath } from './harness.js';

function nested() {
  return new WindowsSandbox()
    .config([spy('top')])
    .config([spy('inner')], { folder: 'api' })
    .write({ 'a.txt': 'a\n', 'api/deep/b é.txt': 'b\n' })
    .stage();
}

test('nested projects get their files, counted from their own folders', async () => {
  expect(await nested().sees('run')).toEqual(['api:inner deep/b é.txt', 'repo:top a.txt', 'repo:top api/deep/b é.txt']);
});

test('a selector may end in a backslash', async () => {
  const box = nested();
  expect(await box.sees(['run', 'api\\'])).toEqual(['api:inner deep/b é.txt']);
  expect(await box.sees(['run', '--skip', '.\\api\\', '--files', 'api\\deep\\b é.txt'])).toEqual([
    'repo:top api/deep/b é.txt',
  ]);
});

test('a folder may be entered in another case', async () => {
  const box = nested();
  expect(await box.sees('run', { cwd: 'API' })).toEqual(['api:inner deep/b é.txt']);
  expect(await box.sees('run --cd API\\DEEP')).toEqual(['api:inner deep/b é.txt']);
});

test('the command and the library work on a substituted drive', async () => {
  const box = nested();
  const drive = substitute(box.out);
  const call = 'require(process.argv[1]).run({ cwd: "api" }).then(({ passed }) => console.log(passed))';
  const library = windowsPath(join(PROJECT_ROOT, 'dist/index.js'));
  // Windows takes the folder's own path for the true one, and Wine the drive.
  for (const top of [`${drive}\\repo`, windowsPath(box.root)]) {
    expect(await box.sees('run', { cwd: `${top}\\api` })).toEqual(['api:inner deep/b é.txt']);
    expect(await box.sees(['run', '--files', `${top}\\a.txt`], { cwd: top })).toEqual(['repo:top a.txt']);
    expect(await box.sees(['run', `${top}\\api\\`], { cwd: top })).toEqual(['api:inner deep/b é.txt']);
    expect((await box.exec(NODE, ['-e', call, library], { cwd: top })).all).toBe('true\n');
    expect(box.takeLog()).toEqual(['api:inner deep/b é.txt']);
  }
});

test('the report reaches a standard output that cannot be examined', async () => {
  const box = nested().write({
    '../blind.cjs': `const fs = require('fs'), { fstatSync } = fs;
      fs.fstatSync = (fd) => fstatSync(fd === 1 || fd === 2 ? 9999 : fd);`,
  });
  const { exitCode, all } = await box.exec(NODE, ['-r', '../blind.cjs', windowsPath(PREK), 'run']);
  expect([exitCode, all]).toEqual([0, expect.stringMatching(/top\.+Passed/)]);
});

test('a code cache that is there is replaced', async () => {
  const box = nested();
  const isCache = (path) => path.endsWith('.code-cache');
  cpSync(dirname(PREK), box.path('../dist'), { recursive: true, filter: (path) => !isCache(path) });
  const cacheAfter = async (...args) => {
    await box.exec(NODE, ['../dist/prek.js', 'run', ...args], { env: { PREK_SHORTCUTS: 'forced' } });
    const [name] = readdirSync(box.path('../dist/.code-cache'));
    return JSON.parse(box.read(`../dist/.code-cache/${name}`).split(/ {9}/)[0]).kinds;
  };
  expect(await cacheAfter()).toHaveLength(1);
  expect(await cacheAfter('no-such-hook')).toHaveLength(2);
});
