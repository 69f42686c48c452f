import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packages, whole } from './helpers/packages.js';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide } from './helpers/toolchains.js';

const json = JSON.stringify;
const tsconfig = ({ compilerOptions, ...rest } = {}) =>
  json({ compilerOptions: { lib: ['es5'], types: [], skipLibCheck: true, ...compilerOptions }, ...rest });
const TSC = { repo: 'tools', hooks: [{ id: 'tsc', each: 'tsconfig.json' }] };

describe.runIf(has('tsc'))('a commit fails if tsc then fails in a folder that it did not touch', () => {
  const repository = (files) =>
    provide(new Sandbox(), 'tsc')
      .config([TSC])
      .write({ 'package.json': '{"workspaces": ["config"]}', '.gitignore': 'node_modules\n', ...files });
  async function expectCaught(box, change, code) {
    await box.commit().prek('run --all-files app:tsc');
    expect((await box.write(change).stage().prek('run app:tsc', 1)).stdout).toContain(code);
  }

  test.each([
    ['paths', { compilerOptions: { paths: { lib: ['../libs/one/index'] } } }, 'lib'],
    ['inherited paths', { extends: '../base' }, 'lib/one'],
    ['a wildcard', { compilerOptions: { paths: { '*': ['../libs/*'] } } }, 'one'],
    ['rootDirs', { compilerOptions: { rootDirs: ['.', '../libs'] } }, './one'],
    ['include', { include: ['.', '../libs/one/index.ts'] }, '../libs/one'],
  ])('by %s', (_, config, specifier) => {
    const box = repository({
      'base.json': json({ compilerOptions: { paths: { 'lib/*': ['./libs/*'] } } }),
      'libs/one/index.ts': 'export * from "./value";\n',
      'libs/one/value.ts': 'export const one = 1;\n',
      'app/tsconfig.json': tsconfig(config),
      'app/a.ts': `export { one } from "${specifier}";\n`,
    });
    return expectCaught(box, { 'libs/one/value.ts': 'export const two = 2;\n' }, 'TS2305');
  });

  test.each(['../config/strict', '@x/config/strict.json'])('by extending %s', (base) => {
    const box = repository({
      'config/package.json': '{"name": "@x/config"}',
      'config/strict.json': '{"extends": "../rules/all.jsonc"}',
      'rules/all.jsonc': '// For now.\n{"compilerOptions": {"strict": false}}',
      'app/tsconfig.json': tsconfig({ extends: base }),
      'app/a.ts': 'export const f = (x) => x;\n',
    });
    mkdirSync(box.path('node_modules/@x'), { recursive: true });
    symlinkSync(box.path('config'), box.path('node_modules/@x/config'), 'junction');
    return expectCaught(box, { 'rules/all.jsonc': '{"compilerOptions": {"strict": true,},}' }, 'TS7006');
  });
});

describe('a hook in each folder with a tsconfig', () => {
  const projects = (files) =>
    new Sandbox().config([whole({ each: 'tsconfig.json' })]).write({
      'package.json': '{}',
      ...Object.fromEntries(['lib', 'app', 'lone'].map((name) => [`${name}/tsconfig.json`, ''])),
      'lib/a.txt': '',
      ...files,
    });
  const ran = async (box) => (await box.stage().sees('run')).sort();

  test('runs for what a tsconfig of another name refers to, and in no other project', async () => {
    const box = projects({ 'app/tsconfig.build.json': json({ references: [{ path: '../lib' }] }) }).commit();
    expect(await ran(box.write({ 'lib/a.txt': 'new' }))).toEqual(['app 0', 'lib 0']);
  });

  test('runs when what it refers to, or a base, is deleted', async () => {
    const box = projects({
      'app/tsconfig.json': json({ references: [{ path: '../lib' }] }),
      'lone/tsconfig.json': json({ extends: '../base' }),
      'base.json': '{}',
    }).commit();
    rmSync(box.path('lib'), { recursive: true });
    expect(await ran(box)).toEqual(['app 0']);
    rmSync(box.commit().path('base.json'));
    expect(await ran(box)).toEqual(['lone 0']);
  });

  test('runs when the package that it extends is renamed', async () => {
    const box = projects({
      'package.json': '{"workspaces": ["config"]}',
      'config/package.json': '{"name": "config"}',
      'config/base.json': '{}',
      'app/tsconfig.json': json({ extends: 'config/base.json' }),
    }).commit();
    expect(await ran(box.write({ 'config/package.json': '{"name": "renamed"}' }))).toContain('app 0');
  });

  test('follows a base that a sparse checkout lacks', async () => {
    const box = projects({
      'app/tsconfig.json': json({ extends: '../config/base.json' }),
      'config/base.json': json({ include: ['../lib'] }),
    });
    box.commit().git('sparse-checkout', 'set', 'app', 'lib', 'lone');
    expect(await ran(box.write({ 'lib/a.txt': 'new' }))).toEqual(['app 0', 'lib 0']);
  });

  test('runs inside a package for a change to it, or to what it depends on', async () => {
    const box = packages().config([whole({ each: 'tsconfig.json' })]);
    box.write({ 'packages/web/test/tsconfig.json': '{}' }).commit();
    for (const [name, expected] of Object.entries({ web: ['test 0'], core: ['test 0'], cli: [] }))
      expect(await ran(box.commit().write({ [`packages/${name}/a.txt`]: 'new' }))).toEqual(expected);
  });

  test('warns of a broken tsconfig and runs there, unless it is hidden', async () => {
    const box = projects({
      'app/tsconfig.json': json({ compilerOptions: { paths: { '@/*': ['./*'] } } }),
      'app/fixture/tsconfig.json': '{\n  oops',
    }).commit();
    const { stderr } = await box.write({ 'lib/a.txt': 'new' }).stage().prek('run');
    expect(stderr).toContain('app/fixture/tsconfig.json:2:3');
    expect(box.takeLog().sort()).toEqual(['app 0', 'fixture 0', 'lib 0']);
    box.write({ '.prekignore': 'fixture/\n' }).commit();
    expect((await box.write({ 'lib/a.txt': 'newer' }).stage().prek('run')).stderr).toBe('');
    expect(box.takeLog()).toEqual(['lib 0']);
  });
});
