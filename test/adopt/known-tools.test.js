import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { Sandbox } from '../../e2e/helpers/sandbox.js';
import { planStart } from '../../src/adopt/index.ts';
import { formOf } from '../../src/adopt/known-tools/form.ts';
import { openRepository } from '../../src/git/repository.ts';
import { HookArguments } from '../../src/tools/arguments.ts';
import { TOOLS } from '../../src/tools/table.ts';
import { seeded, times } from '../helpers/random.js';

const json = JSON.stringify;
const MANIFEST = {
  devDependencies: { prettier: '3', '@biomejs/biome': '2', '@commitlint/cli': '19' },
  scripts: {
    check: 'tsc --incremental --noEmit',
    outer: 'npm run check',
    format: 'prettier',
    guarded: 'tsc --noEmit',
    preguarded: 'generate',
    both: 'generate && tsc --noEmit',
    loop: 'npm run loop',
  },
};

async function started(context, files) {
  const box = new Sandbox(context).write({ 'package.json': json(MANIFEST), 'eslint.config.js': '', ...files }).stage();
  const { configs, imported } = await planStart(await openRepository(box.root), 'toml');
  const translated = configs.map(({ text }) => text.split('# Added by')[0]);
  return { ...imported, hooks: translated.flatMap((text) => parse(text).repos.flatMap(({ hooks }) => hooks)) };
}

const staged = (config) => ({ '.lintstagedrc.json': json(config) });
const fixing = (id, ...args) => ({ id, ...(args.length > 0 && { args }), stage_fixes: true });

test.for([
  ['js', 'prettier --write', fixing('prettier')],
  ['js', 'npx prettier -uw --parser typescript', fixing('prettier', '--parser', 'typescript')],
  ['js', 'npm run format -- --write', { ...fixing('prettier'), alias: 'format' }],
  ['js', 'yarn prettier --check', { id: 'prettier', read_only: true }],
  ['js', 'pnpm exec eslint --cache --fix --max-warnings=0', fixing('eslint', '--max-warnings=0')],
  ['js', 'node_modules/.bin/eslint', { id: 'eslint', read_only: true }],
  ['txt', 'eslint --fix', { ...fixing('eslint'), types_or: [] }],
  ['js', 'bunx @biomejs/biome format --write', fixing('biome', 'format')],
  ['js', 'oxlint --fix --deny-warnings', fixing('oxlint')],
  ['js', 'oxlint --fix', fixing('oxlint', '--no-deny-warnings')],
  ['py', 'uv run --frozen ruff check --fix', fixing('ruff')],
  ['py', 'ruff format --check', { id: 'ruff-format', read_only: true }],
  ['py', 'black', fixing('black')],
  ['txt', 'yamllint', { id: 'yamllint', types: ['file'] }],
])('*.%s: `%s` is a known tool', async ([extension, command, hook], context) => {
  const { hooks } = await started(context, staged({ [`*.${extension}`]: command }));
  expect(hooks).toEqual([{ ...hook, files: { glob: `*.${extension}` } }]);
});

test('what no row covers stays a command, under an id that brings no filters', async (context) => {
  const commands = [
    ...['prettier', 'prettier --write .', 'pnpm dlx prettier --write', 'npx prettier@2 --write', 'npx stylelint'],
    ...['npm run format --write', 'npm exec prettier --write', 'eslint --fix-dry-run', 'eslint --prune-suppressions'],
    ...['biome check --staged', 'tsc --noEmit', 'gofmt -d', 'shellcheck', 'codespell -w', 'black --diff'],
  ];
  const { hooks } = await started(context, staged({ '*.js': commands }));
  expect(hooks.map(({ entry }) => entry)).toEqual(commands);
  expect(hooks.filter(({ id }) => TOOLS.some((tool) => tool.id === id))).toEqual([]);
});

test('ESLint with no flat config stays a command', async (context) => {
  const box = new Sandbox(context).write({ '.eslintrc': '{}', ...staged({ '*.js': 'eslint --fix' }) });
  const { configs } = await planStart(await openRepository(box.root), 'toml');
  expect(configs[0].text).toContain('entry = "eslint --fix"');
});

test('a lock file that the glob takes is not left out', async (context) => {
  const config = staged({ '*.json': 'prettier --write', '*.md': 'prettier --write' });
  const { hooks } = await started(context, { ...config, 'package-lock.json': '{}' });
  expect(hooks.map(({ name, exclude }) => [name, exclude])).toEqual([
    ['prettier (*.json)', '^$'],
    ['prettier (*.md)', undefined],
  ]);
});

const SOLUTION = { files: [], references: [{ path: 'app' }] };
const QUIET = { compilerOptions: { noEmit: true } };

test.for([
  ['pnpm check', {}, { alias: 'check', args: ['--incremental'] }],
  ['npm run -s outer', {}, { alias: 'outer', args: ['--incremental'] }],
  ['tsc -p app', {}, { args: ['-p', 'app'] }],
  ['tsc -b', SOLUTION, { args: ['-b'] }],
  ['tsc', QUIET, {}],
  ['tsc -b', {}],
  ['tsc --noEmit', SOLUTION],
  ['tsc --noEmit false', {}],
  ['pnpm guarded', {}],
  ['pnpm both', {}],
  ['pnpm loop', {}],
])('`%s` with the tsconfig %j', async ([entry, config, known], context) => {
  const files = { '.husky/pre-commit': entry, 'tsconfig.json': json(config), 'app/tsconfig.json': json(QUIET) };
  const { hooks, remarks } = await started(context, files);
  if (known) expect(hooks).toEqual([{ id: 'tsc', ...known, always_run: true }]);
  else expect(hooks).toMatchObject([{ entry }]);
  expect(remarks.join().includes('`check`')).toBe(known?.alias !== undefined);
});

test.for([
  [{ '.husky/commit-msg': 'npx --no -- commitlint --edit "$1"' }, { id: 'commitlint' }],
  [{ '.simple-git-hooks.json': json({ 'commit-msg': 'pnpm commitlint -e' }) }, { id: 'commitlint' }],
  [{ '.husky/commit-msg': 'commitlint --edit other' }, { id: 'commitlint-command' }],
  [{ '.husky/pre-push': 'commitlint --edit' }, { id: 'commitlint-command' }],
  [{ '.husky/post-merge': 'prettier --write .' }, { id: 'prettier-command' }],
  [
    { '.husky/pre-push': 'prettier -c .' },
    { id: 'prettier', args: ['.'], pass_filenames: false, stages: ['pre-push'] },
  ],
  [
    { 'lefthook.yml': 'pre-commit: {commands: {lint: {run: "ruff check {staged_files} --fix", env: {A: b}}}}' },
    { id: 'ruff', alias: 'lint', types_or: [], env: { A: 'b' } },
  ],
])('%j gives %j', async ([files, hook], context) => {
  const { hooks } = await started(context, files);
  expect(hooks).toMatchObject([hook]);
  expect('entry' in hooks[0]).toBe(hook.id.endsWith('-command'));
});

test("each row's own commands are read back as they are meant, whatever else is said", () => {
  const { pick } = seeded('forms');
  const extras = [[], ['--other'], ['--other=a b'], ['--other', '0']];
  let covered = 0;
  for (const tool of times(500, () => pick(TOOLS.filter(({ lastArgs }) => !lastArgs)))) {
    const [words, extra] = [pick([tool.fix ?? tool.check, tool.check]), pick(extras)];
    const form = formOf(tool, [...words, ...extra]);
    if (!form) continue;
    covered++;
    const args = form.args.flatMap((it) => it.words);
    expect(form.isFixing, `${tool.id} ${words}`).toBe(words === tool.fix);
    expect(args.slice(args.length - extra.length)).toEqual(extra);
    expect(form.isFixing && new HookArguments(tool, args).asksToCheck).toBe(false);
  }
  expect(covered).toBeGreaterThan(300);
});
