import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { builtin, once, PREK, Sandbox, shell } from './helpers/sandbox.js';

/** Logs `PROJECT:ID FILE`, and fails on a file that says BAD. */
function lint(id = 'lint', more = {}) {
  const script = 'p=${PWD##*/repo}; for f; do echo "${p#/}:$ID $f"; done >>$OUT/log; ! grep -q BAD "$@"';
  return shell(id, script, { files: '^[^/]*txt$', env: { ID: id }, ...more });
}

/** With `prek` on PATH. */
function workspace(hooks = [lint(), lint('other', { files: 'md$' })], folders = ['.', 'api', 'web']) {
  const box = new Sandbox();
  mkdirSync(box.path('../bin'));
  symlinkSync(PREK, box.path('../bin/prek'));
  box.env.PATH = `${box.path('../bin')}:${box.env.PATH}`;
  for (const folder of folders)
    box.config(hooks, { folder }).write({ [`${folder}/a.txt`]: '', [`${folder}/b.md`]: '' });
  return box.commit();
}

/** Runs a script that fails, and then the command that it printed, in the same folder. */
async function pasteAfter(box, script, options) {
  const first = await box.sh(script, options);
  const command = /^To run \w+ again:\n(.*)$/m.exec(first.stderr)?.[1].trim();
  expect(command, first.all).toBeDefined();
  box.takeLog();
  const second = await box.sh(command, options);
  expect(second.exitCode, second.all).toBe(1);
  expect(second.stderr).not.toMatch(/^(warning|error)/m);
  return { command, log: box.takeLog().sort(), summary: first.stderr };
}

test('a failed run of several projects ends with a summary on standard error', async () => {
  const box = workspace([lint(), builtin('trailing-whitespace')]);
  box.write({ 'api/a.txt': 'BAD\n', 'web/a.txt': 'x \n' }).stage();
  const { stdout, stderr } = await box.prek('run', 1);
  expect(stdout).not.toContain('again');
  expect(stderr).toBe(`
2 hooks failed, 3 passed
  × api:lint                 exit code 1
  × web:trailing-whitespace  modified 1 file
Fixed, for you to review and stage:
  ~ web/a.txt
To run them again:
  prek run api:lint web:trailing-whitespace`);

  expect((await box.prek('run --check', 1)).stderr).toContain('Would be fixed:');
  expect((await box.prek('run --fail-fast --output-format json', 1)).stderr).toMatch(/not run\n.*api:lint/);
  box.write({ 'web/a.txt': 'unstaged\n' });
  expect((await box.prek('run', 1)).stderr).toMatch(/your version is back.*Fixed, but see the warning/s);
  const quiet = await box.prek('run -q', 1);
  expect(quiet.stdout).toMatch(/^× api\n {2}lint\.+Failed/);
  expect(quiet.stderr).toContain('prek run api:lint');
  for (const args of ['run api/', 'run -qq', 'run --output-format github'])
    expect((await box.prek(args, 1)).stderr).not.toContain('again');
});

test.for([
  ['prek run -a --check', '.', 'prek run api:lint --check --all-files'],
  ['prek run --last-commit', 'docs', 'prek run ../api:lint --last-commit'],
  ['prek run -s HEAD~1 -o main', '.', "prek run api:lint --from-ref 'HEAD~1' --to-ref main"],
  ['prek run --files ../api/a.txt ../web/a.txt', 'docs', 'prek run ../api:lint --files ../api/a.txt'],
  ['prek -C .. --glob "**/*.txt"', 'docs', "prek run -C .. api:lint --glob '**/*.txt'"],
  ['prek run -a --stage manual', '.', 'prek run api:lint --stage manual --all-files'],
])('the command repeats `%s` in %s', async ([script, cwd, expected]) => {
  const box = workspace().write({ 'api/a.txt': 'BAD\n', 'web/a.txt': 'good\n', 'docs/c': '' });
  const { command, log } = await pasteAfter(box.commit(), script, { cwd });
  expect(command).toBe(expected);
  expect(log).toEqual(['api:lint a.txt']);
});

test('the command survives odd ids and folder names', async () => {
  const folders = ['-x', "it's $HOME", ':a', 'a', 'a:b', '~', '日本 *', 'tab\tand\x1b\\z'];
  const ids = ['a:b', '--all', 'x y/`z`'];
  const box = workspace([...ids.map((id) => lint(id)), lint('passes', { files: 'md$' })], ['.', ...folders]);
  for (const folder of folders) box.write({ [`${folder}/a.txt`]: 'BAD\n' });
  const { log, summary } = await pasteAfter(box.stage(), 'prek run -a');
  expect(log).toHaveLength(folders.length * ids.length);
  expect(summary).not.toContain('\x1b');
});

test('of hooks with one id, the alias names the one that failed', async () => {
  const box = workspace([lint('lint', { alias: 'texts' }), lint('lint', { files: 'md$' })]);
  const { log } = await pasteAfter(box.write({ 'a.txt': 'BAD\n' }), 'prek run -a');
  expect(log).toEqual([':lint a.txt']);
});

test('the command repeats a commit from the folder in which it was tried', async () => {
  const box = workspace();
  await box.prek('install');
  box.write({ 'api/a.txt': 'BAD\n', 'web/a.txt': 'good\n' });
  // Nothing stays staged after this one.
  expect(await pasteAfter(box, 'git commit -am x', { cwd: 'web' })).toMatchObject({
    command: 'prek run -C .. api:lint --files api/a.txt',
    log: ['api:lint a.txt'],
  });
  expect((await pasteAfter(box.stage(), 'git commit -m x')).command).toBe('prek run api:lint');
});

test('the command repeats the check of a message, and of a merge', async () => {
  const message = shell('message', '! grep -q WIP "$1"', { stages: ['commit-msg'] });
  const box = workspace([message, lint('lint', { stages: ['pre-merge-commit'] })]);
  await box.sh('git switch -qc side; echo BAD >api/a.txt; git commit -qam side; git switch -q main');
  await box.prek('install -t commit-msg -t pre-merge-commit');
  await pasteAfter(box, 'git commit --allow-empty -m WIP', { cwd: 'api' });
  expect((await pasteAfter(box, 'git merge --no-ff --no-edit side')).log).toEqual(['api:lint a.txt']);
});

test('the command repeats a push: a first one, a later one and a rewind', async () => {
  const guard = once('guard', '[ "$PRE_COMMIT_REMOTE_BRANCH" != refs/heads/locked ]');
  const box = workspace([lint(), guard]);
  await box.sh('git init -q --bare ../remote; git remote add origin ../remote');
  await box.sh('git switch -qc side; echo BAD >api/a.txt; git commit -qam bad; git switch -q main');
  await box.prek('install -t pre-push');
  const failsAgain = async (script) => expect((await pasteAfter(box, script)).log).toEqual(['api:lint a.txt']);
  await failsAgain('git push origin side');
  await failsAgain('git push -q --no-verify origin main main:side; git push origin side');
  await box.sh('git switch -q side; echo good >api/a.txt; git commit -qam good; git push --no-verify origin side');
  await failsAgain('git push -f origin side~1:side');
  expect((await pasteAfter(box.commit(), 'git push origin side:locked')).command).toContain('api:guard');
});

test('the command starts a copy that is not on PATH', async () => {
  const box = workspace().write({ 'api/a.txt': 'BAD\n', '.gitignore': 'node_modules\n', 'docs/c': '' });
  await box.sh('rm ../bin/prek');
  const env = { DIST: dirname(PREK), PATH: `${dirname(process.execPath)}:/usr/bin:/bin` };
  expect((await pasteAfter(box, 'node "$DIST/prek.js" run -a', { env })).command).toMatch(/^node /);

  await box.sh(
    `mkdir -p node_modules/.bin node_modules/prek-ts; cp -R "$DIST" node_modules/prek-ts
    ln -s ../prek-ts/dist/prek.js node_modules/.bin/prek`,
    { env },
  );
  const likeNpm = 'export INIT_CWD=$PWD; cd ..; PATH=$PWD/node_modules/.bin:$PATH prek run -a';
  const { command } = await pasteAfter(box, likeNpm, { env, cwd: 'docs' });
  expect(command).toBe('../node_modules/.bin/prek run -C .. api:lint --all-files');
});
