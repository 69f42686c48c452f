// There is no sh.exe under Wine to run a shim, so these call `hook-impl` as the shim does.
import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { builtin } from '../helpers/sandbox.js';
import { script, test, WindowsSandbox } from './harness.js';

const hookImpl = (type) => `hook-impl --hook-dir .git/hooks --script-version 4 --hook-type=${type} --`;

test('pre-commit judges what is staged', async () => {
  const box = new WindowsSandbox().config([builtin('check-json')]);
  await box.write({ 'a.json': '{' }).stage().prek('install');
  expect(box.read('.git/hooks/pre-commit')).toMatch(/^prek_node='?[A-Z]:\/[^\\]+node\.exe/m);
  const options = { env: { GIT_INDEX_FILE: '.git/index' } };
  await box.write({ 'a.json': '{}' }).prek(hookImpl('pre-commit'), 1, options);
  await box.stage().write({ 'a.json': '[' }).prek(hookImpl('pre-commit'), 0, options);
  expect(box.read('a.json')).toBe('[');
});

test('pre-push judges a commit that is not checked out, and leaves nothing behind', async () => {
  const look = script('look', `fs.copyFileSync(files[0], out('seen')); process.exit(1)`, { files: 'txt$' });
  const box = new WindowsSandbox().config([look]).write({ 'a.txt': 'base\n' }).commit();
  const base = box.git('rev-parse', 'HEAD');
  box.git('checkout', '-qb', 'topic');
  const pushed = box.write({ 'a.txt': 'pushed\n' }).commit().git('rev-parse', 'HEAD');
  box.git('checkout', '-q', 'main');
  box.write({ 'a.txt': 'mine\n', 'node_modules/tool/index.js': 'installed\n' });
  const input = `refs/heads/topic ${pushed} refs/heads/topic ${base}\n`;
  await box.prek(`${hookImpl('pre-push')} origin url`, 1, { input });
  expect(['../seen', 'a.txt', 'node_modules/tool/index.js'].map((name) => box.read(name))).toEqual([
    'pushed\n',
    'mine\n',
    'installed\n',
  ]);
  expect(readdirSync(box.out).filter((name) => name.startsWith('prek-'))).toEqual([]);
});
