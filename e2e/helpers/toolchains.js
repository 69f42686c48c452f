import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from './sandbox.js';

const TOOLS = join(PROJECT_ROOT, '.ci/tools');
const FROM_CONDA = [
  ...'actionlint black clang-format codespell flake8 golangci-lint isort mypy nu pylint ruff'.split(' '),
  ...'shellcheck shfmt taplo ty typos uv yamllint zizmor'.split(' '),
];
/** In the conda environments that `.ci/toolchains` makes. */
const TOOLCHAINS = {
  conda: 'conda/bin/conda',
  dart: 'dart/bin/dart',
  dotnet: 'dotnet/lib/dotnet/dotnet',
  git254: 'git254/bin/git',
  git256: 'git/bin/git',
  julia: 'julia/bin/julia',
  mamba: 'conda/bin/mamba',
  node22: 'node22/bin/node',
  node26: 'node26/bin/node',
  pixi: 'conda/bin/pixi',
};
const FROM_NPM = {
  biome: '@biomejs/biome/bin/biome',
  bun: '@oven/bun-linux-x64/bin/bun',
  commitlint: '@commitlint/cli/cli.js',
  cspell: 'cspell/bin.mjs',
  deno: '@deno/linux-x64-glibc/deno',
  eslint: 'eslint/bin/eslint.js',
  husky: 'husky/bin.js',
  knip: 'knip/bin/knip.js',
  lefthook: 'lefthook-linux-x64/bin/lefthook',
  'lint-staged': 'lint-staged/bin/lint-staged.js',
  markdownlint: 'markdownlint-cli/markdownlint.js',
  mise: '@jdxcode/mise-linux-x64/bin/mise',
  npm12: 'npm/bin/npm-cli.js',
  oxfmt: 'oxfmt/bin/oxfmt',
  oxlint: 'oxlint/bin/oxlint',
  pnpm: 'pnpm/bin/pnpm.cjs',
  prettier: 'prettier/bin/prettier.cjs',
  pyright: 'pyright/index.js',
  'simple-git-hooks': 'simple-git-hooks/cli.js',
  stylelint: 'stylelint/bin/stylelint.mjs',
  'svelte-check': 'svelte-check/bin/svelte-check',
  tsc: 'typescript/bin/tsc',
  'turborepo-remote-cache': 'turborepo-remote-cache/dist/cli.js',
  'vue-tsc': 'vue-tsc/bin/vue-tsc.js',
  yarn: '@yarnpkg/cli-dist/bin/yarn.js',
  yarn1: 'yarn/bin/yarn.js',
};

/** Where `.ci/run` puts the program, or else where PATH has it. */
export function locate(program) {
  const installed = placeInTools(program);
  if (installed && existsSync(installed)) return installed;
  return spawnSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).stdout.trim();
}

function placeInTools(program) {
  if (FROM_NPM[program]) return join(TOOLS, 'node_modules', FROM_NPM[program]);
  if (TOOLCHAINS[program]) return join(TOOLS, 'toolchains', TOOLCHAINS[program]);
  if (program === 'pip26') return join(TOOLS, 'conda/bin/pip');
  return FROM_CONDA.includes(program) ? join(TOOLS, 'conda/bin', program) : undefined;
}

export function has(...programs) {
  return programs.every(locate);
}

/** Puts real programs first on the sandbox's PATH. */
export function provide(box, ...programs) {
  for (const program of programs) symlinkSync(locate(program), join(binOf(box), program));
  return box;
}

/** Puts a real program first on the sandbox's PATH under another name, such as `node26` as `node`. */
export function provideAs(box, name, program) {
  symlinkSync(locate(program), join(binOf(box), name));
  return box;
}

/** Rows for `describe.each`: a name, what puts that npm on a sandbox's PATH, and whether it is installed. */
export const NPMS = [
  ['the npm on PATH', (box) => box, true],
  ['npm 12', withNpm12, has('node26', 'npm12')],
];

export function withNpm12(box) {
  return provideAs(provideAs(box, 'node', 'node26'), 'npm', 'npm12');
}

/** Leaves only these programs, and the few that every test needs, on the sandbox's PATH. */
export function provideOnly(box, ...programs) {
  provide(box, 'git', 'sh', 'env', 'ps', 'cat', 'mkdir', 'chmod', ...programs).env.PATH = binOf(box);
  return box;
}

/** A program on the sandbox's PATH that logs its arguments, and then runs `script`. */
export function standIn(box, name, script = '') {
  binOf(box);
  return box.write({ [`../bin/${name}`]: `#!/bin/sh\necho "${name} $*" >>$OUT/log\n${script}\n` }, 0o755);
}

function binOf(box) {
  const bin = join(box.out, 'bin');
  mkdirSync(bin, { recursive: true });
  if (!box.env.PATH.startsWith(bin)) box.env.PATH = `${bin}:${box.env.PATH}`;
  return bin;
}
