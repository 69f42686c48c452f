import { readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { stored } from './helpers/language.js';
import { CONFIG, once, Sandbox, spy } from './helpers/sandbox.js';
import { from, MANIFEST, upstream } from './helpers/upstream.js';

const scripted = (more = {}) =>
  upstream([{ entry: 'h.sh', language: 'script', files: 'txt$', args: ['theirs'], env: { A: 'a', B: 'b' }, ...more }], {
    'h.sh': '#!/bin/sh\necho $A $B "$@" >>$OUT/log\n',
  });
const using = (...repos) => new Sandbox().config(repos).write({ 'a.txt': '' }).commit();
const clones = (box) => (box.exists('../store/ts-v1/repos') ? readdirSync(box.path('../store/ts-v1/repos')).length : 0);

test('the config overrides the manifest, and a second run needs no remote', async () => {
  const repo = scripted();
  const box = using(from(repo, [{ id: 'h', args: ['mine'], env: { B: 'mine' } }]));
  expect(await box.sees('run -a')).toEqual(['a mine mine a.txt']);
  rmSync(repo.root, { recursive: true });
  expect(await box.sees('run -a')).toEqual(['a mine mine a.txt']);
});

test('a revision may be a short commit id or a branch, which warns', async () => {
  const repo = scripted();
  const short = repo.git('rev-parse', '--short', 'HEAD');
  repo.commit().git('branch', 'release-1.x');
  expect((await using(from(repo, undefined, short)).prek('run -a')).stderr).toBe('');
  for (const rev of ['main', 'release-1.x'])
    expect((await using(from(repo, undefined, rev)).prek('run -a')).stderr).toContain('fetched only once');
});

test('submodules come along', async () => {
  const repo = upstream([{ entry: '{hook_repo}/lib/h.sh', language: 'system', files: 'txt$' }]);
  repo.git('submodule', 'add', '-q', scripted().root, 'lib');
  repo.commit().git('tag', 'v2.0');
  expect(await using(from(repo, undefined, 'v2.0')).sees('run -a')).toEqual(['a.txt']);
});

test('only selected hooks are cloned, and an alias in a manifest selects', async () => {
  const box = using(
    from(scripted({ alias: 'nick' })),
    from('/nowhere', [{ id: 'far' }, { id: 'later', stages: ['pre-push'] }]),
    spy('s'),
  );
  expect([await box.sees('run -a s'), clones(box)]).toEqual([[':s a.txt'], 0]);
  expect(await box.sees('run -a nick')).toEqual(['a b theirs a.txt']);
  expect(await box.sees('run -a --skip far --skip nick')).toEqual([':s a.txt']);
});

test('mistakes name the config line and what exists instead', async () => {
  const repo = scripted();
  const failure = async (entry) => (await using(entry).prek('run -a', 2)).stderr;
  expect(await failure(from(repo, undefined, 'v1.1'))).toMatch(
    /no revision `v1.1`[\s\S]*"rev": "v1.1"[\s\S]*newest tags are `v1.0`/,
  );
  expect(await failure(from(repo, [{ id: 'nope' }]))).toMatch(/"id": "nope"[\s\S]*It has `h`/);
  expect(await failure(from('--upload-pack=touch x'))).toContain('start with `-`');
  expect(await failure(from(repo, undefined, '--upload-pack=x'))).toContain('`rev` must be');
});

test("the user's insteadOf applies, and a token is never printed", async () => {
  const url = 'https://me:s3cret@localhost/hooks';
  const box = using(from(url));
  const env = { GIT_ALLOW_PROTOCOL: 'file' };
  const failed = await box.prek('run -a -vv', 2, { env });
  box.git('config', '--global', `url.${scripted().root}.insteadOf`, url);
  const passed = await box.prek('run -a -vv', 0, { env });
  expect(failed.all + passed.all + (await box.config([]).prek('cache gc -v')).all).not.toContain('s3cret');
});

test('a clone during a commit touches neither the index nor any git hook', async () => {
  const box = using(from(scripted())).write({ '../hooks/post-checkout': '#!/bin/sh\ntouch $OUT/fired\n' }, 0o755);
  await box.prek('install');
  await box.sh(
    'git worktree add -q ../tree; git config core.hooksPath $PWD/.git/hooks; git config --global core.hooksPath $OUT/hooks',
  );
  const { stdout } = await box.sh('echo x >>a.txt; git commit -qam x; git ls-files', { cwd: '../tree' });
  expect([stdout, box.takeLog(), box.exists('../fired')]).toEqual([`${CONFIG}\na.txt`, ['a b theirs a.txt'], false]);
});

test('first runs side by side make one clone, and a damaged one is made again', async () => {
  const box = using(from(scripted()));
  await Promise.all(times(4, async (i) => (await box.sh(`git clone -q . ../c${i}`)) && box.prek(`-C ../c${i} run -a`)));
  expect((await box.sh('ls -d ../store/ts-v1/repos/*/*/ | wc -l')).stdout.trim()).toBe('1');
  box.takeLog();
  await box.sh('for f in ../store/ts-v1/repos/*/*.json; do echo { >$f; done');
  expect(await box.sees('run -a')).toHaveLength(1);
});

test('cache gc keeps the environment of a local hook that has only run in a temporary checkout', async () => {
  const box = using(once('h', 'true', { language: 'python' })).write({ 'a.txt': 'new' });
  await box.commit().write({ 'a.txt': 'newer' }).commit().prek('run --from-ref HEAD~2 --to-ref HEAD~1');
  const built = stored(box, 'envs');
  await box.prek('cache gc');
  expect([built.length > 0, stored(box, 'envs')]).toEqual([true, built]);
});

test('cache gc keeps what configs use, and clean spares what other tools stored', async () => {
  const [kept, dropped] = [scripted(), scripted()];
  const box = using(from(kept), from(dropped)).write({ '../store/repos/theirs': 'x' });
  await box.prek('install --install-hooks');
  expect([(await box.config([from(kept)]).prek('cache gc --dry-run')).stdout, clones(box)]).toEqual([
    expect.stringContaining('Would remove 1 repo'),
    2,
  ]);
  await box.prek('gc');
  rmSync(kept.root, { recursive: true });
  expect([clones(box), await box.sees('run -a')]).toEqual([1, ['a b theirs a.txt']]);
  expect(Number((await box.prek('cache size')).stdout)).toBeGreaterThan(0);
  await box.prek('clean');
  expect([
    (await box.prek('cache size')).stdout,
    (await box.prek('cache dir')).stdout,
    box.read('../store/repos/theirs'),
  ]).toEqual(['0', box.env.PREK_HOME, 'x']);
});

describe('try-repo', () => {
  test('takes uncommitted and newly added work, names what is untracked, and stores nothing', async () => {
    const repo = scripted();
    repo.write({ 'new.sh': '#!/bin/sh\necho new "$@" >>$OUT/log\n' }, 0o755).git('add', 'new.sh');
    repo.write({ [MANIFEST]: repo.read(MANIFEST).replace('h.sh', 'new.sh'), 'forgotten.py': '' });
    const status = repo.git('status', '--short');
    const box = new Sandbox().write({ 'a.txt': '' }).stage().write({ 'loose.txt': '' });
    const { stderr } = await box.prek(['try-repo', repo.root, 'h', '-a']);
    expect(stderr).toMatch(/untracked files of .* `forgotten.py`[\s\S]*untracked files are not checked.* `loose.txt`/);
    expect([box.takeLog(), repo.git('status', '--short'), clones(box)]).toEqual([['new theirs a.txt'], status, 0]);
    expect(await box.sees(['try-repo', repo.root, '--ref', 'v1.0'])).toEqual(['a b theirs a.txt']);
  });

  test('says when there is no commit, or nothing to install', async () => {
    const box = new Sandbox().write({ 'a.py': '' }).stage();
    expect((await box.prek(['try-repo', new Sandbox().root], 2)).stderr).toContain('has no commits');
    expect((await box.prek(['try-repo', upstream([{ entry: 'x', language: 'python' }]).root], 2)).stderr).toContain(
      'not installable',
    );
  });
});

test("pre-commit's hazmat entries", async () => {
  const log = `sh -c 'echo "$(basename $PWD) $*" >>$OUT/log; exit $CODE' sh`;
  const hazmat = (id, entry, code) => ({
    ...spy(id),
    entry: `pre-commit hazmat ${entry}`,
    args: [],
    env: { CODE: code },
  });
  const box = new Sandbox().config([
    hazmat('cd', `cd d ${log} --`, '0'),
    hazmat('quiet', `ignore-exit-code ${log}`, '3'),
    hazmat('n1', `n1 ${log} --`, '1'),
  ]);
  const { stdout } = await box.write({ 'd/a.txt': '', 'd/b.txt': '' }).commit().prek('run -a', 1);
  expect(stdout.match(/Passed|Failed/g)).toEqual(['Passed', 'Passed', 'Failed']);
  expect(box.takeLog()).toEqual(['d a.txt b.txt', 'repo d/a.txt d/b.txt', 'repo d/a.txt', 'repo d/b.txt']);
});

test('exec needs one hook, and passes on its variables and the exit code', async () => {
  const box = new Sandbox().config([once('h', '', { env: { A: 'root' } })]).config([once('h', '')], { folder: 'p' });
  expect((await box.prek('exec h -- true', 2)).stderr).toContain('`p:h`, `.:h`');
  expect((await box.prek(['exec', '.:h', '--', 'sh', '-c', 'echo $A --help; exit 7'], 7)).stdout).toBe('root --help');
});

test('`prepare-hooks --stage` leaves the hooks of other stages', async () => {
  const unmet = {
    id: 'old',
    name: 'old',
    entry: 'old',
    language: 'node',
    language_version: '0.1',
    stages: ['pre-push'],
  };
  const box = new Sandbox().config([unmet]);
  await box.prek('prepare-hooks --stage pre-commit');
  expect((await box.prek('prepare-hooks --stage pre-push', 2)).stderr).toContain('found no Node.js');
});
