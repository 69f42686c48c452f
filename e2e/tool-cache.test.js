// What ends the cached pass of a known tool. The programs are stand-ins that log their arguments.
import { describe, expect, test } from 'vitest';
import { TOOLS } from '../src/builtins/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';

const SOURCES = { 'a.src.js': '', 'web/src/b.src.js': '' };
const [A, B] = Object.keys(SOURCES);

function project(files = {}, hook = {}) {
  const box = standIn(new Sandbox(), 'prettier');
  box.config([{ repo: 'tools', hooks: [{ id: 'prettier', files: 'src\\.', ...hook }] }]);
  return box.write({ '.gitignore': 'node_modules\nlocal*\n', ...SOURCES, ...files }).commit();
}

/** The files that the tool is given. */
async function given(box, flags = '', options = {}) {
  const lines = await box.sees(`run -a ${flags}`.trim(), options);
  return lines.flatMap((line) => line.split(' ').filter((word) => word.includes('src.')));
}

async function endsPasses(box, change, expected = [A, B]) {
  await given(box);
  expect(await given(box)).toEqual([]);
  expect(await given(box.write(change))).toEqual(expected);
}

test('only tools that judge one file at a time are cached by default', () => {
  expect(TOOLS.flatMap(({ id, cache }) => (cache ? id : [])).join(' ')).toBe(
    'markdownlint prettier ruff-format black flake8 codespell yamllint shfmt gofmt rustfmt clang-format',
  );
});

test.for([
  ['.prettierrc', [A, B]],
  ['../.editorconfig', [A, B]],
  ['web/prettier.config.mjs', [B]],
  ['web/src/package.json', [B]],
  ['other/.prettierrc', []],
  ['web/notes.json', []],
])('a new, untracked %s', ([name, expected]) => endsPasses(project(), { [name]: '{}' }, expected));

test('a pass of the checking form counts for the fixing form, and not the reverse', async () => {
  const box = project();
  expect([await given(box), await given(box, '--check')]).toEqual([
    [A, B],
    [A, B],
  ]);
  box.write({ [A]: 'new' });
  expect([await given(box, '--check'), await given(box)]).toEqual([[A], []]);
});

test('a config that changes while the tool runs leaves no pass', async () => {
  const box = project({ 'web/.gitignore': '.prettierrc\n' });
  standIn(box, 'prettier', '[ -e $OUT/once ] || { touch $OUT/once; echo b >web/.prettierrc; }');
  await given(box.write({ 'web/.prettierrc': 'a' }));
  expect(await given(box.write({ 'web/.prettierrc': 'a' }))).toEqual([B]);
});

describe('what a config leads to', () => {
  const shared = { 'shared/package.json': '{"name": "@my/config"}', 'shared/index.js': 'require("../local")' };

  test.for([
    [
      'an import of an import',
      { 'prettier.config.js': 'import "./x/a.js"', 'x/a.js': "require('../local'); require('../prettier.config')" },
    ],
    ['a key of package.json', { 'package.json': '{"prettier": "./local.js"}' }],
    ['a plugin', { '.prettierrc': 'plugins:\n  - ./local.js\n' }],
    ['an argument', { 'x/my rc.json': '"../local.js"' }, { args: ['--config=x/my rc.json'] }],
  ])('%s', ([, files, hook]) => endsPasses(project({ ...files, 'local.js': '' }, hook), { 'local.js': '1' }));

  test('a workspace package, equally in a clone', async () => {
    const box = project({ ...shared, '.prettierrc': '"@my/config"' });
    const install = 'touch local.js; mkdir -p node_modules/@my; ln -s ../../shared node_modules/@my/config';
    await box.sh(`git clone -q . ../deeper/clone; ${install}; cd ../deeper/clone; ${install}`);
    await endsPasses(box, { 'local.js': '1' });
    expect(await given(box, '', { cwd: '../deeper/clone' })).toEqual([]);
  });

  test("a workspace package of Plug'n'Play, and a new map", async () => {
    const map = 'exports.setup = () => {}; exports.getDependencyTreeRoots = () => [];';
    const lock = '"@my/config@workspace:shared":\n  resolution: "@my/config@workspace:shared"\n';
    const box = project({ ...shared, '.prettierrc': '"@my/config"', '.pnp.cjs': map, 'yarn.lock': lock });
    await endsPasses(box, { 'shared/index.js': '' });
    await endsPasses(box, { '.pnp.cjs': `${map} // Another version.` });
  });

  test('a plugin that is installed beside a nested config', () => {
    const plugin = (version) => ({ 'web/node_modules/plugin/package.json': JSON.stringify({ version }) });
    const box = project({ 'web/.prettierrc': 'plugins: [plugin]', ...plugin('1.0.0') });
    return endsPasses(box, plugin('2.0.0'), [B]);
  });

  test('not the rest of package.json', () =>
    endsPasses(project({ 'package.json': '{"main": "./local.js"}', 'local.js': '' }), { 'local.js': '1' }, []));

  test.for([
    'export default { semi: !process.env.CI }',
    'import { readFileSync } from "node:fs"',
    'module.exports = require("./" + name)',
    'export { default } from "#config"',
    'export default { plugins: ["prettier-plugin-tailwindcss"] }',
  ])('nothing is cached under `%s`', async (script) => {
    const box = project({ 'web/prettier.config.js': script });
    await given(box);
    expect(await given(box)).toEqual([B]);
  });
});

describe('outside the work tree', () => {
  function using(id, name) {
    const box = standIn(new Sandbox(), id).config([{ repo: 'tools', hooks: [{ id, files: 'src\\.' }] }]);
    return box.write({ [name]: '' }).commit();
  }

  test("the user's config, and one that a variable names", async () => {
    const box = using('yamllint', 'src.yml');
    await endsPasses(box, { '../home/.config/yamllint/config': 'a' }, ['src.yml']);
    Object.assign(box.env, { XDG_CONFIG_HOME: `${box.out}/xdg`, YAMLLINT_CONFIG_FILE: `${box.out}/mine` });
    await endsPasses(box, { '../xdg/yamllint/config': 'a' }, ['src.yml']);
    await endsPasses(box, { '../mine': 'a' }, ['src.yml']);
  });

  test("the toolchain behind rustup's proxy", async () => {
    const box = using('rustfmt', 'src.rs');
    await endsPasses(box, { '../home/.rustup/toolchains/stable/lib/librustc_driver-2.so': '' }, ['src.rs']);
    await endsPasses(box, { '../home/.rustup/settings.toml': 'default_toolchain = "beta"' }, ['src.rs']);
    await endsPasses(box, { 'rust-toolchain.toml': '' }, ['src.rs']);
  });

  test('a library in the conda environment of a program', () =>
    endsPasses(using('clang-format', 'src.c'), { '../conda-meta/libclang-cpp-22.json': '' }, ['src.c']));

  test('a large program that is replaced', async () => {
    const box = using('gofmt', 'src.go');
    const padded = (mark) => ({ '../bin/gofmt': `#!/bin/sh\necho "$*" >>$OUT/log; exit\n${mark.repeat(2 ** 21)}` });
    await endsPasses(box.write(padded('a')), padded('b'), ['src.go']);
  });

  test('an unknown plugin of flake8 turns the cache off', async () => {
    const box = using('flake8', 'src.py').write({ '../pyvenv.cfg': '' });
    const installed = (name) => ({ [`../lib/python3.11/site-packages/${name}-1.0.dist-info/RECORD`]: '' });
    await endsPasses(box, installed('flake8_bugbear'), ['src.py']);
    await endsPasses(box, installed('flake8_isort'), ['src.py']);
    expect(await given(box)).toEqual(['src.py']);
  });
});
