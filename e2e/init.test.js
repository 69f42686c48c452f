import { describe, expect, test } from 'vitest';
import { CONFIG, Sandbox } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';
import { has, locate, provide, standIn } from './helpers/toolchains.js';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const HUSKY_8 = '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n';

/** `ok` and `no` log their arguments; `no` then fails. */
function repository(files) {
  const box = new Sandbox().write({ '.gitignore': 'node_modules\n', ...files }).commit();
  return standIn(standIn(box, 'ok'), 'no', 'exit 1');
}

async function must(box, script) {
  const { exitCode, all } = await box.sh(script);
  expect(exitCode, all).toBe(0);
  return all;
}

/** The exit code, and what ran. */
async function commit(box, files = {}) {
  const { exitCode } = await box.write(files).stage().sh('git commit --allow-empty -m subject');
  return [exitCode, ...box.takeLog()];
}

describe.skipIf(!has('husky', 'lint-staged', 'prettier', 'eslint', 'simple-git-hooks'))('beside the real tools', () => {
  test('a husky and lint-staged repository stops a bad commit after two steps', async () => {
    const box = repository({
      'package.json': json({
        scripts: { prepare: 'husky' },
        'lint-staged': { '*.js': ['eslint', 'prettier --write'] },
      }),
      'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];\n",
      '.husky/pre-commit': 'npx lint-staged\nok after\n',
    });
    Object.assign(box.env, { npm_config_offline: '1', npm_config_audit: '0', npm_config_update_notifier: 'false' });
    const links = ['husky', 'lint-staged', 'prettier', 'eslint'].map(
      (name) => `ln -sf ${locate(name)} node_modules/.bin/${name}`,
    );
    await must(box, `mkdir -p node_modules/.bin; ${links.join('; ')}; npm run prepare`);
    expect(await commit(box, { 'a.js': 'debugger;\n' })).toEqual([1]);
    box.git('reset', '--hard');

    // These tools are links that no package owns, which npm prunes.
    await must(box, `npm install --save-dev --ignore-scripts ${await packTarball(box)}; ${links.join('; ')}`);
    const said = await must(box, 'npx prek init');
    expect(said).toMatch(/`prepare` script .* runs husky/);
    expect(said).toContain('You may now remove `husky`, `lint-staged`');
    expect(box.git('status', '--short', '.husky', 'prek.toml')).toBe('A  prek.toml');

    box.write({ 'a.js': 'debugger;\n' });
    const refused = await box.sh('git add a.js; git commit -m bad');
    expect([refused.exitCode, box.takeLog()]).toEqual([1, []]);
    expect(refused.all).toMatch(/eslint\.+Failed.*no-debugger/s);
    expect(await commit(box, { 'a.js': 'run();\n' })).toEqual([0, 'ok after']);
    await commit(box, { 'a.js': 'run( 1 )\n' });
    expect(box.git('show', 'HEAD:a.js')).toBe('run(1);');
  });

  test("husky's scripts get the same arguments from prek, at every stage", async () => {
    const stages =
      'pre-commit prepare-commit-msg commit-msg post-commit post-checkout post-merge pre-rebase post-rewrite pre-push';
    const script = (stage) => `cd .\nok ${stage} $# "\${1##*/}" "$2" "$3"\n`;
    const box = repository(Object.fromEntries(stages.split(' ').map((stage) => [`.husky/${stage}`, script(stage)])));
    const history = async () => {
      await must(
        box,
        `export GIT_AUTHOR_DATE='@1 +0000' GIT_COMMITTER_DATE='@1 +0000'
        git init -q --bare ../remote; git checkout -b side; git commit --allow-empty -m one; git commit --amend --allow-empty -C HEAD
        git push ../remote side; git checkout -b other main; git merge side; git rebase --force-rebase main other
        git -c core.hooksPath=none checkout main; git branch -D side other; rm -rf ../remote`,
      );
      return box.takeLog();
    };
    await must(provide(box, 'husky'), 'husky');
    const before = await history();
    expect(new Set(before.map((line) => line.split(' ')[1])).size).toBe(9);
    await box.prek('init');
    box.git('reset', '-q');
    expect(await history()).toEqual(before);
  });

  test('husky stays in charge while something is untranslated', async () => {
    const box = repository({
      '.husky/pre-commit': 'ok once\n',
      '.husky/pre-push': 'while read ref rest; do read sure </dev/tty; done\n',
    });
    await must(provide(box, 'husky'), 'husky');
    const { stdout, stderr } = await box.prek('init');
    for (const text of [stdout, box.read('prek.toml')])
      expect(text).toMatch(/Not translated.*pre-push.*standard input/s);
    expect(stderr).toContain('prek install --take-over');
    expect([box.git('config', 'core.hooksPath'), await commit(box)]).toEqual(['.husky/_', [0, 'ok once']]);
  });

  test('simple-git-hooks is replaced, and a failure that it passed over still is', async () => {
    const hooks = { 'pre-commit': 'no first; ok second', 'commit-msg': 'ok message $1', preserveUnused: true };
    const box = repository({ 'package.json': json({ 'simple-git-hooks': hooks }) });
    await must(box, `node ${locate('simple-git-hooks')}`);
    const before = await commit(box);
    expect(before).toEqual([0, 'no first', 'ok second', 'ok message .git/COMMIT_EDITMSG']);
    await box.prek('init');
    expect(await commit(box)).toEqual(before);
    expect(await must(box, 'git commit --allow-empty -m again')).toContain('Passed');
  });

  test('lint-staged inside a script with logic still runs, once', async () => {
    const box = repository({
      '.husky/pre-commit': 'cd web\nlint-staged\n',
      'web/.lintstagedrc': json({ '*.js': 'ok' }),
    });
    await must(provide(box, 'husky', 'lint-staged'), 'husky');
    const { stdout } = await box.prek('init');
    expect(stdout).toMatch(/still calls lint-staged.*You may now remove `husky`, and/s);
    expect(await commit(box, { 'web/a.js': '' })).toEqual([0, `ok ${box.path('web/a.js')}`]);
  });

  test("with nothing to import, it proposes the project's tools and checks for its kinds of file", async () => {
    const box = repository({
      'package.json': json({ devDependencies: { prettier: '3', eslint: '9' } }),
      'tsconfig.json': '// comment\n{}\n',
    });
    expect((await provide(box, 'prettier').prek('init')).stdout).toMatch(/check-json, prettier\n/);
    await box.prek('run --all-files');
    expect([await commit(box, { 'a.js': 'run( 1 )\n' }), box.read('a.js')]).toEqual([[1], 'run(1);\n']);
  });
});

test.each(['toml', 'yaml'])('commands run in order with no files, up to the first failure (%s)', async (format) => {
  const box = repository({
    '.husky/pre-commit': `${HUSKY_8}echo Checking\r\nok 'a  b'\nX=1 ok .git*e\nno && ok never\n`,
  });
  await box.prek(`init --format ${format}`);
  expect(box.read(format === 'toml' ? 'prek.toml' : CONFIG)).toContain('# From .husky/pre-commit');
  expect(await commit(box)).toEqual([1, 'ok a  b', 'ok .gitignore', 'no ']);
  expect((await box.prek('list')).stdout).toMatch(/:ok\n.*:ok-2\n.*:no\n.*:ok-3$/);
});

test('a script with logic runs whole, and finds the files beside it', async () => {
  const box = repository({
    'package.json': json({ scripts: { prepare: 'husky install tools/hooks' } }),
    'tools/hooks/pre-commit': `${HUSKY_8}. "$(dirname "$0")/common.sh"\nif [ -e bad ]; then no $NAME; fi\nok $NAME\n`,
    'tools/hooks/common.sh': 'NAME=shared\n',
  });
  await box.prek('init');
  expect([await commit(box), await commit(box, { bad: '' })]).toEqual([
    [0, 'ok shared'],
    [1, 'no shared'],
  ]);
});

test.each([
  ['package.json', json({ husky: { hooks: { 'commit-msg': 'sh check' } } })],
  ['.huskyrc', 'hooks:\n  commit-msg: sh check\n'],
  ['husky.config.js', "module.exports = { hooks: { 'commit-msg': 'sh check' } };\n"],
])("husky 4's hooks in %s get HUSKY_GIT_PARAMS", async (name, text) => {
  const box = repository({ [name]: text, check: 'no "$(cat "$HUSKY_GIT_PARAMS")"' });
  await box.prek('init');
  expect(await commit(box)).toEqual([1, 'no subject']);
});

describe('a call of lint-staged', () => {
  const calling = (script, scripts) =>
    repository({
      '.husky/pre-commit': script,
      'package.json': json({ scripts, 'lint-staged': { '*.js': 'ok staged' } }),
    });

  test.each([
    ['ok 1\npnpm exec lint-staged --concurrent false -q\nok 2', {}],
    ['ok 1 && yarn -s check', { check: 'npm run staged && ok 2', staged: 'lint-staged' }],
  ])('is replaced in its place: %j', async (script, scripts) => {
    const box = calling(script, scripts);
    await box.prek('init');
    expect(await commit(box, { 'a.js': '' })).toEqual([0, 'ok 1', 'ok staged a.js', 'ok 2']);
  });

  test.each([
    ['npx lint-staged --diff main', {}, '`--diff`'],
    ['npx lint-staged -c other.json', {}, '`-c=other.json`'],
    ['npm run staged', { prestaged: 'no', staged: 'lint-staged' }, 'must run whole'],
    ['yarn lint-staged', { 'lint-staged': 'lint-staged || no' }, 'must run whole'],
  ])('is kept if it does more: %j', async (script, scripts, reason) => {
    const { stdout } = await calling(script, scripts).prek('init --dry-run');
    expect(stdout).toContain(reason);
    expect(stdout.match(/entry = ".*?"/g)).toEqual([`entry = "${script}"`]);
  });

  test.each([
    ['pre-commit', 'cd web && yarn staged', 'must run whole'],
    ['pre-commit', 'npm run all', 'must run whole'],
    ['pre-push', 'npx lint-staged --diff main', 'is in `pre-push`'],
  ])('is kept, and not doubled, in another package or stage: %s, %j', async (stage, script, reason) => {
    const box = repository({
      [`.husky/${stage}`]: script,
      'package.json': json({ scripts: { all: 'npm run staged --workspaces' } }),
      'web/package.json': json({ scripts: { staged: 'lint-staged' }, 'lint-staged': { '*.js': 'ok staged' } }),
    });
    const { stdout } = await box.prek('init');
    expect(stdout).toContain(reason);
    expect(stdout).toContain('You may now remove `husky`, and');
    expect(box.git('grep', '-l', 'ok staged')).toBe('web/package.json');
  });

  test('with --relative gives no full paths to a command that changes folder', async () => {
    const box = repository({
      '.husky/pre-commit': 'npx lint-staged --relative',
      '.lintstagedrc': json({ '*.js': 'sh enter.sh' }),
      'enter.sh': 'cd web && ok "$1"',
    });
    await box.prek('init');
    expect(await commit(box, { 'web/a.js': '' })).toEqual([0, 'ok web/a.js']);
  });
});

test("a nested lint-staged config keeps its files from the one above, but not from lefthook's jobs", async () => {
  const box = repository({
    'lefthook.yml': 'pre-commit:\n  jobs:\n    - run: npx lint-staged\n    - run: ok job {staged_files}\n',
    '.lintstagedrc': json({ '*.js': 'ok top', '!*.md': 'ok other' }),
    'w[e]b/.lintstagedrc': json({ '*.js': 'ok nested' }),
  });
  await box.prek('init');
  box.commit();
  expect(await commit(box, { 'a.js': '', 'w[e]b/b.js': '' })).toEqual([
    0,
    'ok nested b.js',
    'ok top a.js',
    'ok other a.js',
    'ok job a.js w[e]b/b.js',
  ]);
});

test('a nested config that is there already is left alone, and what was meant for it is listed', async () => {
  const box = repository({ 'web/.lintstagedrc': json({ '*.js': 'ok' }), 'web/prek.toml': 'repos = []\n' });
  expect((await box.prek('init')).stdout).toContain('`web/` has a config already');
  expect([box.git('status', '--short'), box.exists('.git/hooks/pre-commit')]).toEqual(['?? prek.toml', false]);
});

test('a setting that checked nothing is listed, and does not hold up the switch', async () => {
  const box = repository({ '.simple-git-hooks.json': json({ 'pre-commit': 'ok', 'pre-push': null }) });
  expect((await box.prek('init')).stdout).toMatch(/Not translated.*pre-push/s);
  expect(await commit(box)).toEqual([0, 'ok ']);
});

test('hooks that were not imported are not switched off', async () => {
  const box = repository({ '.simple-git-hooks.json': json({ 'pre-commit': 'ok' }) });
  box.write({ '.githooks/pre-commit': '#!/bin/sh\nno\n' }, 0o755).git('config', 'core.hooksPath', '.githooks');
  await box.start('init');
  expect(await commit(box)).toContain('no ');
});

test('--dry-run changes nothing, --no-install only writes, and a broken file is named', async () => {
  const box = repository({ '.simple-git-hooks.json': '{ "pre-commit": "ok", }' });
  expect((await box.prek('init', 2)).stderr).toContain('`.simple-git-hooks.json` is not valid JSON');
  box.write({ '.simple-git-hooks.json': '{ "pre-commit": "ok" }' }).commit();
  const { stdout } = await box.prek('init --dry-run');
  expect(box.git('status', '--short')).toBe('');
  expect((await box.prek('init --no-install')).stdout).toContain('`git add prek.toml` and `prek install --take-over`');
  expect(stdout).toContain(box.read('prek.toml'));
  expect([box.git('status', '--short'), box.exists('.git/hooks/pre-commit')]).toEqual(['?? prek.toml', false]);
});

test('hooks of one program are named by what tells them apart', async () => {
  const box = repository({ '.lintstagedrc': json({ '*.js': 'ok', '*.md': 'ok', '*.css': ['no -a', 'no -b'] }) });
  await box.prek('init');
  const names = [...box.read('prek.toml').matchAll(/^name = "(.*)"/gm)].map(([, name]) => name);
  expect(names).toEqual(['ok (*.js)', 'ok (*.md)', 'no -a', 'no -b']);
});

test.each(['"git add dist"', '() => "git add dist"'])(
  'what a task builds and then stages is committed: %s',
  async (add) => {
    const box = repository({
      '.lintstagedrc.js': `module.exports = { "*.in": ["sh fix", "sh build", ${add}, "ok"] }`,
      fix: 'echo fixed >$1',
      build: 'cp $1 dist/out',
      'dist/out': 'old\n',
    });
    await box.prek('init');
    expect((await commit(box, { 'a.in': 'new\n' }))[0]).toBe(0);
    expect(await must(box, 'git show HEAD:a.in HEAD:dist/out; git status --short')).toBe('fixed\nfixed');
  },
);

test.each([
  [{ '.prekignore': 'sub\n' }, 'looks for no config in `sub/`'],
  [{ '.gitignore': 'node_modules\nsub/*.toml\n' }, 'cannot stage'],
  [{ 'lefthook.yml': 'pre-commit: {commands: {a: {run: ok}, b: {run: git add dist}}}' }, 'for another to stage'],
])('nothing is installed if the import would not work: %j', async (files, reason) => {
  const box = repository({ '.lintstagedrc': '{"*": "ok"}', 'sub/.lintstagedrc': '{"*": "no"}', ...files });
  const { all } = await box.prek('init');
  expect(all).toContain(reason);
  expect([all.includes('not installed yet'), box.exists('.git/hooks/pre-commit')]).toEqual([true, false]);
});
