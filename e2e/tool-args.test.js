// No `args` break a row, in either form, with the real programs.
import { expect, test } from 'vitest';
import { toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { SAMPLES } from './helpers/tool-samples.js';
import { has, provide, standIn } from './helpers/toolchains.js';

/** With each, what a run without `--check` does to the bad sample. */
const CASES = [
  ['eslint', '--fix --fix-type layout --cache --cache-strategy content', 'fixes'],
  ['eslint', '-- --max-warnings 0', 'fixes'],
  ['eslint', '--fix-dry-run', 'checks'],
  ['oxlint', '--fix-dangerously --deny-warnings -f unix', 'fixes'],
  ['biome', 'check --fix --unsafe --staged --no-errors-on-unmatched --files-ignore-unknown=true', 'fixes'],
  ['biome', 'lint --max-diagnostics 50 --files-ignore-unknown=false', 'fixes'],
  ['biome', 'ci --error-on-warnings', 'checks'],
  ['stylelint', '--fix=strict --aei --cache', 'fixes'],
  ['markdownlint', '--disable MD013 MD033', 'fixes'],
  ['markdownlint', '-df --disable MD013 --', 'fixes'],
  ['prettier', '-luw --cache --cache-location .cache', 'fixes'],
  ['prettier', '--write --check', 'fixes'],
  ['prettier', '-l', 'checks'],
  ['prettier', '--write=false', 'checks'],
  ['ruff', 'check -n --fix --unsafe-fixes --exit-non-zero-on-fix --show-fixes', 'fixes'],
  ['ruff', '--fix-only', 'fixes'],
  ['ruff', '--diff', 'checks'],
  ['ruff-format', 'format --diff', 'checks'],
  ['isort', '-c --profile black', 'checks'],
  ['isort', '--diff', 'checks'],
  ['isort', '--jobs', 'fixes'],
  ['black', '--diff -q', 'checks'],
  ['flake8', '--extend-ignore=E501 --count', 'checks'],
  ['yamllint', '--format parsable --strict', 'checks'],
  ['shfmt', '-l -i 2 -ci -w', 'fixes'],
  ['shfmt', '-d', 'checks'],
  ['shellcheck', '-x -e SC1091', 'checks'],
  ['clang-format', '-style=file -i', 'fixes'],
  ['clang-format', '-n', 'checks'],
];

function sandboxWith(hook, files) {
  const box = provide(new Sandbox(), toolById(hook.id).program);
  return box
    .config([{ repo: 'tools', hooks: [hook] }])
    .write(files)
    .commit();
}

for (const [id, args, effect] of CASES) {
  test.runIf(has(toolById(id).program))(`${id} ${args} ${effect}`, async () => {
    const { extension, config, good, bad } = SAMPLES[id];
    const name = `a.${extension}`;
    const box = sandboxWith({ id, args: args.split(' '), files: '^a\\.' }, { ...config, [name]: good });
    await box.prek('run -a --check');
    await box
      .write({ [name]: bad })
      .commit()
      .prek('run -a --check', 1);
    expect(box.git('status', '--porcelain')).toBe('');
    await box.prek('run -a', 1);
    expect(box.read(name)).toBe(effect === 'fixes' ? good : bad);
  });
}

test.runIf(has('codespell'))('a tool with no fixing form does not write under `--check` either', async () => {
  const box = sandboxWith({ id: 'codespell', args: ['-wq3'] }, { 'a.txt': 'abotu\n' });
  await box.prek('run -a --check', 1);
  expect(box.read('a.txt')).toBe('abotu\n');
  await box.prek('run -a', 1);
  expect(box.read('a.txt')).toBe('about\n');
});

for (const keys of [{}, { args: ['--toml', 'pyproject.toml'], pass_filenames: false }]) {
  test.runIf(has('codespell'))(`nor does one whose config says so, with ${JSON.stringify(keys)}`, async () => {
    const settings = 'write-changes = true\nignore-words = ".words"\nskip = ["./old", "*.lock"]';
    const files = { 'pyproject.toml': `[tool.codespell]\n${settings}\n`, '.words': 'wich\n', 'old/a.txt': 'abotu\n' };
    const box = sandboxWith({ id: 'codespell', exclude: 'words', ...keys }, { ...files, 'a.txt': 'wich\n' });
    await box.prek('run -a --check');
    expect((await box.write({ 'a.txt': 'abotu\n' }).prek('run -a --check', 1)).stdout).toContain('a.txt:1: abotu');
    expect(box.read('a.txt')).toBe('abotu\n');
  });
}

test.runIf(has('ruff'))('with `--fix-only`, `--check` passes what ruff cannot fix', async () => {
  await sandboxWith({ id: 'ruff', args: ['--fix-only'] }, { 'a.py': SAMPLES.ruff.hopeless }).prek('run -a --check');
});

test.runIf(has('markdownlint'))("a flag's value is not taken for the files to judge", async () => {
  const hook = { id: 'markdownlint', args: ['--disable', 'MD013'], pass_filenames: false };
  expect((await sandboxWith(hook, { 'a.md': 'No title\n' }).prek('run -a', 1)).stdout).toContain('MD041');
});

test.runIf(has('codespell'))('a flag that lacks its value does not take a file for it', async () => {
  await sandboxWith({ id: 'codespell', args: ['-L'], files: 'txt$' }, { 'a.txt': 'abotu\n', 'b.txt': '' }).prek(
    'run -a',
    1,
  );
});

test('a flag with which nothing is judged is refused', async () => {
  const box = standIn(new Sandbox(), 'ruff').config([{ repo: 'tools', hooks: [{ id: 'ruff', args: ['--add-noqa'] }] }]);
  const { stderr } = await box.write({ 'a.py': '' }).stage().prek('run --check', 2);
  expect(stderr).toMatch(/with `--add-noqa`, the hook `ruff` would not judge its files[\s\S]*config\.yaml:\d+/);
});
