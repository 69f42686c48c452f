import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { has, locate } from './helpers/toolchains.js';

const TOOLS = ['prettier', 'eslint', 'tsc'];

test.runIf(has(...TOOLS))('in the example workspace, a change that breaks a dependant is not committed', async () => {
  const box = new Sandbox();
  cpSync(join(PROJECT_ROOT, 'examples/workspace'), box.root, { recursive: true });
  // The links that `npm install` would make, with no registry.
  for (const folder of ['.bin', '@example']) mkdirSync(box.path(`node_modules/${folder}`), { recursive: true });
  symlinkSync('../../packages/money', box.path('node_modules/@example/money'));
  for (const tool of TOOLS) symlinkSync(locate(tool), box.path(`node_modules/.bin/${tool}`));
  await box.commit().prek('install');
  await box.prek('run --all-files');

  const library = 'packages/money/src/index.js';
  box.write({ [library]: box.read(library).replace('function format', 'function formatCents') }).stage();
  const refused = await box.sh('git commit -m rename');
  expect(refused.exitCode).toBe(1);
  expect(refused.all.match(/× \S+:\S+/g)).toEqual(['× packages/shop:tsc']);

  const shop = 'packages/shop/src/index.js';
  box.write({ [shop]: box.read(shop).replaceAll('format', ' formatCents') }).stage();
  const accepted = await box.sh('git commit -m rename');
  expect(accepted.exitCode, accepted.all).toBe(0);
  expect(box.git('show', `HEAD:${shop}`)).toContain('import { formatCents }');
});

test('the manual shows its config', () => {
  const read = (path) => readFileSync(join(PROJECT_ROOT, path), 'utf8');
  expect(read('docs/monorepo.md')).toContain(read('examples/workspace/prek.toml').replace(/^ *#.*\n/gm, ''));
});
