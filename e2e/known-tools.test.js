// Each row of the table, with the real program.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { TOOLS, toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { SAMPLES } from './helpers/tool-samples.js';
import { has, provide } from './helpers/toolchains.js';

const json = JSON.stringify;

function sandboxWith(hook) {
  const box = provide(new Sandbox(), toolById(hook.id).program);
  box.env.RUSTUP_HOME = process.env.RUSTUP_HOME ?? `${homedir()}/.rustup`;
  return box.config([{ repo: 'tools', hooks: [hook] }]);
}

/** The rows that no sample fits, with the file that tests each. */
const TESTED_IN = {
  'cargo-check': 'project-tools',
  commitlint: 'known-tools',
  'go-vet': 'project-tools',
  'golangci-lint': 'project-tools',
  'uv-lock': 'project-tools',
  'vue-tsc': 'typescript',
};

test('every tool has a sample, or tests of its own', () => {
  for (const [id, name] of Object.entries(TESTED_IN))
    expect(readFileSync(new URL(`${name}.test.js`, import.meta.url), 'utf8')).toContain(`'${id}'`);
  expect(Object.keys({ ...SAMPLES, ...TESTED_IN }).sort()).toEqual(TOOLS.map(({ id }) => id).sort());
});

for (const [id, sample] of Object.entries(SAMPLES)) {
  const { program, fix, scope } = toolById(id);
  test.runIf(has(program))(id, async () => {
    const { extension, config = {}, stricter = {}, stricterArgs, good, bad, hopeless, skipsNothing, finding } = sample;
    const hook = { id, files: `\\.${extension}$`, cache: true };
    const box = sandboxWith(hook).write(config);
    const names = ['[id]', ...(scope === 'files' ? ['-x', '@y', '!(a)/{b,c} *'] : [])].map(
      (it) => `${it}.${extension}`,
    );
    const writeAll = (content) => box.write(Object.fromEntries(names.map((name) => [name, content]))).stage();
    const status = () => box.git('status', '--porcelain');

    if (!skipsNothing) {
      box.write({ [`skipped/a.${extension}`]: bad }).stage();
      if (scope === 'files') await box.prek('run');
    }
    writeAll(good).commit();
    // A file that the checking form wrote would fail the run.
    await box.prek('run -a --check');
    expect((await box.prek('run -a')).stdout).toContain('(cached)');
    expect(status()).toBe('');

    box.write(stricter).config([{ repo: 'tools', hooks: [{ ...hook, args: stricterArgs }] }]);
    await box.prek(['run', '--check', '--files', `./${names[0]}`], 1);
    box.git('reset', '-q', '--hard');
    box.git('clean', '-qfd');

    writeAll(bad);
    const { output, findings } = await box.hook('run --check', 1);
    for (const name of names) expect(output).toContain(name);
    expect(findings.map(({ file }) => file).sort()).toEqual(names.toSorted());
    for (const found of findings)
      expect(found).toMatchObject({ ...finding, message: expect.stringContaining(finding.message) });
    expect((await box.hook('run --check --only-new', 1)).only_new).toMatchObject({ new: names.length, old: 0 });
    const old = await box.commit().hook('run -a --check --only-new');
    expect(old.only_new).toEqual({ base: 'HEAD', new: 0, old: names.length, mended: 0 });
    box.git('reset', '--soft', 'HEAD~');

    await box.prek('run', 1);
    expect(names.map((name) => box.read(name))).toEqual(names.map(() => (fix ? good : bad)));
    if (hopeless)
      await box
        .stage()
        .write({ [names[0]]: hopeless })
        .stage()
        .prek('run', 1);
  });
}

test.runIf(has('commitlint'))('commitlint, in a project below the top', async () => {
  const rules = (more) => json({ rules: { 'type-empty': [2, 'never'], ...more } });
  const box = provide(new Sandbox(), 'commitlint').config([]);
  box.config([{ repo: 'tools', hooks: [{ id: 'commitlint', cache: true }] }], { folder: 'web' });
  box.write({ '.commitlintrc.json': rules() }).commit();
  const lint = (message, exitCode) =>
    box.write({ '.git/MSG': message }).prek('run --stage commit-msg --commit-msg-filename .git/MSG', exitCode);
  await lint('fix: a\n', 0);
  expect((await lint('fix: a\n', 0)).stdout).toContain('(cached)');
  expect((await lint('a\n', 1)).stdout).toContain('type-empty');
  expect((await box.hook('run web/ --stage commit-msg --commit-msg-filename .git/MSG', 1)).findings).toEqual([
    { file: '.git/MSG', rule: 'type-empty', message: 'type may not be empty', severity: 'error' },
  ]);
  box.write({ '.commitlintrc.json': rules({ 'scope-empty': [2, 'never'] }) }).stage();
  expect((await lint('fix: a\n', 1)).stdout).toContain('scope-empty');
});

test.runIf(has('tsc'))('tsc checks the references of a config that has no files', async () => {
  const part = (name) => json({ compilerOptions: { lib: ['es5'], types: [] }, include: [name] });
  const box = sandboxWith({ id: 'tsc' }).write({
    'tsconfig.json': `// Only a list.\n${json({ files: [], references: [{ path: './tsconfig.a.json' }, { path: 'b' }] })}`,
    'tsconfig.a.json': part('a.ts'),
    'b/tsconfig.json': part('b.ts'),
    'a.ts': 'const a: number = "";',
    'b/b.ts': 'const b: number = "";',
  });
  expect((await box.stage().prek('run', 1)).stdout).toMatch(/a\.ts.*TS2322.*b\/b\.ts.*TS2322/s);
  box.config([{ repo: 'tools', hooks: [{ id: 'tsc', args: ['-b', '--noEmit'] }] }]).write({ 'a.ts': '' });
  expect((await box.stage().prek('run', 1)).stdout).toMatch(/b\/b\.ts.*TS2322/);
  expect(box.exists('a.js')).toBe(false);
});

test.runIf(has('mypy'))('mypy keeps to the `files` of its config', async () => {
  const box = sandboxWith({ id: 'mypy' });
  box.write({ 'pyproject.toml': '[tool.mypy]\nfiles = ["a.py"]\n', 'a.py': 'a: int = ""\n', 'b.py': 'def (\n' });
  expect((await box.stage().hook('run', 1)).findings).toMatchObject([{ file: 'a.py', line: 1 }]);
});

test.runIf(has('rustfmt'))('rustfmt gives each crate its edition', async () => {
  const box = sandboxWith({ id: 'rustfmt' }).write({
    'Cargo.toml': '[workspace.package]\nedition = "2021"\n',
    'new/Cargo.toml': '[package]\nedition.workspace = true\n',
    'new/src/lib.rs': 'async fn f() {}\n',
    'old/Cargo.toml': '[package]\n',
    'old/src/lib.rs': 'fn async() {}\n',
  });
  await box.stage().prek('run');
  expect((await box.prek('run')).stdout).toContain('(cached)');
  await box.write({ 'Cargo.toml': '[workspace.package]\nedition = "2015"\n' }).prek('run -a', 1);
});

for (const [id, setting, ordinary, special] of [
  ['black', 'line-length = 6', 'f(1, 2)\n', 'f(\n    1,\n    2,\n)\n'],
  ['isort', 'length_sort = true', 'import json\nimport os\n', 'import os\nimport json\n'],
]) {
  test.runIf(has(id))(`${id} gives each file its nearest config, whatever the batch`, async () => {
    const box = sandboxWith({ id }).write({ 'b/pyproject.toml': `[tool.${id}]\n${setting}\n` });
    await box.write({ 'a.py': ordinary, 'b/b.py': ordinary }).stage().prek('run', 1);
    expect([box.read('a.py'), box.read('b/b.py')]).toEqual([ordinary, special]);
  });
}

test.runIf(has('ruff', 'cargo'))("`args` may repeat a row's flags", async () => {
  const box = sandboxWith({ id: 'ruff', args: ['--fix', '--force-exclude'] }).write({ 'a.py': 'import os\n' });
  expect((await box.stage().prek('run --check', 1)).stdout).toContain('F401');

  const { config, hopeless } = SAMPLES.clippy;
  const crate = sandboxWith({ id: 'clippy', args: ['--all-targets', '--', '-A', 'clippy::ptr_arg'] });
  await crate
    .write({ ...config, '[id].rs': hopeless })
    .stage()
    .prek('run --check');
});

test.runIf(has('prettier'))('a switch of the checking form in `args` turns fixing off', async () => {
  const box = sandboxWith({ id: 'prettier', args: ['--check'] }).write({ 'a.js': 'f( 1 )' });
  expect((await box.stage().prek('run', 1)).stdout).toContain('[warn] a.js');
  expect(box.read('a.js')).toBe('f( 1 )');
});

test.runIf(has('cargo'))('clippy passes over a draft crate, and misses a module that was never added', async () => {
  const crate = (name, source) => ({
    [`crates/${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`,
    [`crates/${name}/src/lib.rs`]: source,
    [`crates/${name}/README.md`]: '',
  });
  const box = sandboxWith({ id: 'clippy' });
  box.write({
    'Cargo.toml': '[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n',
    '.gitignore': 'target\nCargo.lock\n',
  });
  await box.write(crate('a', '')).stage().write(crate('draft', 'fn (')).prek('run');
  box.write({ 'crates/a/src/lib.rs': 'pub mod forgotten;\n', 'crates/a/src/forgotten.rs': '' }).git('add', '-u');
  expect((await box.prek('run', 1)).stdout).toContain('file not found for module');
});

const warningOf = (rule) => json({ linter: { rules: { style: { [rule]: 'warn' } } }, formatter: { enabled: false } });

for (const [id, config, name, warned, fixed] of [
  ['eslint', { 'eslint.config.mjs': 'export default [{ rules: { semi: 1 } }];\n' }, 'a.js', 'f()\n', 'f();\n'],
  ['biome', { 'biome.json': warningOf('useConst') }, 'a.js', 'let a = 1;\nf(a);\n', 'const a = 1;\nf(a);\n'],
  [
    'stylelint',
    { '.stylelintrc.json': json({ rules: { 'color-hex-length': ['short', { severity: 'warning' }] } }) },
    'a.css',
    'a { color: #ffffff; }\n',
    'a { color: #fff; }\n',
  ],
  ['markdownlint', { '.markdownlint.json': json({ MD009: 'warning' }) }, 'a.md', '# A\n\nb \n', '# A\n\nb\n'],
]) {
  test.runIf(has(id))(`a fixable warning of ${id} passes \`--check\`, and a later run still fixes it`, async () => {
    const box = sandboxWith({ id, files: '^a' }).write({ ...config, [name]: warned });
    await box.stage().prek('run --check');
    expect((await box.prek('run --check')).stdout).toContain('(cached)');
    expect(box.read(name)).toBe(warned);
    await box.prek('run', 1);
    expect(box.read(name)).toBe(fixed);
  });
}

test.runIf(has('eslint'))('a fixable warning fails `--check` under `--max-warnings=0`', async () => {
  const box = sandboxWith({ id: 'eslint', args: ['--max-warnings=0'] });
  box.write({ 'eslint.config.mjs': 'export default [{ rules: { semi: 1 } }];\n', 'a.js': 'f()\n' });
  expect((await box.stage().prek('run --check', 1)).stdout).toContain('Missing semicolon');
});

test.runIf(has('oxlint'))('a warning passes oxlint with `--no-deny-warnings`, and an error does not', async () => {
  const box = sandboxWith({ id: 'oxlint', args: ['--no-deny-warnings'] });
  await box.write({ 'a.js': SAMPLES.oxlint.hopeless }).stage().prek('run');
  await box.write({ 'a.js': 'f(\n' }).stage().prek('run', 1);
});
