import { expect, test } from 'vitest';
import { builtin, CONFIG, Sandbox, spy } from './helpers/sandbox.js';

const NAME = 'documentation/getting_started_with_the_project_and_all_of_its_tools';
const FILES = { [`${NAME}.md`]: '', [`${NAME}.py`]: '' };
const REGEX = '^([a-z_]+/?)+\\.py$';
const GLOB = `${'*?'.repeat(20)}.py`;
/** It refers to a group, so only backtracking can match it. */
const HOPELESS = '^([a-z_]+/?)+\\1\\.js$';

test.each([REGEX, { glob: GLOB }])('%j picks the right files, on a hook and at the top', async (pattern) => {
  const box = new Sandbox().config([spy('in', { files: pattern }), spy('out', { files: '^doc', exclude: pattern })]);
  expect(await box.write(FILES).commit().sees('run -a')).toEqual([`:in ${NAME}.py`, `:out ${NAME}.md`]);
  box.config([spy('a', { files: '^doc' })], { exclude: pattern });
  expect(await box.commit().sees('run -a')).toEqual([`:a ${NAME}.md`]);
});

test('so do `--glob`, a selector and the globs of a workspace', async () => {
  const box = new Sandbox().config([spy('a', { files: '^doc' })]).write(FILES);
  expect(await box.commit().sees(['run', '--glob', GLOB])).toEqual([`:a ${NAME}.py`]);

  const [one, other] = ['py', 'md'].map((ending) => `${NAME.replace('/', '_')}.${ending}`);
  for (const folder of [one, other]) box.config([spy('b')], { folder }).write({ [`${folder}/a.txt`]: '' });
  expect(await box.commit().sees(['run', '-a', `${GLOB}/`])).toEqual([`${one}:b a.txt`]);

  box.write({
    'package.json': JSON.stringify({ workspaces: [GLOB], dependencies: { one: '*', other: '*' } }),
    [`${one}/package.json`]: '{"name": "one"}',
    [`${other}/package.json`]: '{"name": "other"}',
  });
  const { folders } = JSON.parse((await box.commit().prek('graph --output-format json')).stdout);
  expect(folders.find(({ path }) => path === '.').dependencies).toEqual([one]);
});

test('a branch gets its answer too', async () => {
  const box = new Sandbox().config([
    builtin('no-commit-to-branch', { args: ['--pattern', REGEX] }),
    spy('a', { files: 'md$', skip_when: { branch: GLOB } }),
  ]);
  box.write(FILES).commit().git('checkout', '-qb', `${NAME}.md`);
  expect(await box.sees('run -a')).toEqual([`:a ${NAME}.md`]);
  box.git('checkout', '-qb', `${NAME}.py`);
  await box.prek('run -a', 1);
  expect(box.takeLog()).toEqual([]);
});

test('a regex that cannot be answered is refused, with its place', async () => {
  const box = new Sandbox().config([spy('a', { files: HOPELESS })]).write(FILES);
  const { stderr } = await box.commit().prek('run -a', 2);
  expect(stderr).toContain(`\`files\` of the hook \`a\` in \`${CONFIG}\` takes over 1 s on \`${NAME}.md\``);
  box.config([spy('a')], { exclude: HOPELESS }).commit();
  expect((await box.prek('matrix -a', 2)).stderr).toContain(`\`exclude\` at the top of \`${CONFIG}\``);
});

test('braces that explode in `cache_inputs` are refused, with their place', async () => {
  const box = new Sandbox().config([spy('a', { cache: true, cache_inputs: ['{a,b}'.repeat(30)] })]);
  const { stderr } = await box.write({ 'a.txt': '' }).commit().prek('run -a', 2);
  expect(stderr).toContain(`the braces stand for more than 1000 globs\n  --> ${CONFIG}:`);
});

test('an ignore rule that is too long for a regex is refused, with its file', async () => {
  const box = new Sandbox().config([]).config([spy('a')], { folder: 'sub' });
  const { stderr } = await box
    .write({ '.prekignore': 'a'.repeat(100_000) })
    .commit()
    .prek('run -a', 2);
  expect(stderr).toContain('a rule in `.prekignore` is too long');
});
