import { describe, expect, test } from 'vitest';
import { Sandbox } from './helpers/sandbox.js';
import { has, provide, standIn } from './helpers/toolchains.js';

const json = JSON.stringify;
const FIX = 'for file; do echo fixed >"$file"; done';

async function imported(box, files) {
  box.write({ '.gitignore': 'node_modules\n', ...files }).commit();
  await box.prek('init --no-install');
  return box.commit();
}

test.for([
  ['fix', ['fix', 'later']],
  ['half', ['half']],
])('a chain goes by the exit code of a fixer, whatever it changes: %s', async ([first, calls], context) => {
  const piped = `pre-commit: {piped: true, jobs: [{run: "${first} {staged_files}"}, {run: later}]}`;
  for (const files of [{ '.lintstagedrc': json({ '*.txt': [first, 'later'] }) }, { 'lefthook.yml': piped }]) {
    const box = standIn(standIn(standIn(new Sandbox(context), 'fix', FIX), 'half', `${FIX}; exit 1`), 'later');
    (await imported(box, files)).write({ 'a.txt': 'text\n' }).stage();
    const { all } = await box.prek('run', first === 'fix' && '.lintstagedrc' in files ? 0 : 1);
    expect([...new Set(box.takeLog().map((line) => line.split(' ')[0]))], all).toEqual(calls);
  }
});

test("a command is the project's own copy of its program", async (context) => {
  const box = standIn(new Sandbox(context), 'lint', 'exit 1').write({ 'node_modules/.bin/lint': '#!/bin/sh\n' }, 0o755);
  (await imported(box, { '.husky/pre-commit': 'lint\n' })).write({ 'a.txt': '' }).stage();
  expect([(await box.prek('run')).exitCode, box.takeLog()]).toEqual([0, []]);
});

test.runIf(has('oxfmt')).for([true, false])('oxfmt accepts an imported config, with useTabs %s', async (useTabs) => {
  const box = provide(new Sandbox(), 'oxfmt');
  await imported(box, { '.husky/pre-commit': 'npm test\n', '.oxfmtrc.json': json({ useTabs }) });
  const { exitCode, all } = await box.sh('oxfmt --check prek.toml');
  expect(exitCode, all).toBe(0);
});

describe.skipIf(!has('eslint', 'prettier'))('with the real tools', () => {
  const withTools = (context, config) => {
    const box = new Sandbox(context);
    provide(box, 'eslint', 'prettier');
    const rules = { semi: 'warn', 'no-debugger': 'error' };
    return imported(box, {
      'eslint.config.mjs': `export default [${json({ files: ['**/*.{js,es}'], rules })}];\n`,
      '.lintstagedrc': json(config),
    });
  };

  test('the fixes of one tool under two globs are staged beside a checker, and then all are cached', async (context) => {
    const config = { '*.md': 'prettier --write', '*.css': 'prettier --write', '*.js': 'eslint' };
    const box = await withTools(context, config);
    box.write({ 'a.md': '*  a\n', 'a.css': 'a{}', 'a.js': 'a();\n' }).stage();
    const { exitCode, all } = await box.prek('run');
    expect([exitCode, box.git('show', ':a.md', ':a.css')], all).toEqual([0, '- a\na {\n}']);
    expect((await box.prek('run')).all.match(/cached/g)).toHaveLength(3);
  });

  test('a command that only checked passes a warning, fixes nothing, and gets every file of its glob', async (context) => {
    const box = await withTools(context, { '*.es': 'eslint' });
    const { exitCode, all } = await box.write({ 'a.es': 'a()\n' }).stage().prek('run');
    expect([exitCode, box.git('diff'), box.git('show', ':a.es')], all).toEqual([0, '', 'a()']);
    expect((await box.write({ 'a.es': 'debugger;\n' }).stage().prek('run', 1)).all).toContain('no-debugger');
  });
});
