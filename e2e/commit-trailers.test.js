import { expect, test } from 'vitest';
import { blamed, isStopped, readyToPush, succeeds } from './helpers/pushing.js';
import { builtin, CONFIG, Sandbox } from './helpers/sandbox.js';

const RULES = builtin('check-commit-trailers', {
  args: ['--require', 'Signed-off-by', '--deny=co-authored-by=(?i)bot'],
});
const COMMIT = 'git commit -q --allow-empty';
const MISSING = 'missing from the last paragraph: `Signed-off-by:` with a value';

async function guarded(folder) {
  const box = new Sandbox().config([]).config([RULES], { folder }).commit();
  await box.prek('install -t commit-msg');
  return box;
}

async function isRefused(box, script) {
  const { exitCode, all } = await box.sh(script);
  expect(exitCode, all).toBe(1);
  return all;
}

/** The start of a command whose editor writes this text above what git has prepared. */
function typing(box, text) {
  box.write({ '../typed': text, '../editor': 'cat $OUT/typed "$1" >$OUT/both; cp $OUT/both "$1"' });
  return 'GIT_EDITOR="sh $OUT/editor"';
}

test.each(['.', 'nested'])(
  'a commit needs the required trailer, and no denied one, by a config in %s',
  async (folder) => {
    const box = await guarded(folder);
    expect(await isRefused(box, `${COMMIT} -m one`)).toContain(MISSING);
    expect(await isRefused(box, `${COMMIT} -m 'Signed-off-by: subject'`)).toContain(MISSING);
    expect(await isRefused(box, `${COMMIT} -m one -m 'Signed-off-by:'`)).toContain(MISSING);
    expect(await isRefused(box, `${COMMIT} -s -m one -m 'Co-Authored-By: A Bot'`)).toContain(
      'not allowed: `Co-Authored-By: A Bot`',
    );
    await succeeds(box, `${COMMIT} -s -m one -m 'Co-authored-by: Ann'`);
  },
);

test.each([
  ['#', ''],
  [';', '-v'],
  ['auto', ''],
  ['auto', "-v -e -m '#1 taken'"],
])("with commentChar %s and `%s`, git's comments and diff are no part of the message", async (char, flags) => {
  const box = await guarded();
  const commit = (text) =>
    `echo more >>a.txt; git add a.txt; ${typing(box, text)} git -c 'core.commentChar=${char}' commit ${flags}`;
  await succeeds(box, commit('one\n\nSigned-off-by: Ann\n'));
  expect(await isRefused(box, commit('two\n'))).toContain(MISSING);
  expect(await isRefused(box, commit('two\n\nSigned-off-by: Ann\nCo-authored-by: bot\n'))).toContain('not allowed');
});

test('a first line that starts with # is the subject only if git keeps it', async () => {
  const box = await guarded();
  const text = '#12 Fix\n\nSigned-off-by: Ann\n';
  await succeeds(box, `${COMMIT} -m '${text}'`);
  await succeeds(box, `${typing(box, text)} git -c commit.cleanup=scissors commit --allow-empty`);
  expect(await isRefused(box, `${typing(box, text)} ${COMMIT}`)).toContain(MISSING);
  expect(await isRefused(box, `git -c commit.cleanup=strip commit --allow-empty -m '${text}'`)).toContain(MISSING);
});

test('a merge is exempt, but not a squash or an amended merge', async () => {
  const box = await guarded();
  await succeeds(box, 'git checkout -qb side; touch a; git add a; git commit -qsm a; git checkout -q main');
  expect(await isRefused(box, 'git merge --squash side; git commit -m squash')).toContain(MISSING);
  await succeeds(box, 'git reset -q --hard; git merge --no-ff side -m merge');
  expect(await isRefused(box, 'git commit --amend -m again')).toContain(MISSING);
});

test('a push checks each commit of each ref, empty ones too, but no merge', async () => {
  const box = await readyToPush(new Sandbox(), [RULES]);
  expect(blamed(await isStopped(box, 'git push origin main'))).toEqual(['change']);
  await succeeds(
    box,
    `git push --no-verify origin main; git config log.showSignature true; git config i18n.logOutputEncoding UTF-16
    git checkout -qb a; ${COMMIT} -sm '#1 a'; git checkout -q main; git merge -q --no-ff a -m merge
    git checkout -qb b; ${COMMIT} -m b1; git notes add -m 'Signed-off-by: Ann'; ${COMMIT} -sm b2 -m 'Co-authored-by: bot'; ${COMMIT} -sm b3`,
  );
  expect(blamed(await isStopped(box, 'git push origin main b'))).toEqual(['b2', 'b1']);
  await succeeds(box, 'git push origin main');
});

test('a message file can be checked by hand, from any folder', async () => {
  const box = await guarded();
  const check = (exitCode) =>
    box.prek('run --stage commit-msg --commit-msg-filename message', exitCode, { cwd: 'sub' });
  box.write({
    'sub/message': Buffer.from('\xef\xbb\xbfcaf\xe9\r\n\r\nsigned-off-by:\r\n\tRen\xe9\r\n\r\n# note\r\n', 'latin1'),
  });
  await check(0);
  box.write({ 'sub/message': '' });
  expect((await check(1)).stdout).toContain(MISSING);
});

test.each([
  [[], 'needs a rule'],
  [['--require', 'A', 'B'], '`B` needs a `--require`'],
  [['--deny', 'Fixes:'], 'is not KEY or KEY=REGEX'],
  [['--deny', 'Fixes=('], 'invalid regex'],
])('%j is an error in the config', async (args, message) => {
  const box = new Sandbox().config([builtin('check-commit-trailers', { args })]).commit();
  const { stderr } = await box.prek('run --stage pre-push', 2);
  expect(stderr).toContain(message);
  expect(stderr).toContain(`${CONFIG}:`);
});

test('a pattern that backtracks without end still gives a verdict', async () => {
  const box = new Sandbox().config([builtin('check-commit-trailers', { args: ['--require=Fixes=^(a+)+$'] })]).commit();
  box.git('commit', '--allow-empty', '-m', `one\n\nFixes: ${'a'.repeat(80)}!`);
  expect((await box.hook('run --stage pre-push', 1)).output).toContain('with a value that matches');
});

test('`try-repo builtin` leaves it out, having no rule to give it', async () => {
  const { stdout } = await new Sandbox().commit().prek('try-repo builtin --stage pre-push', 1);
  expect(stdout).toContain('check commit signatures');
  expect(stdout).not.toContain('trailers');
});
