import { expect, test } from 'vitest';
import { branchOff } from './helpers/branch.js';
import { Sandbox, spy } from './helpers/sandbox.js';

const NO_COMMIT = '0'.repeat(40);
const UNKNOWN = '1'.repeat(40);
const ALL = 'first old second';

/** `main` has old.txt. On `topic`, one commit adds first.txt, as `release` does too, and the next adds second.txt. */
function history() {
  const box = new Sandbox().config([spy('s')]).write({ 'old.txt': '' });
  const main = branchOff(box);
  const first = box.write({ 'first.txt': '' }).commit().git('rev-parse', 'HEAD');
  box.git('push', '-q', 'origin', 'HEAD:release');
  box.write({ 'second.txt': '' }).commit();
  const aside = box.git('commit-tree', '-p', first, '-m', 'replaced', 'HEAD^{tree}');
  return { box, main, first, aside };
}

async function checked(box, env, flags = '', cwd = '.') {
  await box.prek(`run --changed ${flags}`.trim(), 0, { env, cwd });
  return box
    .takeLog()
    .map((line) => /(\w+)\.txt$/.exec(line)[1])
    .sort()
    .join(' ');
}

function github(box, event, more) {
  box.write({ '../event.json': JSON.stringify({ repository: { default_branch: 'main' }, ...event }) });
  return { GITHUB_ACTIONS: 'true', GITHUB_EVENT_PATH: box.path('../event.json'), ...more };
}

test('a named base comes before CI and the default branch', async () => {
  const { box } = history();
  expect(await checked(box, {})).toBe('first second');
  expect(await checked(box, { PREK_BASE: 'origin/release', GITHUB_BASE_REF: 'main' })).toBe('second');
  expect(await checked(box, { PREK_BASE: 'main' }, '--base HEAD~1')).toBe('second');
  expect(await checked(box, { CI: 'true' }, '--base HEAD')).toBe('');
});

test("GitHub's events", async () => {
  const { box, first, aside } = history();
  box.git('remote', 'set-head', 'origin', '--delete');
  box.git('tag', 'origin/main');
  const push = (branch, before) => ({ ref: `refs/heads/${branch}`, before });
  for (const [event, files] of [
    [{ pull_request: { base: { sha: first } }, before: aside }, 'second'],
    [{ merge_group: { base_sha: first } }, 'second'],
    [push('topic', first), 'first second'],
    [push('topic', NO_COMMIT), 'first second'],
    [push('main', first), 'second'],
    [push('main', NO_COMMIT), ALL],
    [push('main', UNKNOWN), ALL],
    [push('main', aside), ALL],
    // `pull_request_target` checks out the base.
    [{ pull_request: { base: { sha: box.git('rev-parse', 'HEAD') } } }, ALL],
  ])
    expect(await checked(box, github(box, event)), JSON.stringify(event)).toBe(files);
  expect(await checked(box, { GITHUB_BASE_REF: 'release' })).toBe('second');

  const env = github(box, {});
  box.write({ '../event.json': '{' });
  expect((await box.prek('run --changed', 2, { env })).stderr).toMatch(/GITHUB_EVENT_PATH[\s\S]*--base/);
  expect(await checked(box, env, '--base main')).toBe('first second');
});

test("on GitHub's merge commit, what the base branch has gained is not the pull request's", async () => {
  const { box, main: stale } = history();
  const head = box.git('rev-parse', 'HEAD');
  box.git('checkout', '-q', '--detach', 'main');
  box.write({ 'theirs.txt': '' }).commit().git('merge', '-q', '--no-ff', '-m', 'merge', head);
  const merge = box.git('rev-parse', 'HEAD');
  const variables = { GITHUB_REF: 'refs/pull/7/merge', GITHUB_SHA: merge };
  const event = (sha) => ({ pull_request: { base: { sha: stale }, head: { sha } } });
  expect(await checked(box, github(box, event(UNKNOWN), variables))).toBe('first second');
  expect(await checked(box, github(box, event(head)))).toBe('first second');
  // A merge that the author has pushed is all theirs to answer for.
  expect(await checked(box, github(box, event(merge)))).toBe('first second theirs');

  box.git('branch', 'merged');
  box.git('clone', '-q', '--depth=2', '--branch=merged', `file://${box.root}`, '../shallow');
  expect(await checked(box, github(box, event(head), variables), '', '../shallow')).toBe('first second');
  box.git('checkout', '-q', head);
  expect(await checked(box, github(box, event(head), variables))).toBe('first second');
});

test("GitLab's pipelines", async () => {
  const { box, main, first } = history();
  box.git('remote', 'set-head', 'origin', '--delete');
  for (const [env, files] of [
    [{ CI_MERGE_REQUEST_DIFF_BASE_SHA: first, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: '' }, 'second'],
    [{ CI_MERGE_REQUEST_DIFF_BASE_SHA: main, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: first }, 'second'],
    [{ CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'release' }, 'second'],
    [{ CI_EXTERNAL_PULL_REQUEST_TARGET_BRANCH_SHA: first }, 'second'],
    [{ CI_COMMIT_BRANCH: 'topic', CI_COMMIT_BEFORE_SHA: first }, 'first second'],
    [{ CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: first }, 'second'],
    [{ CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: NO_COMMIT }, ALL],
  ])
    expect(await checked(box, { CI_DEFAULT_BRANCH: 'main', ...env }), JSON.stringify(env)).toBe(files);
});

test('a base that holds HEAD leaves a developer nothing to check, and CI everything', async () => {
  const { box } = history();
  box.git('push', '-q', 'origin', 'HEAD:main');
  expect(await checked(box, {})).toBe('');
  expect(await checked(box, { CI: 'true' })).toBe(ALL);
  expect(await checked(box, { CI: 'true' }, '--base origin/main')).toBe(ALL);
  expect(await checked(box, github(box, { schedule: '0 0 * * *' }))).toBe(ALL);
  expect((await box.prek('run --changed --strict', 0, { env: { CI: '1' } })).all).toContain('Every file is checked');
});

test('a shallow clone is refused without the base, and checked whole without the fork point', async () => {
  const { box } = history();
  box.git('clone', '-q', '--depth=1', '--branch=topic', `file://${box.root}`, '../shallow');
  const options = { cwd: '../shallow', env: { GITHUB_BASE_REF: 'main' } };
  const [, advice] = /Run `(git fetch --unshallow.*?)`/.exec((await box.prek('matrix --changed', 2, options)).stderr);
  box.git('-C', '../shallow', 'fetch', '-q', '--depth=1', 'origin', 'main:refs/remotes/origin/main');
  expect(await checked(box, options.env, '', '../shallow')).toBe(ALL);
  expect((await box.prek('run --changed --strict', 2, options)).stderr).toContain('this shallow clone lacks');
  await box.sh(advice, options);
  expect(await checked(box, options.env, '', '../shallow')).toBe('first second');
});

test('an unborn branch and an unrelated history are checked whole', async () => {
  const { box } = history();
  box.git('checkout', '-q', '--orphan', 'fresh');
  box.write({ 'untracked.txt': '' });
  expect(await checked(box, {})).toBe(`${ALL} untracked`);
  expect(await checked(box.commit(), {})).toBe(`${ALL} untracked`);
});

test('with no base, the error says how to name one', async () => {
  const { box } = history();
  const fault = async (flags = '') => (await box.prek(`run --changed ${flags}`.trim(), 2)).stderr;
  expect(await fault('--base mian')).toContain('does not know the commit `mian`');
  box.git('remote', 'rename', 'origin', 'only');
  expect(await checked(box, {})).toBe('first second');
  box.git('remote', 'set-head', 'only', '--delete');
  expect(await fault()).toMatch(/--base REF.*git remote set-head only --auto/);
  box.git('remote', 'remove', 'only');
  expect(await fault()).toMatch(/there is no remote[\s\S]*--base REF/);
});
