// A known tool that starts in a package gives the verdict that it gives at the top, with the real programs.
import { expect, test } from 'vitest';
import { toolById } from '../src/tools/table.ts';
import { Sandbox } from './helpers/sandbox.js';
import { SAMPLES } from './helpers/tool-samples.js';
import { has, provide } from './helpers/toolchains.js';

const json = JSON.stringify;
const eslint = `export default [{ ignores: ['web/gen'] }, { rules: { semi: 'error' } }];`;
const stylelint = json({ rules: { 'color-hex-length': 'short' } });
const biome = (includes) => json({ files: { includes }, linter: { rules: { style: { useConst: 'error' } } } });

/** Configs at the top that leave out `web/gen`. */
const AT_THE_TOP = [
  ['eslint', { 'eslint.config.mjs': eslint }],
  ['oxlint', { '.oxlintrc.json': json({ ignorePatterns: ['web/gen'], rules: { 'prefer-const': 'warn' } }) }],
  ['oxlint', { '.oxlintrc.json': json({ rules: { 'prefer-const': 'warn' } }), '.eslintignore': 'web/gen\n' }],
  ['biome', { 'biome.json': biome(['**', '!web/gen']) }],
  ['stylelint', { '.stylelintrc.json': stylelint, '.stylelintignore': 'web/gen\n' }],
  ['markdownlint', { '.markdownlintignore': '/web/gen\n' }],
  ['prettier', { '.prettierignore': '/web/gen\n' }],
  ['prettier', { '.gitignore': '/web/gen\n' }],
  ['ruff', { 'ruff.toml': 'exclude = ["web/gen"]\nlint.select = ["F"]\n' }],
  ['ruff', { 'ruff.toml': 'lint.exclude = ["web/gen/*"]\nlint.select = ["F"]\n' }],
  ['ruff', { 'ruff.toml': 'include = ["web/src/**/*.py"]\nlint.select = ["F"]\n' }],
  ['ruff', { '.gitignore': '/web/gen\n' }],
  ['ruff-format', { 'pyproject.toml': '[tool.ruff]\ninclude = [\n  "web/src/*.py",\n]\n' }],
  ['ruff-format', { 'pyproject.toml': '[tool.ruff.format]\nexclude = ["web/gen/*"]\n' }],
  ['isort', { '.isort.cfg': '[settings]\nskip = web/gen\n' }],
  ['black', { 'pyproject.toml': "[tool.black]\ninclude = '^/web/src/.*\\.py$'\n" }],
  ['black', { '.gitignore': '/web/gen\n' }],
  ['flake8', { '.flake8': '[flake8]\nper-file-ignores = web/gen/*:F401\n' }],
  ['codespell', { '.codespellrc': '[codespell]\nskip = ./web/gen\nignore-words = words\n', words: 'wich\n' }],
  ['yamllint', { '.yamllint': 'extends: base\nignore: /web/gen\n', base: 'rules: {key-duplicates: enable}\n' }],
  ['shfmt', { '.editorconfig': '[web/gen/**]\nignore = true\n' }],
  ['clang-format', { '.clang-format-ignore': 'web/gen/*\n' }],
];

function inPackage(hook, files) {
  const box = provide(new Sandbox(), toolById(hook.id).program).config([]);
  box.config([{ repo: 'tools', hooks: [hook] }], { folder: 'web' }).write(files);
  box.git('add', '--force', '.');
  return box;
}

for (const [id, configs] of AT_THE_TOP) {
  test.runIf(has(toolById(id).program))(`${id} obeys ${json(configs)}`, async () => {
    const { extension, good, bad } = SAMPLES[id];
    const [skipped, judged] = [`web/gen/a.${extension}`, `web/src/b.${extension}`];
    const box = inPackage({ id, files: `\\.${extension}$` }, { ...configs, [skipped]: bad, [judged]: good });
    await box.prek('run -a');
    expect(box.read(skipped)).toBe(bad);
    expect((await box.write({ [judged]: bad }).prek('run -a --check', 1)).stdout).toContain(`b.${extension}`);

    // The pass of the file that was left out ends with the rule.
    const moved = Object.entries(configs).map(([name, text]) => [
      name,
      text.replace('web/gen', 'web/old').replace('web/src', 'web'),
    ]);
    box.write({ ...Object.fromEntries(moved), [judged]: good });
    expect((await box.prek('run -a --check', 1)).stdout).toContain(`a.${extension}`);
  });
}

for (const [id, configs, pass_filenames] of [
  ['prettier', {}, true],
  ['markdownlint', {}, true],
  ['markdownlint', {}, false],
  ['stylelint', { '.stylelintrc.json': stylelint }, false],
]) {
  test.runIf(has(id))(
    `${id} obeys the ignore files of the package and the top, with names: ${pass_filenames}`,
    async () => {
      const { extension, bad } = SAMPLES[id];
      const sources = ['[a] b.top', 'gen/a', 'own', 'judged'].map((name) => [`web/${name}.${extension}`, bad]);
      const ignores = { [`.${id}ignore`]: 'web/*.top.*\n/*/gen/\n', [`web/.${id}ignore`]: '/own.*\n' };
      const box = inPackage(
        { id, pass_filenames, files: `\\.${extension}$` },
        { ...configs, ...ignores, ...Object.fromEntries(sources) },
      );
      await box.prek('run', 1);
      expect(box.git('diff', '--name-only')).toBe(`web/judged.${extension}`);
    },
  );
}

test.runIf(has('markdownlint'))('markdownlint takes the nearest config', async () => {
  const box = inPackage({ id: 'markdownlint' }, { '.markdownlint.yaml': 'MD041: false\n', 'web/a.md': 'No title\n' });
  await box.prek('run');
  expect((await box.write({ 'web/.markdownlint.json': '{}' }).prek('run', 1)).stdout).toContain('MD041');
});

for (const [id, configs, rule] of [
  ['eslint', { 'eslint.config.mjs': eslint }, 'semi'],
  ['stylelint', { '.stylelintrc.json': stylelint }, 'color-hex-length'],
]) {
  test.runIf(has(id))(`${id} keeps the suppressions at the top, and the project's cache file`, async () => {
    const { extension, bad } = SAMPLES[id];
    const [name, cache] = [`web/a.${extension}`, `web/.${id}cache`];
    const once = { [rule]: { count: 1 } };
    const suppressions = { [`${id}-suppressions.json`]: json({ [name]: once, [`b.${extension}`]: once }) };
    const box = inPackage({ id }, { ...configs, ...suppressions, [name]: bad, [cache]: '[]' });
    await box.prek('run --check');
    await box.write({ [`web/b.${extension}`]: bad }).prek(`run --check --files web/b.${extension}`, 1);
    expect(box.read(cache)).toBe('[]');
  });
}

test.runIf(has('shellcheck'))('shellcheck follows a `source` from the top, and from the package', async () => {
  const libraries = { 'lib/a.sh': 'a=1\n', 'shared/b.sh': 'b=1\n', 'web/c.inc': 'c=1\n' };
  const script = '#!/bin/sh\n. lib/a.sh\n. b.sh\n. c.inc\necho "$a$b$c"\n';
  const files = { ...libraries, '.shellcheckrc': 'source-path=shared\n', 'web/bin/run.sh': script };
  await inPackage({ id: 'shellcheck' }, files).prek('run');
});

for (const pass_filenames of [true, false]) {
  test.runIf(has('codespell'))(`paths in \`args\` start at the package, with names: ${pass_filenames}`, async () => {
    const args = ['-Imy words', '--skip', '*/gen/*,./old', '-L', 'docs'];
    const box = inPackage(
      { id: 'codespell', args, pass_filenames },
      {
        '.codespellrc': '[codespell]\nignore-words-list = teh\n',
        'outside.txt': 'abotu\n',
        'web/my words': 'wich\n',
        'web/docs/a.txt': 'teh wich\n',
        'web/old/a.txt': 'abotu\n',
      },
    );
    await box.prek('run');
    expect((await box.write({ 'web/b.txt': 'abotu\n' }).stage().prek('run', 1)).stdout).toContain('web/b.txt');
  });
}

test.runIf(has('biome'))('a tool that starts beside the config at the top keeps to the package', async () => {
  const { good, bad } = SAMPLES.biome;
  const files = { 'biome.json': biome(['**/*.js']), 'outside.js': bad, 'web/a.js': good };
  const box = inPackage({ id: 'biome', pass_filenames: false }, files);
  await box.prek('run --check');
  await box.write({ 'web/a.js': bad }).stage().prek('run --check', 1);
});
