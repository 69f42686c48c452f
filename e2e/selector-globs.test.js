import { expect, test } from 'vitest';
import { once, Sandbox } from './helpers/sandbox.js';

const where = (id, more) => once(id, 'p=${PWD##*/repo}; echo ".$p" >>$OUT/log; [ -z "$FAIL" ]', more);

/** The root's one hook runs in each of these folders, and in the root. */
function workspace(...folders) {
  const box = new Sandbox().config([where('w', { each: 'marker' })]);
  for (const folder of ['.', ...folders]) box.write({ [`${folder}/marker`]: '' });
  return box.commit();
}

async function reached(box, args, options) {
  return (await box.sees(['run', '-a', ...args.split(' ')], options)).join(' ').replaceAll('./', '');
}

test('globs choose projects, from the current folder', async () => {
  const box = workspace('apps/é', 'libs/core', 'libs/core/demo', 'libs/cli', 'libs/web');
  for (const [args, projects] of [
    ['libs/*:w', 'libs/cli libs/core libs/web'],
    ['libs/c*/:w', 'libs/cli libs/core'],
    ['libs/c*/', 'libs/cli libs/core libs/core/demo'],
    ['**/demo:w', 'libs/core/demo'],
    ['libs/core/**:w', 'libs/core libs/core/demo'],
    ['{apps/?,libs/[u-w]eb}:w', 'apps/é libs/web'],
    ['**:w --skip */*:w', '. libs/core/demo'],
    ['--skip */', '.'],
  ])
    expect(await reached(box, args), args).toBe(projects);
  expect(await reached(box, 'c*:w ../a*/', { cwd: 'libs' })).toBe('apps/é libs/cli libs/core');
  expect(await reached(box, 'w', { env: { SKIP: 'libs/{core,{cli,web}}/,apps/*:w' } })).toBe('.');
});

test('a folder whose name looks like a glob is named exactly, by `matrix` and the summary too', async () => {
  const box = workspace('app/[id]', 'app/[id]/x', 'app/i', 'app/i/x', 'app/*', 'app/{i,d}');
  expect(await reached(box, 'app/[id]:w app/*/')).toBe('app/* app/[id]');
  expect(await reached(box, 'app/[id]/*:w')).toBe('app/[id]/x');
  expect(await reached(box, '*:w', { cwd: 'app/[id]' })).toBe('app/[id]/x');
  expect(await reached(box, '*/[[]id]:w')).toBe('app/[id]');
  const { include } = JSON.parse((await box.prek('matrix -a')).stdout);
  expect(include).toHaveLength(7);
  for (const { project, selectors } of include) expect(await reached(box, selectors.join(' '))).toBe(project);

  const { stderr } = await box.prek(['run', '-a', 'app/{i,d}:w', 'app/*:w'], 1, { env: { FAIL: '1' } });
  const failed = box.takeLog().sort();
  expect((await box.sh(stderr.trim().split('\n').at(-1))).exitCode).toBe(0);
  expect([box.takeLog().sort(), failed]).toEqual(Array(2).fill(['./app/*', './app/{i,d}']));
});

test('an id may look like a glob and a hook', async () => {
  const box = new Sandbox()
    .config([where('test[a]:unit')])
    .config([where('unit')], { folder: 'web' })
    .commit();
  expect(await reached(box, 'test[a]:unit')).toBe('.');
  expect(await reached(box, 'w*:unit')).toBe('web');
});

test('a glob that matches nothing, or is no glob, is no pass', async () => {
  const box = workspace('libs/core');
  for (const selector of ['apps/*:w', 'apps/*/', 'libs/*:other'])
    expect((await box.prek(['run', '-a', selector], 1)).stderr).toContain(`\`${selector}\` did not match`);
  expect((await box.prek('run -a libs/{core/', 1)).stderr).toContain('missing } for the {');
  expect((await box.prek('run -a ../*/', 2)).stderr).toContain('outside the workspace root');
});

test('a glob skips a project whose config is broken, with no warning', async () => {
  const box = workspace().write({ 'vendor/a/prek.toml': '[' }).commit();
  expect(await reached(box, '--strict --skip vendor/*/')).toBe('.');
});

test('a shim keeps its globs, which reach later projects', async () => {
  const box = workspace('libs/core', 'libs/web', 'apps/shop');
  await box.prek('install *:w --skip w*/', 0, { cwd: 'libs' });
  box.write({ 'libs/new/marker': '' }).stage().git('commit', '-qm', 'add');
  expect(box.takeLog().sort()).toEqual(['./libs/core', './libs/new']);
});

test('a shim that is installed from a subfolder tells a folder of `each` from an id', async () => {
  const box = workspace('libs/core', 'libs/web');
  await box.prek('install web:w core:w --skip core:w', 0, { cwd: 'libs' });
  box.git('commit', '-qm', 'empty', '--allow-empty');
  expect(box.takeLog()).toEqual(['./libs/web']);
});
