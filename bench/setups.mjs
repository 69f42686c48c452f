// Each runner's best way to the same work, all at once: one Prettier and one ESLint over the files, and a tsc in each
// package that holds any of them. JSON serves as YAML.
import { PACKAGES, TOOLS } from './packages.mjs';

const command = (tool) => `${tool} ${TOOLS[tool].args}`;
// Ours keeps tsc's incremental state by itself.
const typeCheck = (folder) =>
  `${command('tsc')} -p ${folder} --incremental --tsBuildInfoFile node_modules/.cache/${folder}.tsbuildinfo`;
const FILE_TOOLS = ['prettier', 'eslint'];

const hook = (id, more) => ({ id, name: id, language: 'system', files: '\\.js$', require_serial: true, ...more });
const fileHooks = FILE_TOOLS.map((tool) => hook(tool, { entry: command(tool) }));
const preCommitConfig = (hooks, shared) => ({
  '.pre-commit-config.yaml': JSON.stringify({
    repos: [{ repo: 'local', hooks: hooks.map((own) => ({ ...own, ...shared })) }],
  }),
});

// As in the manual: the tools by their ids, and no key about the cache or the order.
const ourHooks = [
  ...FILE_TOOLS.map((id) => ({ id, args: [TOOLS[id].args], files: '\\.js$' })),
  { id: 'tsc', each: 'tsconfig.json' },
];

// In one config, prek can start them all together; nested ones would go before the root's.
const prekTypeHooks = PACKAGES.map((folder, i) =>
  hook(`tsc${i}`, { entry: typeCheck(folder), files: `^${folder}/.*\\.js$`, pass_filenames: false }),
);

const lefthookJobs = [
  ...FILE_TOOLS.map((tool) => ({ name: tool, glob: '*.js', run: `${command(tool)} {staged_files}` })),
  ...PACKAGES.map((folder) => ({ name: folder, glob: `${folder}/*.js`, run: typeCheck(folder) })),
];

// It runs globs together and a glob's commands in turn, so the second tool spells the same glob differently.
const lintStagedTasks = [
  `'*.js': '${command('prettier')}'`,
  `'**/*.js': '${command('eslint')}'`,
  ...PACKAGES.map((folder) => `'${folder}/**/*.js': () => '${typeCheck(folder)}'`),
];

/** By kind of runner: its config, the arguments that install its git hook, and those that check all files. */
export const SETUPS = {
  'prek-ts': {
    files: { '.pre-commit-config.yaml': JSON.stringify({ repos: [{ repo: 'tools', hooks: ourHooks }] }) },
    install: ['install'],
    allFiles: ['run', '--all-files'],
    watch: ['watch'],
  },
  prek: {
    files: preCommitConfig([...fileHooks, ...prekTypeHooks], { priority: 0 }),
    install: ['install'],
    allFiles: ['run', '--all-files'],
  },
  lefthook: {
    files: { 'lefthook.yml': JSON.stringify({ 'pre-commit': { parallel: true, jobs: lefthookJobs } }) },
    install: ['install'],
    allFiles: ['run', 'pre-commit', '--all-files'],
  },
  'lint-staged': {
    files: { 'lint-staged.config.mjs': `export default {\n${lintStagedTasks.join(',\n')}\n};\n` },
    // It installs no hook itself. Naming the config spares it a search.
    hookScript: '#!/bin/sh\nexec "$BENCH_RUNNER" --config lint-staged.config.mjs\n',
  },
};
