// `only_new` with real tools: which files are their rules, and when one finding hides others.
import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { atTerminal } from './helpers/terminal.js';
import { has, provide } from './helpers/toolchains.js';

const json = JSON.stringify;
const news = ({ findings }) =>
  findings.flatMap(({ file, line, rule, is_new }) => (is_new ? `${file}:${line} ${rule}` : []));

function legacy(hook, files) {
  const box = provide(new Sandbox(), toolById(hook.id).program);
  box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`;
  return box
    .config([{ repo: 'tools', hooks: [{ only_new: true, ...hook }] }])
    .write(files)
    .commit();
}

describe.runIf(has('eslint'))('ESLint', () => {
  const config = (rules) => ({ 'eslint.config.mjs': `export default [{ rules: ${json(rules)} }];\n` });

  test('a rule that a shared config turns on finds its old faults old', async () => {
    const box = legacy(
      { id: 'eslint' },
      {
        'eslint.config.mjs': "import rules from './lint/rules.mjs';\nexport default [{ rules }];\n",
        'lint/rules.mjs': 'export default {};\n',
        'a.js': 'debugger;\n',
      },
    );
    box.write({ 'lint/rules.mjs': "export default { 'no-debugger': 2 };\n", 'a.js': 'f();\ndebugger;\n' });
    await box.stage().prek('run');
    expect(
      news(
        await box
          .write({ 'lint/rules.mjs': `debugger;\n${box.read('lint/rules.mjs')}` })
          .stage()
          .hook('run', 1),
      ),
    ).toEqual(['lint/rules.mjs:1 no-debugger']);
  });

  test('a message that names another line stays the same when both move', async () => {
    const source = 'const a = 1;\nexport function f(a) {}\n';
    await legacy({ id: 'eslint' }, { ...config({ 'no-shadow': 2 }), 'a.js': source })
      .write({ 'a.js': `\n\n${source}` })
      .stage()
      .prek('run');
  });

  test.for([
    [[], 0],
    [['--max-warnings=0'], 1],
  ])('a new warning beside an old error fails only if it would alone: %j', async ([args, exitCode]) => {
    const box = legacy(
      { id: 'eslint', args },
      { ...config({ 'no-debugger': 2, 'no-alert': 1 }), 'a.js': 'debugger;\n' },
    );
    expect(news(await box.write({ 'a.js': 'debugger;\nalert();\n' }).stage().hook('run', exitCode))).toEqual([
      'a.js:2 no-alert',
    ]);
  });
});

describe.runIf(has('tsc'))('tsc', () => {
  const files = {
    'tsconfig.json': json({ compilerOptions: { strict: true, types: [], lib: ['es5'] } }),
    'a.ts': 'export const a = 1;\n',
    'b.ts': 'export { a } from "./a";\nexport const old: { b: string } = { b: 1 };\n',
  };

  test('a change that breaks an untouched caller is new', async () => {
    const box = legacy({ id: 'tsc' }, files);
    await box.write({ 'a.ts': 'export const a = 2;\n' }).stage().prek('run');
    expect(news(await box.write({ 'a.ts': 'export const z = 2;\n' }).stage().hook('run', 1))).toEqual([
      'b.ts:1 TS2305',
    ]);
  });

  test.runIf(has('script'))('on a terminal, where it writes in another form', async () => {
    const terminal = atTerminal(legacy({ id: 'tsc' }, files), 'node "$PREK" run -a');
    expect(await terminal.exitCode(), terminal.screen()).toBe(0);
  });

  test('an import that a change to the config breaks is new', async () => {
    const mapping = (name) => ({
      'tsconfig.json': json({ compilerOptions: { types: [], paths: { [name]: ['./a.ts'] } } }),
    });
    const box = legacy({ id: 'tsc' }, { ...files, ...mapping('@a'), 'c.ts': 'export { a } from "@a";\n' });
    expect(news(await box.write(mapping('@b')).stage().hook('run', 1))).toEqual(['c.ts:1 TS2307']);
  });

  test('as a hook of your own too, whose exit code depends on its state', async () => {
    const hook = { id: 'tsc', entry: 'tsc --noEmit --incremental' };
    const box = legacy(hook, { ...files, '.gitignore': '*.tsbuildinfo\n' });
    for (let round = 0; round < 2; round++) await box.prek('run -a');
    await box.write({ 'c.ts': 'const = ;\n' }).commit().prek('run -a', 1);
  });

  test('an old syntax error excuses nothing, since no type is checked after it', async () => {
    const box = legacy({ id: 'tsc' }, { ...files, 'c.ts': 'const = ;\n' }).write({ 'a.ts': '' });
    expect((await box.stage().hook('run', 1)).only_new.unsure).toContain('stopped before it had checked everything');
  });
});

test.runIf(has('ruff'))('ruff: a rule that is turned on today, in a config that is extended', async () => {
  const box = legacy(
    { id: 'ruff' },
    { 'ruff.toml': 'extend = "lint/base.toml"\n', 'lint/base.toml': '', 'a.py': 'print(1)\n' },
  );
  await box.write({ 'lint/base.toml': 'lint.select = ["T20"]\n', 'a.py': 'a = 1\nprint(1)\n' }).stage().prek('run');
  expect(news(await box.write({ 'a.py': 'print(0)\nprint(1)\n' }).stage().hook('run', 1))).toEqual(['a.py:1 T201']);
});

test.runIf(has('mypy'))("mypy's notes fail nothing, with or without an old error", async () => {
  const box = legacy({ id: 'mypy' }, { 'a.py': 'reveal_type(1)\n' });
  await box.prek('run -a --no-only-new');
  await box.write({ 'b.py': 'b: int = ""\n' }).commit().write({ 'a.py': 'reveal_type("")\n' }).stage().prek('run');
});

test.runIf(has('biome'))('Biome lists more than its usual twenty', async () => {
  const box = legacy({ id: 'biome', files: '^a' }, { 'biome.json': '{}', 'a.js': 'debugger;\n'.repeat(30) });
  await box.prek('run -a');
  expect(
    news(
      await box
        .write({ 'a.js': 'debugger;\n'.repeat(31) })
        .stage()
        .hook('run', 1),
    ),
  ).toHaveLength(1);
});

test.runIf(has('prettier'))('a file that is not formatted is old only until it changes', async () => {
  const box = legacy({ id: 'prettier', files: 'js$' }, { 'a.js': 'f( 1 )\n' });
  await box.prek('run -a --check');
  await box.write({ 'a.js': 'f( 1 )\ng( 2 )\n' }).prek('run -a --check', 1);
});

test.runIf(has('prettier', 'script'))('prettier is read on a terminal too, where it draws its progress', async () => {
  const box = legacy({ id: 'prettier', files: 'js$' }, { 'a.js': 'f();\n', 'b.js': 'f( 1 )\n' });
  const terminal = atTerminal(box, 'node "$PREK" run -a --check');
  expect(await terminal.exitCode(), terminal.screen()).toBe(0);
});

test.runIf(has('knip'))("knip: the manifest is the base's, so dropping a dependency that is used is new", async () => {
  const manifest = (dependencies) => ({ 'package.json': json({ name: 'a', dependencies }) });
  const box = legacy({ id: 'knip' }, { ...manifest({ b: '1' }), 'index.js': 'import "b";\n', 'unused.js': '' });
  await box.prek('run -a');
  expect(news(await box.write(manifest({})).stage().hook('run', 1))).toEqual(['index.js:1 unlisted']);
});

describe.runIf(has('cargo'))('Rust', () => {
  const crate = (name, source, more = '') => ({
    [`${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${more}`,
    [`${name}/src/lib.rs`]: source,
  });
  const linted = 'pub fn f(a: &Vec<u8>) -> usize {\n    a.len()\n}\n';
  const workspace = (source) => ({
    'Cargo.toml': '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
    '.gitignore': 'target\nCargo.lock\n',
    ...crate('a', source),
    ...crate('b', '', '[dependencies]\na = { path = "../a" }\n'),
  });

  test.for([[[]], [['--', '-D', 'warnings']]])(
    'clippy checks the dependants of a crate with an old lint: %j',
    async ([args]) => {
      const box = legacy({ id: 'clippy', args }, workspace(`#![deny(clippy::all)]\n${linted}`));
      await box.prek('run -a');
      expect(news(await box.write({ 'b/src/lib.rs': linted }).stage().hook('run', 1))).toEqual([
        'b/src/lib.rs:1 clippy::ptr_arg',
      ]);
    },
  );

  test('cargo-check has the place of an error, which is never excused', async () => {
    const { findings, only_new } = await legacy({ id: 'cargo-check' }, workspace('pub const A: u8 = "";\n')).hook(
      'run -a',
      1,
    );
    expect(findings).toMatchObject([
      { file: 'a/src/lib.rs', line: 1, column: 19, rule: 'E0308', message: 'mismatched types' },
    ]);
    expect(only_new.unsure).toContain('stopped before');
  });
});

test.runIf(has('go', 'golangci-lint')).for([
  ['go-vet', 'printf'],
  ['golangci-lint', 'govet'],
])('%s lists every copy, and a package that does not compile is never excused', async ([id, rule]) => {
  const source = (count) => ({
    'a.go': `package a\n\nimport "fmt"\n\nfunc F() {\n${'\tfmt.Printf("%d", "")\n'.repeat(count)}}\n`,
  });
  const box = legacy(
    { id, args: id === 'go-vet' ? [] : ['--enable-only=govet'] },
    { 'go.mod': 'module a\n\ngo 1.19\n', ...source(4) },
  );
  expect((await box.hook('run -a')).findings[0]).toMatchObject({
    file: 'a.go',
    line: 6,
    rule,
    message: expect.stringContaining('wrong type'),
  });
  await box.prek('run -a --no-only-new', 1);
  expect((await box.write(source(5)).stage().hook('run', 1)).only_new).toMatchObject({ new: 1, old: 4 });
  expect(
    (await box.write({ 'b.go': 'package a\n\nvar b int = ""\n' }).commit().hook('run -a', 1)).only_new.unsure,
  ).toContain('stopped before');
});

test.runIf(has('uv'))('uv-lock names the lock file, and a stale one is never excused', async () => {
  const manifest = (version) => ({ 'pyproject.toml': `[project]\nname = "a"\nversion = "${version}"\n` });
  const box = legacy({ id: 'uv-lock' }, manifest(1));
  await box.sh('uv lock');
  expect((await box.write(manifest(2)).commit().hook('run -a', 1)).findings).toMatchObject([
    { file: 'uv.lock', rule: 'uv-lock', message: 'The lockfile at `uv.lock` needs to be updated' },
  ]);
});
