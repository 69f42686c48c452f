import { describe, expect, test } from 'vitest';
import { CONFIG, once, Sandbox, spy } from './helpers/sandbox.js';

const logging = (more) => once('h', 'echo ran >>$OUT/log', more);
const boxWith = (more) => new Sandbox().config([logging(more)]).commit();

/** The reason for the skip, or `ran`. */
async function verdict(box, env = {}, args = 'run') {
  const { stdout } = await box.prek(args, 0, { env });
  return box.takeLog()[0] ?? /Skipped\n- (.*)/.exec(stdout)[1];
}

test.each([
  [{ skip_when: true }, 'skip_when: true'],
  [{ skip_when: false, only_when: true }, 'ran'],
  [{ only_when: false }, 'only_when: false'],
  [{ 'x-skip_when': { branch: ['wip/*', 'ma*'] } }, 'skip_when: the branch is `main`'],
  [{ only_when: { branch: 'release/*' } }, 'only_when: the branch is `main`'],
  [{ skip_when: { branch: 'main', env: 'UNSET' } }, 'ran'],
  [{ skip_when: { branch: 'main', env: 'OUT' } }, 'skip_when: the branch is `main`, and `OUT` is set'],
  [{ only_when: [{ env: 'EMPTY' }, { state: 'merge' }] }, 'only_when: `EMPTY` is not set, and no merge is under way'],
  [{ only_when: [{ env: 'UNSET' }, { run: 'test -f .pre-commit-config.yaml' }] }, 'ran'],
  [{ skip_when: { run: 'exit 1' } }, 'ran'],
  [{ only_when: { run: 'command -v nope' } }, 'only_when: `command -v nope` fails'],
  [{ skip_when: { run: 'nope || false' } }, 'ran'],
  [{ only_when: { run: 'type nope' } }, 'only_when: `type nope` fails'],
  [{ skip_when: { run: 'test "$A" = b' }, env: { A: 'b' } }, 'skip_when: `test "$A" = b` succeeds'],
  [{ skip_when: true, only_when: { run: 'no-such-program' } }, 'skip_when: true'],
])('%j', async (keys, expected) => {
  expect(await verdict(boxWith(keys), { EMPTY: '' })).toBe(expected);
});

describe('branch', () => {
  test('on a push is the remote one, and a tag is none', async () => {
    const box = boxWith({ only_when: { branch: '*main' }, stages: ['pre-push'] });
    await box.prek('install -t pre-push');
    await box.sh('git init -q --bare ../o; git push -q ../o main:topic; git tag main; git push -q ../o refs/tags/main');
    expect(box.takeLog()).toEqual([]);
    await box.sh('git switch -qc topic; git commit -qm b --allow-empty; git push -q ../o topic:refs/heads/main');
    expect(box.takeLog()).toEqual(['ran']);
  });

  test('with HEAD detached is what CI says; where it says nothing, that is an error', async () => {
    const box = boxWith({ only_when: { branch: 'main' } });
    box.git('checkout', '-q', '--detach');
    expect(await verdict(box)).toBe('only_when: this is no branch');
    expect(await verdict(box, { CI: 'true', GITHUB_HEAD_REF: '', GITHUB_REF: 'refs/heads/main' })).toBe('ran');
    expect(await verdict(box, { CI: 'true', CI_COMMIT_BRANCH: 'main' })).toBe('ran');
    expect(await verdict(box, { CI: 'true', CI_COMMIT_TAG: 'v1' })).toBe('only_when: this is no branch');
    expect((await box.prek('run', 2, { env: { CI: 'true' } })).stderr).toContain('names no branch');
  });
});

describe('state', () => {
  const DIVERGE = 'git switch -qc side; echo 1 >a; git add a; git commit -qnm 1; git switch -q main';
  const CONFLICT = `${DIVERGE}; echo 2 >a; git add a; git commit -qnm 2`;

  test.each([
    ['merge', 'git merge side'],
    ['rebase', 'git rebase side'],
    ['rebase', 'git rebase --apply side'],
    ['cherry-pick', 'git cherry-pick side'],
    ['revert', 'git revert side'],
  ])('%s holds during `%s`, on the same branch', async (state, command) => {
    const box = boxWith({ skip_when: { state, branch: 'main' } });
    await box.sh(CONFLICT);
    expect(await verdict(box)).toBe('ran');
    await box.sh(`${command} || git add a`);
    expect(await verdict(box)).toBe(`skip_when: the branch is \`main\`, and a ${state} is under way`);
  });

  test('merge holds for every hook that a clean merge fires', async () => {
    const box = boxWith({ only_when: { state: ['rebase', 'merge'] } });
    await box.sh(DIVERGE);
    await box.prek('install -t pre-merge-commit -t commit-msg');
    await box.sh('git merge --no-ff --no-edit side');
    expect(box.takeLog()).toEqual(['ran', 'ran']);
  });
});

describe('a command', () => {
  const asking = { skip_when: { run: 'echo asked >>$OUT/log; grep -q skip a.txt' } };

  test('sees the staged files, runs once, and only if the hook has work', async () => {
    const box = new Sandbox().config([spy('a', asking), spy('b', asking)]).commit();
    expect(await box.write({ 'a.md': '' }).stage().sees('run')).toEqual([]);
    box.write({ 'a.txt': 'check' }).stage().write({ 'a.txt': 'skip' });
    expect(await box.sees('run')).toEqual([':a a.txt', ':b a.txt', 'asked']);
  });

  test('is not run by `list`, `matrix` or a dry run, which keep its hook', async () => {
    const box = new Sandbox().config([spy('a', asking), spy('off', { skip_when: { branch: 'main' } })]);
    await box.write({ 'a.txt': 'skip' }).commit().prek('list');
    expect((await box.prek('run -a --dry-run')).stdout).toMatch(/^a\.+Dry Run/);
    expect(JSON.parse((await box.prek('matrix -a')).stdout).include[0].selectors).toEqual(['.:a']);
    expect(box.takeLog()).toEqual([]);
  });

  test.each([
    ['no-such-program', 'not found'],
    ['no-such-program | grep -q x', 'not found'],
    ['! no-such-program', 'not found'],
    ['test -n "$(no-such-program)"', 'not found'],
    ['sh no-such-script', 'No such file'],
    ['test -e "x', 'gave no answer'],
    ['kill -9 $$', 'SIGKILL'],
    ['sleep 30', 'timed out'],
    [`echo >>${CONFIG}`, `changed \`${CONFIG}\``],
  ])('`%s` is an error, not a skip', async (run, fault) => {
    const { stderr } = await boxWith({ only_when: { run }, timeout: run === 'sleep 30' ? 0.2 : 0 }).prek('run', 2);
    expect(stderr).toContain(fault);
    expect(stderr).toMatch(/cannot judge `only_when`.*config\.yaml:\d+/s);
  });
});

test('a hook that is turned off needs no repository, and reports give the reason', async () => {
  const box = new Sandbox().config([{ repo: '/nowhere', rev: 'v1.0', hooks: [{ id: 'h', skip_when: true }] }]).commit();
  const { stdout } = await box.prek('run -a --output-format json --report junit=../r.xml');
  expect(JSON.parse(stdout).hooks).toMatchObject([{ skip_reason: 'condition', reason: 'skip_when: true' }]);
  expect(box.read('../r.xml')).toContain('<skipped message="skip_when: true"/>');
});

test.each([
  [{}, 'cannot be empty'],
  [{ branch: null }, 'cannot be empty'],
  [[], 'cannot be empty'],
  [{ brnch: 'a' }, 'Did you mean `branch`'],
  [{ state: 'bisect' }, 'cherry-pick'],
  [{ env: 'CI=true' }, 'name of a variable'],
  [{ branch: 'refs/heads/main' }, 'would match no branch'],
  [{ branch: ['*', '!main'] }, 'swap `skip_when` and `only_when`'],
  [{ branch: '^main$' }, 'Write one glob'],
  [{ branch: '[a' }, 'missing ]'],
  ['merge', 'must be'],
])('skip_when: %j is refused', async (value, fault) => {
  expect((await boxWith({ skip_when: value }).prek('run', 2)).stderr).toContain(fault);
});
