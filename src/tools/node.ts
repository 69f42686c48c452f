import { NODE_FLAGS } from './node-flags.ts';
import type { Tool } from './tool.ts';

const SCRIPTS = ['javascript', 'jsx', 'ts', 'tsx'];
const COMPONENTS = ['vue', 'svelte', 'astro'];
/** What `eslint .` also takes if its config says so. It passes over any file that the config does not match. */
const BY_PLUGINS = ['json', 'jsonc', 'json5', 'yaml', 'toml', 'markdown', 'mdx', 'html', 'css', 'graphql'];
/** ESLint and stylelint exit with 0 for a warning, even one that they would fix. */
const FIXABLE = /potentially fixable with the/;
const BIOME = ['--no-errors-on-unmatched', '--files-ignore-unknown=true'];
/** All its default rules only warn. */
const OXLINT = ['--deny-warnings', '--no-error-on-unmatched-pattern'];
/** Those that prettier has a parser for. Their package managers would undo its work at each install. */
const LOCK_FILES = String.raw`(^|/)((pnpm|conda)-lock\.ya?ml|package-lock\.json|npm-shrinkwrap\.json|packages\.lock\.json|(bun|composer|deno|flake|pixi|Pipfile)\.lock|\.pnp\.(cjs|loader\.mjs|data\.json))$`;

// A linter does not judge a file alone where its rules or plugins read the files that it imports.
export const NODE_TOOLS: Tool[] = [
  {
    id: 'eslint',
    name: 'eslint',
    description: 'Lints JavaScript, TypeScript, and what its plugins add.',
    program: 'eslint',
    takes: { types_or: [...SCRIPTS, ...COMPONENTS, ...BY_PLUGINS] },
    fix: ['--fix', '--no-warn-ignored'],
    check: ['--no-warn-ignored'],
    fixableWarning: FIXABLE,
    wholeProject: ['.'],
    flags: NODE_FLAGS.eslint,
    adapter: 'eslint',
    scope: 'files',
    serial: true,
    configs: ['eslint.config.*', 'eslint-suppressions.json', 'tsconfig*.json', 'package.json'],
    ecosystem: 'npm',
    package: 'eslint',
  },
  {
    id: 'oxlint',
    name: 'oxlint',
    description: 'Lints JavaScript and TypeScript. A warning fails it.',
    program: 'oxlint',
    takes: { types_or: [...SCRIPTS, ...COMPONENTS] },
    fix: ['--fix', ...OXLINT],
    check: OXLINT,
    flags: NODE_FLAGS.oxlint,
    adapter: 'oxlint',
    scope: 'files',
    serial: true,
    configs: ['.oxlintrc.*', 'oxlint.config.*', '.eslintignore', '.gitignore', 'tsconfig*.json'],
    ecosystem: 'npm',
    package: 'oxlint',
  },
  {
    id: 'biome',
    name: 'biome',
    description: 'Lints and formats JavaScript, TypeScript, JSON, CSS and more.',
    program: 'biome',
    takes: { types_or: [...SCRIPTS, ...COMPONENTS, 'json', 'jsonc', 'css', 'graphql', 'html'] },
    fix: ['check', '--write', ...BIOME],
    check: ['check', '--max-diagnostics=none', ...BIOME],
    fixableWarning: /Safe fix: /,
    flags: NODE_FLAGS.biome,
    adapter: 'biome',
    scope: 'files',
    serial: true,
    configs: ['biome.json*', '.biome.json*', '.editorconfig', '.gitignore', '.ignore', 'package.json'],
    ecosystem: 'npm',
    package: '@biomejs/biome',
  },
  {
    id: 'stylelint',
    name: 'stylelint',
    description: 'Lints CSS, SCSS and Less.',
    program: 'stylelint',
    takes: { types_or: ['css', 'scss', 'less'] },
    fix: ['--fix', '--allow-empty-input'],
    check: ['--allow-empty-input'],
    fixableWarning: FIXABLE,
    wholeProject: ['**/*.{css,scss,less}'],
    flags: NODE_FLAGS.stylelint,
    adapter: 'stylelint',
    scope: 'files',
    serial: true,
    configs: [
      ...['.stylelintrc*', '.config/stylelintrc*', 'stylelint.config.*', 'stylelint-suppressions.json'],
      ...['.stylelintignore', '.browserslistrc', 'package.json'],
    ],
    userConfigs: ['~/.config/stylelint/config*'],
    ecosystem: 'npm',
    package: 'stylelint',
  },
  {
    id: 'markdownlint',
    name: 'markdownlint',
    description: 'Lints Markdown.',
    program: 'markdownlint',
    takes: { types: ['markdown'] },
    fix: ['--fix'],
    check: [],
    lastArgs: ['--'],
    // It does not say which of its warnings it would fix.
    fixableWarning: /:\d+ warning \S+\//,
    wholeProject: ['.'],
    flags: NODE_FLAGS.markdownlint,
    adapter: 'markdownlint',
    scope: 'files',
    judgesFileAlone: true,
    // Custom rules, such as those that follow links, and shared configs.
    readsOthersIf: /^(-r|--rules)|\bextends\b/m,
    serial: false,
    configs: ['.markdownlint.*', '.markdownlintrc', '.markdownlintignore'],
    userConfigs: [
      ...['~/.markdownlintrc', '~/.markdownlint/config', '~/.config/markdownlint', '~/.config/markdownlint/config'],
      ...['/etc/markdownlintrc', '/etc/markdownlint/config'],
    ],
    ecosystem: 'npm',
    package: 'markdownlint-cli',
  },
  {
    id: 'prettier',
    name: 'prettier',
    description: 'Formats JavaScript, TypeScript, CSS, JSON, YAML, Markdown and more.',
    program: 'prettier',
    takes: { types: ['text'], exclude: LOCK_FILES },
    fix: ['--write', '--list-different', '--ignore-unknown'],
    check: ['--check', '--ignore-unknown'],
    wholeProject: ['.'],
    flags: NODE_FLAGS.prettier,
    adapter: 'prettier',
    scope: 'files',
    judgesFileAlone: true,
    // Version 2 loads every plugin that is installed. What its configs name, inputs/plain-configs.ts finds.
    readsOthersIf: /^(--plugin|(@[^/\s]+\/)?prettier-plugin-|@prettier\/plugin-)/m,
    serial: false,
    configs: [
      ...['.prettierrc*', 'prettier.config.*', '.prettierignore', '.gitignore', '.editorconfig'],
      ...['package.json', 'package.yaml'],
    ],
    ecosystem: 'npm',
    package: 'prettier',
  },
  {
    id: 'commitlint',
    name: 'commitlint',
    description: 'Lints the commit message.',
    program: 'commitlint',
    takes: {},
    check: [],
    lastArgs: ['--edit'],
    flags: NODE_FLAGS.commitlint,
    adapter: 'commitlint',
    scope: 'files',
    serial: true,
    stages: ['commit-msg'],
    configs: ['.commitlintrc*', 'commitlint.config.*', 'package.json', 'package.yaml'],
    userConfigs: ['~/.config/commitlint/config*'],
    ecosystem: 'npm',
    package: '@commitlint/cli',
  },
];
