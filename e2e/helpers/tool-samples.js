// For each known tool, a `good` and a `bad` file under `config`. With `stricter` laid over that, the good one is bad too.
// `config` leaves out the folder `skipped`, unless `skipsNothing`. A fix turns `bad` into `good`; `hopeless` has none.
// `finding` is the one that `bad` has, with a part of its message.
import { GENERAL_SAMPLES } from './tool-samples-general.js';
import { PROJECT_SAMPLES } from './tool-samples-project.js';

const json = JSON.stringify;
const eslint = (rules) => `export default [{ ignores: ['skipped'] }, { rules: ${json(rules)} }];`;
const biome = (formatter) =>
  json({ files: { includes: ['**', '!skipped'] }, formatter, linter: { rules: { style: { useConst: 'error' } } } });
const oxlint = (rules) => json({ ignorePatterns: ['skipped'], rules });
const stylelint = (rules) => json({ ignoreFiles: ['skipped/**'], rules });
const tsconfig = (strict) =>
  json({ compilerOptions: { strict, composite: true, lib: ['es5'], types: [] }, exclude: ['skipped'] });
const cargo = '[package]\nname = "a"\nversion = "0.1.0"\nedition = "2021"\n';

export const SAMPLES = {
  ...GENERAL_SAMPLES,
  ...PROJECT_SAMPLES,
  eslint: {
    extension: 'js',
    config: { 'eslint.config.mjs': eslint({ semi: 'error' }) },
    stricter: { 'eslint.config.mjs': eslint({ 'no-undef': 'error' }) },
    good: 'f();\n',
    bad: 'f()\n',
    hopeless: 'f(\n',
    finding: { line: 1, column: 4, rule: 'semi', message: 'Missing semicolon' },
  },
  oxlint: {
    extension: 'js',
    config: { '.oxlintrc.json': oxlint({ 'prefer-const': 'warn' }) },
    stricter: { '.oxlintrc.json': oxlint({ 'no-console': 'error' }) },
    good: 'const a = 1;\nconsole.log(a);\n',
    bad: 'let a = 1;\nconsole.log(a);\n',
    hopeless: 'const unused = 1;\nexport {};\n',
    finding: { line: 1, column: 5, rule: 'eslint(prefer-const)', message: 'is never reassigned', severity: 'warning' },
  },
  biome: {
    extension: 'js',
    config: { 'biome.json': biome({}) },
    stricter: { 'biome.json': biome({ lineEnding: 'crlf' }) },
    good: 'const a = 1;\nf(a);\n',
    bad: 'let a = 1;\nf(a);\n',
    hopeless: 'debugger;\n',
    finding: { line: 1, column: 1, end_column: 4, rule: 'lint/style/useConst', message: 'only assigned once' },
  },
  stylelint: {
    extension: 'css',
    config: { '.stylelintrc.json': stylelint({ 'color-hex-length': 'short' }) },
    stricter: { '.stylelintrc.json': stylelint({ 'color-no-hex': true }) },
    good: 'a { color: #fff; }\n',
    bad: 'a { color: #ffffff; }\n',
    hopeless: 'a {\n',
    finding: { line: 1, column: 12, end_column: 19, rule: 'color-hex-length', message: 'to be "#fff"' },
  },
  markdownlint: {
    extension: 'md',
    config: { '.markdownlintignore': 'skipped\n' },
    stricter: { '.markdownlint.json': json({ MD003: { style: 'setext' } }) },
    good: '# Title\n',
    bad: '#  Title\n',
    hopeless: 'No title\n',
    finding: { line: 1, column: 3, rule: 'MD019', message: 'Multiple spaces after hash' },
  },
  prettier: {
    extension: 'js',
    config: { '.prettierignore': 'skipped\n' },
    stricter: { '.prettierrc': 'semi: false\n' },
    good: 'f(1);\n',
    bad: 'f( 1 )\n',
    hopeless: 'f(\n',
    finding: { rule: 'prettier', message: 'not formatted' },
  },
  tsc: {
    extension: 'ts',
    config: {
      'tsconfig.json': json({ extends: './config/base', exclude: ['skipped'] }),
      'config/base.json': tsconfig(false),
    },
    stricter: { 'config/base.json': tsconfig(true) },
    good: 'export const f = (a) => a;\n',
    bad: 'export const a: number = "";\n',
    finding: { line: 1, column: 14, rule: 'TS2322', message: 'is not assignable' },
  },
  ruff: {
    extension: 'py',
    config: { 'ruff.toml': 'exclude = ["skipped"]\nfix = true\nlint.select = ["F"]\n' },
    stricter: { 'ruff.toml': 'lint.select = ["T20"]\n' },
    good: 'print(1)\n',
    bad: 'import os\nprint(1)\n',
    hopeless: 'print(unknown)\n',
    finding: { line: 1, column: 8, end_column: 10, rule: 'F401', message: '`os` imported but unused' },
  },
  isort: {
    extension: 'py',
    config: { '.isort.cfg': '[settings]\nskip = skipped\n' },
    stricter: { '.isort.cfg': '[settings]\nlength_sort = true\n' },
    good: 'import json\nimport os\n',
    bad: 'import os\nimport json\n',
    finding: { rule: 'isort', message: 'incorrectly sorted' },
  },
  'ruff-format': {
    extension: 'py',
    config: {
      'pyproject.toml': '[tool.ruff]\nextend = "config/base.toml"\nexclude = ["skipped"]\n',
      'config/base.toml': '',
    },
    stricter: { 'config/base.toml': 'format.quote-style = "single"\n' },
    good: 'a = "b"\n',
    bad: 'a="b"\n',
    hopeless: 'def (\n',
    finding: { line: 1, column: 2, rule: 'unformatted', message: 'would be reformatted' },
  },
  black: {
    extension: 'py',
    config: { 'pyproject.toml': "[tool.black]\nextend-exclude = '''\n/(\n  other  # why\n  | skipped\n)/\n'''\n" },
    stricter: { 'pyproject.toml': '[tool.black]\nline-length = 6\n' },
    good: 'f(1, 2)\n',
    bad: 'f(1,2)\n',
    hopeless: 'def (\n',
    finding: { rule: 'black', message: 'not formatted' },
  },
  flake8: {
    extension: 'py',
    config: { 'setup.cfg': '[flake8]\nextend_exclude =\n  # why\n  other,\n  ./skipped/\n' },
    stricter: { 'setup.cfg': '[flake8]\nmax-line-length = 5\n' },
    good: 'print(1)\n',
    bad: 'import os\n',
    finding: { line: 1, column: 1, rule: 'F401', message: 'imported but unused' },
  },
  mypy: {
    extension: 'py',
    config: { 'mypy.ini': '[mypy]\nexclude = skipped\n' },
    stricter: { 'mypy.ini': '[mypy]\nstrict = true\n' },
    good: 'def f(a): return a\n',
    bad: 'a: int = ""\n',
    finding: { line: 1, column: 10, rule: 'assignment', message: 'Incompatible types' },
  },
  codespell: {
    extension: 'txt',
    config: { '.codespellrc': '[codespell]\nskip = other,./skipped\nignore-words = my words\n', 'my words': 'wich\n' },
    stricter: { 'my words': '' },
    good: 'wich\n',
    bad: 'teh\n',
    finding: { line: 1, rule: 'codespell', message: 'teh ==> the' },
  },
  yamllint: {
    extension: 'yml',
    config: {
      '.yamllint': 'extends: config/base\nignore: skipped\n',
      'config/base': 'rules: {key-duplicates: enable}\n',
    },
    stricter: { 'config/base': 'rules: {document-start: enable}\n' },
    good: 'a: 1\n',
    bad: 'a: 1\na: 2\n',
    finding: { line: 2, column: 1, rule: 'key-duplicates', message: 'duplication of key' },
  },
  shfmt: {
    extension: 'sh',
    config: { '.editorconfig': '[skipped/**]\nignore = true\n' },
    stricter: { '.editorconfig': '[*]\nspace_redirects = true\n' },
    good: 'echo >a\n',
    bad: 'echo  >a\n',
    hopeless: 'if\n',
    finding: { line: 1, rule: 'shfmt', message: 'not formatted' },
  },
  shellcheck: {
    extension: 'sh',
    config: { 'skipped/.shellcheckrc': 'disable=all\n' },
    stricter: { '.shellcheckrc': 'enable=require-variable-braces\n' },
    good: '#!/bin/sh\necho "$HOME"\n',
    bad: '#!/bin/sh\necho $1\n',
    finding: { line: 2, column: 6, end_column: 8, rule: 'SC2086', message: 'Double quote', severity: 'note' },
  },
  gofmt: {
    extension: 'go',
    skipsNothing: true,
    stricterArgs: ['-s'],
    good: 'package a\n\nvar b = c[1:len(c)]\n',
    bad: 'package a\n\nvar  b = c[1:len(c)]\n',
    hopeless: 'func (\n',
    finding: { line: 3, rule: 'gofmt', message: 'not formatted' },
  },
  clippy: {
    extension: 'rs',
    config: {
      'Cargo.toml': `${cargo}[lib]\npath = "[id].rs"\n`,
      'Cargo.lock': 'version = 3\n\n[[package]]\nname = "a"\nversion = "0.1.0"\n',
      '.gitignore': 'target\n',
      // Cargo's own cache overlooks a new one.
      'clippy.toml': '',
    },
    stricter: { 'clippy.toml': 'too-many-arguments-threshold = 1\n' },
    good: 'pub fn f(a: u8, b: u8) -> u8 {\n    a + b\n}\n',
    bad: 'pub fn f(a: u8, b: u8) -> u8 {\n    return a + b;\n}\n',
    hopeless: 'pub fn f(a: &Vec<u8>) -> usize {\n    a.len()\n}\n',
    finding: { line: 2, column: 5, end_column: 17, rule: 'clippy::needless_return', message: 'unneeded `return`' },
  },
  rustfmt: {
    extension: 'rs',
    skipsNothing: true,
    config: { 'Cargo.toml': cargo },
    stricter: { 'rustfmt.toml': 'hard_tabs = true\n' },
    good: 'mod absent;\nasync fn f() {\n    g();\n}\n',
    bad: 'mod absent;\nasync fn f() { g(); }\n',
    hopeless: 'fn (\n',
    finding: { line: 2, rule: 'rustfmt', message: 'not formatted' },
  },
  'clang-format': {
    extension: 'c',
    config: { '.clang-format-ignore': 'skipped/*\n' },
    stricter: { '.clang-format': 'PointerAlignment: Left\n' },
    good: 'int *a;\n',
    bad: 'int  *a;\n',
    finding: { line: 1, column: 4, rule: 'clang-format', message: 'should be clang-formatted' },
  },
};
