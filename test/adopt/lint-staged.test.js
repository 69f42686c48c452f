import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../../e2e/helpers/sandbox.js';
import { importLintStaged } from '../../src/adopt/lint-staged/index.ts';
import { exportOf } from '../../src/adopt/lint-staged/modules.ts';
import { tasksOf } from '../../src/adopt/lint-staged/tasks.ts';
import { openRepository } from '../../src/git/repository.ts';
import { seeded, times } from '../helpers/random.js';

async function imported(context, files, prepare) {
  const box = new Sandbox(context).write(files);
  prepare?.(box);
  const found = await importLintStaged(await openRepository(box.root));
  return (
    found && {
      ...found,
      entries: found.hooks.map(({ settings }) => settings.entry),
      left: found.untranslated.map(({ text }) => text),
    }
  );
}

test.for([
  ['npm run lint:js -w client', true],
  ['tsc && pnpm --filter web lint', true],
  ['eslint --fix', false],
])('a package script `%s` needs full paths: %s', async ([lint, isFull], context) => {
  const manifest = { scripts: { lint }, 'lint-staged': { '*.js': 'npm run lint' } };
  const { entries } = await imported(context, { 'package.json': JSON.stringify(manifest) });
  expect(entries[0].includes('$PWD')).toBe(isFull);
});

test.for([
  ['package.json', '{\n\t"lint-staged": {"*.js": "eslint --fix"}\n}'],
  ['package.yml', 'lint-staged: {"*.js": eslint --fix}'],
  ['.lintstagedrc', '\ufeff{"$schema": "x.json", "*.js": ["eslint --fix", "git add",]}\r\n'],
  ['.lintstagedrc.yaml', "'*.js':\n  - eslint --fix"],
  ['.lintstagedrc.js', '"use strict"; module.exports = { "*.js": "eslint" + " --fix" }'],
  ['.lintstagedrc.mjs', 'const base = { "*.js": [...["eslint --fix"]] }; export default { ...base }'],
  ['.lintstagedrc.cts', 'export = { "*.js"(files: string[]) { return "eslint --fix " + files.join(" "); } }'],
  ['lint-staged.config.ts', 'import type { C } from "x"; export default { "*.js": "eslint --fix" } satisfies C'],
  ['lint-staged.config.js', 'const glob = "*.js"; export default defineConfig({ [glob]: [["eslint --fix"]] })'],
])('%s is read', async ([source, text], context) => {
  const { hooks, untranslated } = await imported(context, { [source]: text });
  expect(untranslated).toEqual([]);
  expect(hooks).toMatchObject([{ project: '.', stage: 'pre-commit', source }]);
  expect(hooks[0].settings).toEqual({
    id: 'eslint',
    entry: 'eslint --fix',
    files: { glob: '*.js' },
    require_serial: true,
    stage_fixes: true,
  });
});

test('a dependency alone, and the configs of installed packages, are no setup', async (context) => {
  const files = {
    'package.json': '{"devDependencies": {"lint-staged": "15"}}',
    'fixture/package.json': '{',
    'node_modules/a/.lintstagedrc': '{"*": "a"}',
  };
  expect(await imported(context, files)).toBeUndefined();
});

test('code is listed and never run, and the rest is imported', async (context) => {
  const { entries, left } = await imported(context, {
    '.lintstagedrc.js': `
      const files = 'shadowed';
      module.exports = { ...require('base'), '*.a': [(files) => 'x ' + files, 'kept'], [glob]: 'y', '*.b': () => 'tsc' };
      module.exports['*.c'] = 'late';
      throw new Error('ran');`,
  });
  expect(entries).toEqual(['kept', 'tsc']);
  expect(left).toEqual([
    "module.exports['*.c'] = 'late';",
    "throw new Error('ran');",
    "...require('base'): its entries",
    "*.a: (files) => 'x ' + files",
    "[glob]: 'y'",
  ]);
});

test.for([
  ['.lintstagedrc', '{\n"*.js: ["a"]\n}', /^line \d: invalid YAML/],
  ['.lintstagedrc', '["a"]', /not a table/],
  ['.lintstagedrc', '{"*.js": {"title": "a"}}', /not a command/],
  ['.lintstagedrc', '{"*.js": " "}', /empty/],
  ['.lintstagedrc', '{"*.(js": "a"}', /glob is invalid/],
  ['.lintstagedrc', '{"linters": {"*.js": "a"}}', /since version 9/],
  ['.lintstagedrc.js', 'module.exports = {', /\(1:18\)/],
  ['.lintstagedrc.js', 'const a = {}', /no `export default`/],
  ['.lintstagedrc.js', 'import base from "base"; export default base', /only running/],
  ['web/.lintstagedrc', '{"../*.js": "a"}', /outside its folder/],
  ['.github/action/.lintstagedrc', '{"*.js": "a"}', /starts with a dot/],
])('%s with %s is listed', async ([source, text, reason], context) => {
  const { hooks, untranslated } = await imported(context, { [source]: text });
  expect(hooks).toEqual([]);
  expect(untranslated).toMatchObject([{ source, reason: expect.stringMatching(reason) }]);
});

test('of two configs in a folder, the one that lint-staged passes over is listed', async (context) => {
  const files = { 'package.json': '{"lint-staged": {"*": "b"}}', '.lintstagedrc': '{"*": "a"}' };
  expect(await imported(context, files)).toMatchObject({ entries: ['a'], untranslated: [{ source: 'package.json' }] });
});

test.for([
  ['{"*.js": ["a", "b"], "*.{css,md}": "c"}', [0, 1, 0]],
  ['{"*.js": ["a", "b"], "src/**/*.{js,md}": "c"}', [undefined, undefined, undefined]],
  ['{"*.js": "a", "*": "c"}', [undefined, undefined]],
])('globs run side by side only if they share no file: %s', async ([text, steps], context) => {
  expect((await imported(context, { '.lintstagedrc': text })).hooks.map(({ step }) => step)).toEqual(steps);
});

test.for([
  ['^16.0.0', `a '--b="c d"'`, ['file', 'symlink']],
  ['16.1.0', `a '--b="c d"'`, undefined],
  ['^17.7.0', "a '--b=c d'", undefined],
])('quotes and symlinks are treated as in lint-staged %s', async ([range, entry, types], context) => {
  const config = { devDependencies: { 'lint-staged': range }, 'lint-staged': { '*.js': 'a --b="c d"' } };
  const { hooks } = await imported(context, { 'package.json': JSON.stringify(config) }, (box) => {
    symlinkSync('package.json', box.path('link.js'));
    box.stage();
  });
  expect([hooks[0].settings.entry, hooks[0].settings.types_or]).toEqual([entry, types]);
});

test('a damaged script is a syntax error, or gives commands or a note', () => {
  const { mutate } = seeded('lint-staged scripts');
  const script = "const a = ['x', (f) => `y ` + f.join(' ')]; export default { '*.js': [...a, () => ['z']], b: a };";
  const pieces = ['...', '[', ']', '{', '}', '()', ',', 'a', 'f', '1', 'null', '=>', '`', ' + ', ''];
  let parsed = 0;
  for (const text of times(1500, () => mutate(script, pieces))) {
    const notes = [];
    const leave = (note) => notes.push(note);
    let config;
    try {
      config = exportOf('config.js', text, leave);
    } catch (error) {
      expect(error, text).toBeInstanceOf(SyntaxError);
      continue;
    }
    const lines = tasksOf(config, leave).flatMap(({ commands }) => commands.map(({ line }) => line));
    expect(lines.length + notes.length, text).toBeGreaterThan(0);
    expect(lines.join(), text).not.toContain('\0');
    parsed++;
  }
  expect(parsed).toBeGreaterThan(100);
});
