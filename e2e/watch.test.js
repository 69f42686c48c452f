import { chmodSync, renameSync, rmSync, statSync } from 'node:fs';
import { execa, execaSync } from 'execa';
import { expect, test } from 'vitest';
import { awaitFile, builtin, CONFIG, isRunning, once, PREK, Sandbox, shell, spy } from './helpers/sandbox.js';
import { describeTree } from './helpers/tree.js';
import { Watcher } from './helpers/watcher.js';

const WATCHED = { cache: true, read_only: true };
const deny = (more) => shell('deny', '! grep -H BAD "$@"', { files: 'txt$', ...WATCHED, ...more });

function watch(context, box, args, options) {
  const watcher = new Watcher(box, args, options);
  context.onTestFinished(() => watcher.stop());
  return watcher;
}

async function settled(...args) {
  const watcher = watch(...args);
  await watcher.settles();
  return watcher;
}

function repository(context, items, top) {
  return new Sandbox(context).config(items, top).write({ 'a.txt': 'a\n' }).commit();
}

test('the commit finds its work done: each, dependants, deletions, conditions and personal hooks', async (context) => {
  const whole = (id, more) => shell(id, `echo "\${PWD##*/}:${id}" >>$OUT/log`, { files: 'txt$', ...WATCHED, ...more });
  const box = new Sandbox(context)
    .config([
      spy('files', { ...WATCHED, each: 'package.json' }),
      whole('types', { each: 'package.json', scope: 'project' }),
      whole('gone', { run_on_delete: true, pass_filenames: false }),
      spy('never', { ...WATCHED, skip_when: { run: 'true' } }),
    ])
    .write({
      '.gitignore': 'prek.local.toml\n',
      'prek.local.toml': `[[repos]]\nrepo = "local"\nhooks = [{ id = "mine", name = "mine", language = "system", entry = "sh -c 'echo mine >>$OUT/log'", cache = true, read_only = true }]\n`,
      'lib/package.json': '{"name": "lib"}',
      'app/package.json': '{"name": "app", "dependencies": {"lib": "file:../lib"}}',
      'lib/a.txt': 'a\n',
      'app/b.txt': 'b\n',
      'old.txt': 'old\n',
    })
    .commit();
  await box.prek('install');
  box.write({ 'lib/a.txt': 'changed\n', 'lib/new.txt': 'new\n' });
  rmSync(box.path('old.txt'));
  await settled(context, box);
  expect([...new Set(box.takeLog())].sort()).toEqual([
    'app:types',
    'lib:files a.txt',
    'lib:files new.txt',
    'lib:types',
    'mine',
    'repo:gone',
  ]);
  const { all } = await box.sh('git add -A; git commit -m work');
  expect(all.match(/cached/g), all).toHaveLength(5);
  expect(box.takeLog()).toEqual([]);
});

test('fixers only report, and the rest is named once and left', async (context) => {
  const box = repository(context, [
    builtin('trailing-whitespace', { log_file: 'hook.log' }),
    {
      repo: 'tools',
      hooks: [
        { id: 'prettier', severity: 'warning' },
        { id: 'codespell', args: ['-w'] },
      ],
    },
    shell('fix', 'sed -i s/a/b/ "$@"', { cache: true }),
    shell('uncached', 'echo wrong; false', { read_only: true }),
  ]);
  box.write({ '.git/info/exclude': 'node_modules\n' });
  box.write({ 'node_modules/.bin/prettier': '#!/bin/sh\necho "given $1"; exit 1\n' }, 0o755);
  box.write({ 'a.txt': 'a  \n', 'b.md': 'b\n' });
  const look = () => [describeTree(box.root), statSync(box.path('.git/index')).ctimeMs, box.exists('.git/prek')];
  const before = look();
  const watcher = await settled(context, box);
  expect(look()).toEqual(before);
  expect(watcher.said).toContain('Failed trailing-whitespace: a.txt, b.md\n  a.txt: would be fixed\n');
  expect(watcher.said).toMatch(/Warned prettier: .*b\.md\n {2}given --check\n/);
  box.write({ 'a.txt': 'a\n' });
  await watcher.settles('Passed trailing-whitespace');
  expect(watcher.said.match(/^Left.*/gm)).toEqual([
    'Left to the commit (may write; see `read_only`): `codespell`, `fix`',
  ]);
  expect(watcher.said).toMatch(/Failed uncached: .*\n {2}wrong\n/);
});

test('it follows renames, new projects, deletions, modes, broken configs and branches', async (context) => {
  const box = repository(context, [
    deny({ skip_when: { branch: 'free' } }),
    builtin('check-shebang-scripts-are-executable'),
  ]);
  const watcher = await settled(context, box);
  box.write({ '../swap': 'BAD\n' });
  renameSync(box.path('../swap'), box.path('a.txt'));
  await watcher.settles('Failed deny: a.txt\n  a.txt:BAD');
  box.git('switch', '-qc', 'free');
  await watcher.settles('Cleared deny');

  box.config([deny()], { folder: 'new/deep' }).write({ 'new/deep/b.txt': 'BAD\n' });
  await watcher.settles('Failed new/deep:deny: new/deep/b.txt');
  const config = box.read(CONFIG);
  box.write({ [CONFIG]: 'repos: 3\n' });
  await watcher.settles(/error: [\s\S]*\.pre-commit-config\.yaml:1/);
  box.write({ [CONFIG]: config });
  await watcher.settles('The error is gone');
  rmSync(box.path('new'), { recursive: true });
  await watcher.settles('Cleared new/deep:deny');

  await box.sh('echo "#!/bin/sh" >run; touch -t 202001010000 run; git add run');
  await watcher.settles('Failed check-shebang');
  chmodSync(box.path('run'), 0o755);
  box.git('add', 'run');
  await watcher.settles('Passed check-shebang');
});

test('a hook that a chmod mends passes', async (context) => {
  const box = repository(context, [shell('own', 'test -x own', WATCHED)]);
  await box.sh('echo "#!/bin/sh" >own; touch -t 202001010000 own');
  const watcher = await settled(context, box);
  expect(watcher.said).toContain('Failed own');
  chmodSync(box.path('own'), 0o755);
  await watcher.settles('Passed own');
});

test('ignored files drop no work, and a folder is followed once it is no longer ignored', async (context) => {
  const slow = shell('slow', `echo ran >>$OUT/log; touch $OUT/in; ${awaitFile('go')}`, { files: '^a', ...WATCHED });
  const box = repository(context, [slow, deny()]);
  box.write({ '.gitignore': 'build\ncache\n*.log\n', 'build/x': '', 'logs/x.log': '', 'a.txt': 'new\n' });
  const watcher = watch(context, box);
  await box.reached('in');
  const { stdout: watches } = await box.sh(`cat /proc/${watcher.process.pid}/fdinfo/* 2>&- || true`);
  const isWatched = (folder) => watches.includes(` ino:${statSync(box.path(folder)).ino.toString(16)} `);
  if (process.platform === 'linux') expect(['build', 'logs'].filter(isWatched)).toEqual(['logs']);
  await box.sh('echo >build/x; mkdir -p cache/deep; echo >cache/deep/x; echo >:odd.log; sleep 1; touch $OUT/go');
  await watcher.settles('Passed slow');
  expect(box.takeLog()).toEqual(['ran']);
  box.write({ 'logs/b.txt': 'BAD\n' });
  await watcher.settles('logs/b.txt:BAD');
  box.write({ '.gitignore': '', 'build/c.txt': 'BAD\n' });
  await watcher.settles('build/c.txt:BAD');
  box.write({ 'build/c.txt': 'BAD again\n' });
  await watcher.settles('BAD again');
});

test('a save ends the hook at work, at low priority, and nobody is blamed for it', async (context) => {
  const script = `v=$(cat a.txt); nice >$OUT/nice; echo $$ >$OUT/pid$v; [ $v = 5 ] || exec sleep 60`;
  const box = repository(context, [shell('slow', script, { files: 'txt$', ...WATCHED })]);
  const watcher = await settled(context, box);
  for (const version of [1, 2, 3, 4, 5]) {
    box.write({ 'a.txt': `${version}\n` });
    await box.reached(`pid${version}`);
  }
  expect(await watcher.settles('Passed slow')).not.toMatch(/Failed|read_only/);
  expect([1, 2, 3, 4].filter((version) => isRunning(box.read(`../pid${version}`)))).toEqual([]);
  expect(Number(box.read('../nice'))).toBeGreaterThanOrEqual(10);
});

test('a pass is not recorded for content that the hook did not see', async (context) => {
  const script = `[ -e $OUT/in ] || { touch $OUT/in; ${awaitFile('go')}; }; ! grep BAD "$@"`;
  const box = repository(context, [shell('deny', script, { files: 'txt$', ...WATCHED })]);
  box.write({ 'a.txt': 'BAD\n' }).stage();
  const watcher = watch(context, box);
  await box.reached('in');
  box.write({ 'a.txt': 'good\n', '../go': '' });
  await watcher.settles('Passed deny');
  await box.prek('run', 1);
});

test('a save drops only the checks that rest on it, and the others serve the commit', async (context) => {
  const slow = (id) =>
    shell(id, `echo ${id} >>$OUT/log; echo $$ >$OUT/pid${id}; touch $OUT/${id}$(cat a.${id}); ${awaitFile('go')}`, {
      files: `${id}$`,
      ...WATCHED,
    });
  const box = repository(context, [slow('txt'), slow('md')])
    .write({ 'a.md': '' })
    .commit();
  box.write({ 'a.txt': '1', 'a.md': '1' });
  const watcher = watch(context, box);
  await Promise.all([box.reached('txt1'), box.reached('md1')]);
  const pid = box.read('../pidmd');
  box.write({ 'a.md': '2' });
  await expect.poll(() => isRunning(pid)).toBe(false);
  box.write({ '../go': '' });
  expect(await watcher.settles('Passed md')).not.toContain('read_only');
  expect(box.takeLog().sort()).toEqual(['md', 'md', 'txt']);
  expect(await box.stage().sees('run')).toEqual([]);
});

test('a save of the same bytes drops nothing', async (context) => {
  const script = `echo start >>$OUT/log; touch $OUT/in; ${awaitFile('go')}; echo end >>$OUT/log`;
  const box = repository(context, [
    shell('slow', script, { read_only: true, cache: 'tree' }),
    shell('next', 'true', { ...WATCHED, priority: 9 }),
  ]);
  const watcher = watch(context, box.write({ 'a.txt': 'new\n' }));
  await box.reached('in');
  await box.sh('touch a.txt; sleep 1; touch $OUT/go');
  await watcher.settles('Passed next');
  expect(box.takeLog().slice(0, 2)).toEqual(['start', 'end']);
});

test('a hook that fixes its files is named', async (context) => {
  const box = repository(context, [
    shell('liar', 'grep -q fixed "$@" || echo fixed >"$1"', { files: 'txt$', ...WATCHED }),
  ]);
  const watcher = await settled(context, box);
  // On a busy machine its write may drop it before it ends, which says nothing yet.
  for (let i = 0; !watcher.said.includes('read_only') && i < 20; i++) {
    box.write({ 'a.txt': `${i}\n` });
    await watcher.settles();
  }
  expect(watcher.said).toContain('`a.txt` changed while `liar` ran, although `read_only` says');
});

test.for([
  ['appends to its files', shell('liar', 'echo >>"$1"', { files: 'txt$', ...WATCHED })],
  ['writes and goes on', shell('liar', 'echo >>"$1"; sleep 60', { files: 'txt$', ...WATCHED })],
  ['makes new files', shell('liar', 'touch out.$$; false', { files: 'txt$', ...WATCHED })],
  ['is its condition', deny({ id: 'liar', skip_when: { run: 'echo >>a.txt; false' } })],
])('a command that %s is named, and sits out until the next save', async ([, liar], context) => {
  const box = repository(context, [liar]);
  const watcher = await settled(context, box);
  box.write({ 'a.txt': 'new\n' });
  await watcher.settles(/changed while `(liar|echo .*)` ran[\s\S]*may have written.*: `liar`\n/);
  const before = describeTree(box.write({ 'a.txt': 'newer\n' }).root);
  await expect.poll(() => describeTree(box.root)).not.toEqual(before);
});

test('saves are seen in a folder that was swapped by two renames', async (context) => {
  const box = repository(context, [deny()]).write({ 'src/deep/a.txt': 'a\n', '../fresh/deep/a.txt': 'BAD\n' });
  const watcher = await settled(context, box);
  // Stopped, it sees both renames at once, as on a busy machine.
  await box.sh(
    `kill -STOP ${watcher.process.pid}; mv src $OUT/former; mv $OUT/fresh src; kill -CONT ${watcher.process.pid}`,
  );
  await watcher.settles('src/deep/a.txt:BAD');
  box.write({ 'src/deep/b.txt': 'BAD\n' });
  await watcher.settles('src/deep/b.txt:BAD');
});

test.for([['run'], ['run -a --check']])('it stands still during `prek %s`', async ([command], context) => {
  const box = repository(context, [spy('look', WATCHED), once('hold', `touch $OUT/in; ${awaitFile('go')}`)]);
  box.write({ 'a.txt': 'staged\n' }).stage().write({ 'a.txt': 'draft\n' });
  const run = box.start(`${command} --skip look`);
  await box.reached('in');
  const watcher = watch(context, box);
  await watcher.says(/Paused while/);
  expect(box.takeLog()).toEqual([]);
  box.write({ '../go': '' });
  expect((await run).exitCode).toBe(0);
  await watcher.settles('Passed look');
  expect(box.read('a.txt')).toBe('draft\n');
});

test("a dead run's shelf is left for another command", async (context) => {
  const box = repository(context, [deny(), once('die', 'kill -9 $PPID')]);
  box.write({ 'a.txt': 'staged\n' }).stage().write({ 'a.txt': 'BAD\n' });
  await box.start('run');
  const watcher = watch(context, box);
  await watcher.says(/interrupted run/);
  expect(box.read('a.txt')).toBe('staged\n');
  await box.start('doctor');
  await watcher.settles('Failed deny');
});

test('a commit does not wait for a hook of the watcher, whose index is never put back', async (context) => {
  const script = `[ -z "$WATCHER" ] || { touch $OUT/in; ${awaitFile('go')}; }`;
  const box = repository(context, [shell('slow', script, { files: 'txt$', ...WATCHED })]);
  box.write({ 'a.txt': 'new\n' });
  const watcher = watch(context, box, [], { env: { WATCHER: '1', GIT_INDEX_FILE: box.path('.git/other') } });
  await box.sh('cp .git/index .git/other');
  await box.reached('in');
  expect((await box.stage().prek('run')).all).not.toContain('Waiting');
  const other = (line) => box.sh(line, { env: { GIT_INDEX_FILE: box.path('.git/other') } });
  await other('git rm -q --cached a.txt; touch $OUT/go');
  await watcher.settles('Passed slow');
  expect((await other('git ls-files')).stdout).toBe(CONFIG);
});

test("it follows a table that a package's manifest gains, changes and loses", async (context) => {
  const box = repository(context, [deny()]);
  const table = (id) => `[package.metadata.prek]\nrepos = [{ repo = "builtin", hooks = [{ id = "${id}" }] }]\n`;
  const watcher = await settled(
    context,
    box.write({ 'api/Cargo.toml': '[package]\n', 'api/a.json': '{', 'api/a.xml': '<' }),
  );
  box.write({ 'api/Cargo.toml': table('check-json') });
  await watcher.settles('Failed api:check-json');
  box.write({ 'api/Cargo.toml': table('check-xml') });
  await watcher.settles('Failed api:check-xml');
  box.write({ 'api/Cargo.toml': '[package]\n' });
  await watcher.settles('Cleared api:check-xml');
});

test('it clones nothing, and takes the hook up once another command has', async (context) => {
  const remote = new Sandbox(context);
  remote.write({ '.pre-commit-hooks.yaml': JSON.stringify([shell('far', 'true')]) }).commit();
  const item = { repo: remote.root, rev: remote.git('rev-parse', 'HEAD'), hooks: [{ id: 'far', ...WATCHED }] };
  const box = repository(context, [
    item,
    deny(),
    { repo: 'tools', hooks: [{ id: 'gone', entry: 'no-such', ...WATCHED }] },
  ]);
  const watcher = await settled(context, box.write({ 'a.txt': 'BAD\n' }));
  expect(watcher.said).toMatch(/not installed.*`far`[\s\S]*Failed gone.*\n.*cannot find `no-such`[\s\S]*Failed deny/);
  expect(box.exists('../store/ts-v1/repos')).toBe(false);
  await box.prek('prepare-hooks far');
  box.write({ 'a.txt': 'good\n' });
  await watcher.settles('Passed far');
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'])('%s leaves no process behind', async (signal, context) => {
  const script = 'sleep 60 & echo $! $$ $PPID >$OUT/draft; mv $OUT/draft $OUT/pids; wait';
  const box = repository(context, [shell('slow', script, WATCHED)]).write({ 'a.txt': 'new\n' });
  const watcher = watch(context, box);
  await box.reached('pids');
  expect(await watcher.stop(signal)).toBe({ SIGINT: 130, SIGTERM: 143, SIGHUP: 129 }[signal]);
  const survivors = () => box.read('../pids').split(' ').filter(isRunning);
  if (signal === 'SIGKILL') await expect.poll(survivors, { timeout: 30_000 }).toEqual([]);
  expect(survivors()).toEqual([]);
});

test('what a hook of an earlier round left running ends with the watch', async (context) => {
  const box = repository(context, [shell('daemon', 'sleep 60 >/dev/null 2>&1 & echo $! >$OUT/pid', WATCHED)]);
  await (await settled(context, box.write({ 'a.txt': 'new\n' }))).stop();
  expect(isRunning(box.read('../pid'))).toBe(false);
});

test('a linked work tree is followed, commits included, and so is a first commit', async (context) => {
  const box = new Sandbox(context).config([deny()]).write({ 'a.txt': 'BAD\n' });
  const first = await settled(context, box);
  expect(first.said).toContain('Failed deny');
  box.commit().git('worktree', 'add', '-q', 'linked');
  await first.settles('Cleared deny');
  const watcher = await settled(context, box, [], { cwd: 'linked' });
  box.write({ 'linked/a.txt': 'BAD too\n' });
  await watcher.settles('Failed deny');
  box.git('-C', 'linked', 'commit', '-qam', 'work');
  await watcher.settles('Cleared deny');
  box.git('-C', 'linked', 'reset', '--soft', 'HEAD~');
  await watcher.settles('Failed deny');
  expect(first.said).not.toContain('BAD too');
});

test('at the limit on watches it says so, and still finds saves', async (context) => {
  // A user namespace has limits of its own. Where there is none, a stand-in refuses in the system's words.
  const limited = ['-Ur', 'sh', '-c', 'echo 6 >/proc/sys/user/max_inotify_watches && exec "$@"', 'sh'];
  const hasNamespaces = execaSync('unshare', [...limited, 'true'], { reject: false }).exitCode === 0;
  const box = repository(context, [deny()]);
  box.write(Object.fromEntries([...'abcdefghij'].map((name) => [`${name}/deep/f.txt`, 'f\n']))).commit();
  box.write({
    '../refuse.cjs': `require('fs').watch = () => { throw Object.assign(new Error(), { code: 'ENOSPC' }); };`,
  });
  const [program, ...start] = hasNamespaces
    ? ['unshare', ...limited, process.execPath]
    : [process.execPath, '-r', box.path('../refuse.cjs')];
  const starter = {
    start: (args, options) => execa(program, [...start, PREK, ...args], box.options({ all: true, ...options })),
  };
  const watcher = await settled(context, starter);
  box.write({ 'j/deep/f.txt': 'BAD\n' });
  await watcher.settles('Failed deny');
  expect(watcher.said.match(/limit on watches is reached/g)).toHaveLength(1);
  expect(watcher.said).not.toContain('Watchpack');
});

test('its own output in the work tree is no save, and spoils no pass', async (context) => {
  const box = repository(context, [builtin('trailing-whitespace'), shell('slow', 'sleep 0.3', WATCHED)]);
  box.write({ 'a.txt': 'new\n', said: '' });
  const running = box.sh(`exec '${process.execPath}' '${PREK}' watch -v >said 2>&1`);
  context.onTestFinished(async () => void (running.kill() && (await running)));
  await expect.poll(() => box.read('said')).toContain('Up to date');
  expect(box.read('said')).toContain('Passed trailing-whitespace: a.txt\nPassed slow: a.txt\n');
});

test('a stage without files is refused', async (context) => {
  const { stderr } = await repository(context, []).prek('watch --stage commit-msg', 2);
  expect(stderr).toContain('take no files to watch');
});
