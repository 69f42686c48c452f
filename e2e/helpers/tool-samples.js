// For each known tool, a `good` and a `bad` file under `config`. With `stricter` laid over that, the good one is bad too.
// `config` leaves out the folder `skipped`, unless `skipsNothing`. A fix turns `bad` into `good`; `hopeless` has none.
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
  },
  oxlint: {
    extension: 'js',
    config: { '.oxlintrc.json': oxlint({ 'prefer-const': 'warn' }) },
    stricter: { '.oxlintrc.json': oxlint({ 'no-console': 'error' }) },
    good: 'const a = 1;\nconsole.log(a);\n',
    bad: 'let a = 1;\nconsole.log(a);\n',
    hopeless: 'const unused = 1;\nexport {};\n',
  },
  biome: {
    extension: 'js',
    config: { 'biome.json': biome({}) },
    stricter: { 'biome.json': biome({ lineEnding: 'crlf' }) },
    good: 'const a = 1;\nf(a);\n',
    bad: 'let a = 1;\nf(a);\n',
    hopeless: 'debugger;\n',
  },
  stylelint: {
    extension: 'css',
    config: { '.stylelintrc.json': stylelint({ 'color-hex-length': 'short' }) },
    stricter: { '.stylelintrc.json': stylelint({ 'color-no-hex': true }) },
    good: 'a { color: #fff; }\n',
    bad: 'a { color: #ffffff; }\n',
    hopeless: 'a {\n',
  },
  markdownlint: {
    extension: 'md',
    config: { '.markdownlintignore': 'skipped\n' },
    stricter: { '.markdownlint.json': json({ MD003: { style: 'setext' } }) },
    good: '# Title\n',
    bad: '#  Title\n',
    hopeless: 'No title\n',
  },
  prettier: {
    extension: 'js',
    config: { '.prettierignore': 'skipped\n' },
    stricter: { '.prettierrc': 'semi: false\n' },
    good: 'f(1);\n',
    bad: 'f( 1 )\n',
    hopeless: 'f(\n',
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
  },
  ruff: {
    extension: 'py',
    config: { 'ruff.toml': 'exclude = ["skipped"]\nfix = true\nlint.select = ["F"]\n' },
    stricter: { 'ruff.toml': 'lint.select = ["T20"]\n' },
    good: 'print(1)\n',
    bad: 'import os\nprint(1)\n',
    hopeless: 'print(unknown)\n',
  },
  isort: {
    extension: 'py',
    config: { '.isort.cfg': '[settings]\nskip = skipped\n' },
    stricter: { '.isort.cfg': '[settings]\nlength_sort = true\n' },
    good: 'import json\nimport os\n',
    bad: 'import os\nimport json\n',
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
  },
  black: {
    extension: 'py',
    config: { 'pyproject.toml': "[tool.black]\nextend-exclude = '''\n/(\n  other  # why\n  | skipped\n)/\n'''\n" },
    stricter: { 'pyproject.toml': '[tool.black]\nline-length = 6\n' },
    good: 'f(1, 2)\n',
    bad: 'f(1,2)\n',
    hopeless: 'def (\n',
  },
  flake8: {
    extension: 'py',
    config: { 'setup.cfg': '[flake8]\nextend_exclude =\n  # why\n  other,\n  ./skipped/\n' },
    stricter: { 'setup.cfg': '[flake8]\nmax-line-length = 5\n' },
    good: 'print(1)\n',
    bad: 'import os\n',
  },
  mypy: {
    extension: 'py',
    config: { 'mypy.ini': '[mypy]\nexclude = skipped\n' },
    stricter: { 'mypy.ini': '[mypy]\nstrict = true\n' },
    good: 'def f(a): return a\n',
    bad: 'a: int = ""\n',
  },
  codespell: {
    extension: 'txt',
    config: { '.codespellrc': '[codespell]\nskip = other,./skipped\nignore-words = my words\n', 'my words': 'wich\n' },
    stricter: { 'my words': '' },
    good: 'wich\n',
    bad: 'teh\n',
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
  },
  shfmt: {
    extension: 'sh',
    config: { '.editorconfig': '[skipped/**]\nignore = true\n' },
    stricter: { '.editorconfig': '[*]\nspace_redirects = true\n' },
    good: 'echo >a\n',
    bad: 'echo  >a\n',
    hopeless: 'if\n',
  },
  shellcheck: {
    extension: 'sh',
    config: { 'skipped/.shellcheckrc': 'disable=all\n' },
    stricter: { '.shellcheckrc': 'enable=require-variable-braces\n' },
    good: '#!/bin/sh\necho "$HOME"\n',
    bad: '#!/bin/sh\necho $1\n',
  },
  gofmt: {
    extension: 'go',
    skipsNothing: true,
    stricterArgs: ['-s'],
    good: 'package a\n\nvar b = c[1:len(c)]\n',
    bad: 'package a\n\nvar  b = c[1:len(c)]\n',
    hopeless: 'func (\n',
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
  },
  rustfmt: {
    extension: 'rs',
    skipsNothing: true,
    config: { 'Cargo.toml': cargo },
    stricter: { 'rustfmt.toml': 'hard_tabs = true\n' },
    good: 'mod absent;\nasync fn f() {\n    g();\n}\n',
    bad: 'mod absent;\nasync fn f() { g(); }\n',
    hopeless: 'fn (\n',
  },
  'clang-format': {
    extension: 'c',
    config: { '.clang-format-ignore': 'skipped/*\n' },
    stricter: { '.clang-format': 'PointerAlignment: Left\n' },
    good: 'int *a;\n',
    bad: 'int  *a;\n',
  },
};
