// What ends the cached pass of a known tool. The programs are stand-ins that log their arguments.
import { describe, expect, test } from 'vitest';
import { TOOLS } from '../src/tools/table.ts';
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

test.for(TOOLS.filter(({ stages }) => !stages))(
  '$id is cached with no key',
  async ({ id, program, judgesFileAlone, scope }) => {
    const hook = { id, files: 'src\\.', types: ['file'], types_or: [] };
    const box = standIn(new Sandbox(), program).config([{ repo: 'tools', hooks: [hook] }]);
    expect(await box.write({ 'src.py': '' }).commit().sees('run -a')).not.toEqual([]);
    expect(await box.sees('run -a')).toEqual([]);
    const again = await box.write({ 'notes.txt': '' }).sees('run -a');
    expect(again.length > 0).toBe(!judgesFileAlone || scope === 'project');
  },
);

test.for([
  ['gofmt', ['.tool-versions'], ['uv.lock', 'yarn.lock', 'node_modules/a/package.json']],
  [
    'yamllint',
    ['uv.lock', '.venv/lib/python3.11/site-packages/a-1.dist-info/RECORD'],
    ['yarn.lock', 'node_modules/a/package.json'],
  ],
  [
    'markdownlint',
    ['yarn.lock', 'node_modules/a/package.json'],
    ['uv.lock', '.venv/lib/python3.11/site-packages/a-1.dist-info/RECORD'],
  ],
])('the key of %s holds only the packages of its ecosystem', async ([id, own, others]) => {
  const box = standIn(new Sandbox(), id).config([{ repo: 'tools', hooks: [{ id, files: 'src\\.', types: ['file'] }] }]);
  box.write({ 'src.x': '' }).commit();
  for (const name of [...own, ...others]) await endsPasses(box, { [name]: '{}' }, own.includes(name) ? ['src.x'] : []);
});

test.for([
  ['.prettierrc', [A, B]],
  ['../.editorconfig', [A, B]],
  ['web/prettier.config.mjs', [B]],
  ['web/src/package.json', [B]],
  ['other/.prettierrc', []],
  ['web/notes.json', []],
])('a new, untracked %s', ([name, expected]) => endsPasses(project(), { [name]: '{}' }, expected));

test("a file's pass is not that of its twin under another name", async () => {
  const box = project();
  await given(box);
  expect(await given(box.write({ 'a.src.ts': '' }).stage())).toEqual(['a.src.ts']);
});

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
    ['prettier.config.js', 'export default {}'],
    ['.prettierrc', 'plugins: [prettier-plugin-tailwindcss]'],
    ['.prettierrc', '"@org/style"'],
    ['.prettierrc.json', '{"overrides": [{"files": "*", "options": {"\\u0070lugins": ["x"]}}]}'],
    ['.prettierrc.toml', 'plugins = ["x"]'],
    ['.prettierrc.json5', '{plugins: ["x"]}'],
    ['.prettierrc', '{"broken'],
    ['package.json', '{"prettier": "@org/style"}'],
    ['package.yaml', 'prettier: "@org/style"'],
  ])('the files under a %s of `%s` rest on the whole tree', ([name, text]) =>
    endsPasses(project({ [`web/${name}`]: text }), { 'other/notes.txt': '' }, [B]),
  );

  test.for([
    ['.prettierrc', 'semi: false'],
    ['.prettierrc', '{"plugins": []}'],
    ['package.json', '{"babel": {"plugins": ["x"]}, "prettier": {"semi": false}}'],
    ['.prettierignore', 'plugins/'],
  ])('those under a %s of `%s` do not', ([name, text]) =>
    endsPasses(project({ [`web/${name}`]: text }), { 'other/notes.txt': '' }, []),
  );

  test.for([
    ['markdownlint', { '.markdownlint.json': '{"extends": "x/base.json"}' }],
    ['ruff-format', { 'ruff.toml': 'extend = "x/base.toml"' }],
    ['yamllint', { '.yamllint': 'extends: x/base' }],
    ['codespell', { '.codespellrc': '[codespell]\nignore-words = x/base' }],
    ['codespell', {}, { args: ['-Ix/base'] }],
    ['clang-format', {}, { args: ['--style=file:x/base'] }],
    ['eslint', { 'eslint.config.js': 'export { default } from "./x/base.js"' }, { cache: true }],
  ])('%s rests on the whole tree with %j %j', ([id, files, keys]) => {
    const hook = { id, files: 'src\\.', types: ['file'], types_or: [], ...keys };
    const box = standIn(new Sandbox(), id.replace('-format', id === 'ruff-format' ? '' : '$&'));
    box.config([{ repo: 'tools', hooks: [hook] }]).write({ 'src.x': '', ...files });
    return endsPasses(box.commit(), { 'x/anything': '' }, ['src.x']);
  });

  test('`cache: true` on a linter is still the word that a file is judged alone', () => {
    const box = standIn(new Sandbox(), 'eslint').config([
      { repo: 'tools', hooks: [{ id: 'eslint', files: 'src\\.', cache: true }] },
    ]);
    box.write({
      ...SOURCES,
      'eslint.config.js': 'import js from "@eslint/js"; export default [{ project: "./tsconfig.json" }]',
    });
    return endsPasses(box.commit(), { [A]: 'new' }, [A]);
  });

  test('a variable counts if a config names it', async () => {
    const box = project({
      'web/prettier.config.js': 'const { env } = process; export default { semi: !env.NO_SEMI, _: 1 }',
    });
    await given(box);
    expect(await given(box, '', { env: { OTHER: '1', _: '1' } })).toEqual([]);
    expect(await given(box, '', { env: { NO_SEMI: '1' } })).toEqual([B]);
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

  test('an unknown plugin of flake8 makes it rest on the whole tree', async () => {
    const box = using('flake8', 'src.py').write({ '../pyvenv.cfg': '' });
    const installed = (name) => ({ [`../lib/python3.11/site-packages/${name}-1.0.dist-info/RECORD`]: '' });
    await endsPasses(box, installed('flake8_bugbear'), ['src.py']);
    await endsPasses(box, installed('flake8_isort'), ['src.py']);
    await endsPasses(box, { 'notes.txt': '' }, ['src.py']);
  });
});
