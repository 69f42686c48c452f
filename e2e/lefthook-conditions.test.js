// The real lefthook's `skip` and `only`, and what `prek init` makes of them, on the same commits.
import { describe, expect, test } from 'vitest';
import { twins } from './helpers/lefthook.js';
import { Sandbox } from './helpers/sandbox.js';
import { has } from './helpers/toolchains.js';

const COMMIT = 'echo more >>a; git add a; git commit -qm change';
const SIDE = 'git checkout -qb side; echo side >b; git add b; git commit -qnm side; git checkout -q main';
const spies = (table) => Object.entries(table).map(([name, keys]) => ({ name, run: `spy ${name}`, ...keys }));
const ran = ({ log }) => log.map((line) => line.split(' ')[0]).join(' ');

describe.skipIf(!has('lefthook'))('beside lefthook', () => {
  test('states', async (context) => {
    const jobs = spies({
      calm: { skip: ['merge', 'rebase', 'merge-commit'] },
      merging: { only: 'merge' },
      rebasing: { only: ['rebase'] },
      merged: { only: 'merge-commit' },
      never: { skip: true },
      off: { only: false },
      on: { skip: false, only: true },
    });
    const { same, report, ours } = await twins(context, { 'commit-msg': { jobs } });
    expect(report).not.toContain('Not translated');
    expect(ours.read('prek.toml')).toContain('skip_when = true');
    expect(ran(await same(`${SIDE}; ${COMMIT}`))).toBe('calm on');
    expect(ran(await same('git merge -q --no-commit side; git commit -qm merge'))).toBe('merging on');
    // Each of these two also stands on a merge commit.
    const rebase = `GIT_SEQUENCE_EDITOR='echo break >' git rebase -qi HEAD; ${COMMIT}; git rebase --abort`;
    expect(ran(await same(rebase))).toBe('rebasing on');
    const other = 'git checkout -q side; echo again >b; git commit -qnam again; git checkout -q main';
    expect(ran(await same(`${other}; git merge -q --no-commit side; git commit -qm merge`))).toBe('merging on');
    expect(ran(await same(COMMIT))).toBe('merged on');
  });

  test('branches and commands, of the git hook, a group and a job', async (context) => {
    const inner = spies({ both: { only: [{ run: 'test -n "$B" # why' }] }, kept: { skip: [{ ref: '*/x/*' }] } });
    const jobs = [
      ...spies({
        globs: { only: [{ ref: '{main,dev}' }, { ref: 'v[0-9]*' }, { ref: 'rel/**/y' }] },
        either: { only: [{ ref: 'dev', run: '[ -n "$A" ]' }] },
        missing: { only: [{ run: 'command -v no-such-program' }, { run: 'no-such-program' }] },
        top: { root: 'web', only: [{ run: 'test -e lefthook.yml' }] },
      }),
      { only: [{ ref: 'rel/*' }, { run: 'test -n "$A"; exit $?' }], group: { jobs: inner } },
      { run: 'echo "Not here" && exit 1', only: [{ ref: 'locked' }] },
    ];
    const config = { 'pre-commit': { skip: [{ ref: 'wip/*' }, { run: 'test "$QUICK" = 1' }], jobs } };
    const { same, report } = await twins(context, config, (box) => box.write({ 'web/a': '' }));
    expect(report).not.toContain('Not translated');
    const on = (branch, variables = '') =>
      same(`git checkout -qB ${branch}; echo more >>web/a; ${variables} git commit -qam change`);
    for (const [branch, variables, expected] of [
      ['main', 'B=1', 'globs top'],
      ['main', 'A=1 B=1', 'globs either top both kept'],
      ['main', 'QUICK=1', ''],
      ['dev', '', 'globs either top'],
      ['v1/a', '', 'globs top'],
      ['rel/y', '', 'globs top kept'],
      ['rel/x/y', 'B=1', 'globs top both'],
      ['wip/a/b', '', ''],
    ])
      expect(ran(await on(branch, variables)), branch).toBe(expected);
    expect((await on('locked')).passed).toBe(false);
  });

  test('what would mean something else is listed, and the hook runs', async (context) => {
    const config = {
      'pre-commit': {
        only: [{ ref: 'm*' }],
        jobs: spies({ nested: { only: [{ ref: '*x' }] }, own: { env: { A: 'a' }, skip: [{ run: 'test -z "$A"' }] } }),
      },
      'pre-merge-commit': { jobs: spies({ early: { skip: 'merge' } }) },
      'pre-push': { jobs: spies({ push: { skip: [{ ref: 'main' }] } }) },
    };
    const { play, same, report } = await twins(context, config);
    expect(report.match(/[\w.[\]-]+\.(skip|only):/g)).toHaveLength(4);
    expect((await play(`${SIDE}; ${COMMIT}`)).map(ran)).toEqual(['', 'nested own']);
    expect(ran(await same('git merge -q --no-edit side'))).toBe('early');
    expect((await play('git init -q --bare ../remote; git push -q ../remote side')).map(ran)).toEqual(['', 'push']);
  });
});

test("lint-staged's tasks keep the conditions of the job that called it", async () => {
  const box = new Sandbox().write({
    'lefthook.yml': 'pre-commit: {jobs: [{run: npx lint-staged, skip: [{ref: "wip/*"}]}]}\n',
    '.lintstagedrc.json': '{"a": "false"}',
  });
  await box.commit().prek('init');
  expect(box.read('prek.toml')).not.toContain('npx');
  expect((await box.commit().sh(COMMIT)).exitCode).toBe(1);
  expect((await box.sh(`git checkout -qb wip/a; ${COMMIT}`)).exitCode).toBe(0);
});
