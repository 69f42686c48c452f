// Git commits what is in the index when the hook ends, whoever staged it.
import { expect, test } from 'vitest';
import { pause, paused } from './helpers/partly-staged.js';
import { awaitFile, builtin, CONFIG, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { locate, standIn } from './helpers/toolchains.js';

const deny = shell('deny', '! grep BAD "$@"', { files: 'txt$' });
const stages = (script) => once('stage', `${script}; git add -A`);

function repository(context, hooks, config) {
  return new Sandbox(context).config(hooks, config).write({ 'old.txt': '' }).commit().write({ 'a.txt': 'a\n' }).stage();
}

async function whileStaging(box, script, args = 'run') {
  const { running } = await paused(box, args);
  await box.sh(`${script}; touch $OUT/resume`);
  return running;
}

test.concurrent.for([
  ['an earlier hook', [deny, pause]],
  ['a later hook', [pause, deny]],
  ['a builtin', [builtin('deny-pattern', { args: ['BAD'], files: 'txt$' }), pause]],
  ['a hook that had no files', [{ ...deny, files: '^b' }, pause]],
  ['the hook that is running', [shell('deny', `! grep BAD "$@" || exit 1; touch $OUT/paused; ${awaitFile('resume')}`)]],
  [
    'a running hook that takes no files',
    [once('deny', `! grep BAD *.txt || exit 1; touch $OUT/paused; ${awaitFile('resume')}`)],
  ],
  ['a hook that judges the project', [shell('deny', '! grep BAD *.txt', { scope: 'project' }), pause]],
])('a file that the user stages is checked by %s', async ([, hooks], context) => {
  const { exitCode, all } = await whileStaging(repository(context, hooks), 'echo BAD >b.txt; git add b.txt');
  expect(exitCode, all).toBe(1);
  expect(all).toContain('Staged while hooks ran, and checked now: `b.txt`');
});

test.concurrent("a hook's own fix goes to the hooks before it, and to no others", async (context) => {
  const box = repository(context, [
    spy('before'),
    spy('other', { files: 'md$' }),
    stages('echo fixed >a.txt'),
    spy('after'),
  ]);
  await box.write({ 'b.txt': '', 'c.md': '' }).stage().prek('run');
  const log = box.takeLog();
  expect([log.at(-1), log.filter((line) => line.endsWith('a.txt')), log.length]).toEqual([
    ':before a.txt',
    [':before a.txt', ':after a.txt', ':before a.txt'],
    6,
  ]);
});

test.concurrent('a run of builtins alone checks it, once', async (context) => {
  const box = repository(context, [builtin('check-json'), builtin('no-commit-to-branch', { args: ['-b', 'x'] })]);
  const git = locate('git');
  standIn(box, 'git', `case "$*" in *symbolic-ref*) echo "$TEXT" >b.json; ${git} add b.json;; esac; exec ${git} "$@"`);
  await box.prek('run', 1, { env: { TEXT: '{' } });
  box.git('rm', '-qf', 'b.json');
  expect((await box.prek('run', 0, { env: { TEXT: '{}' } })).stderr.match(/checked now/g)).toHaveLength(1);
});

test.concurrent('a hook that a condition skips stays skipped', async (context) => {
  const box = repository(context, [{ ...deny, skip_when: { branch: 'main' } }, stages('echo BAD >b.txt')]);
  expect((await box.prek('run')).stderr).toBe('');
});

test.concurrent('a deletion sets off a hook that judges the project', async (context) => {
  const box = repository(context, [shell('needs', 'cat old.txt', { scope: 'project' }), pause]);
  expect((await whileStaging(box, 'git rm -q old.txt')).exitCode).toBe(1);
});

test.concurrent('the report has one record for a hook, its latest', async (context) => {
  const box = repository(context, [deny, stages('echo BAD >a.txt')]);
  const { hooks } = JSON.parse((await box.prek('run --output-format json', 1)).stdout);
  expect(hooks.map(({ id, status }) => `${id} ${status}`)).toEqual(['deny failed', 'stage passed']);
});

test.concurrent.for([
  ['runs once', { always_run: true, pass_filenames: false }, 1],
  ['takes files', {}, 2],
])('a hook that stages something new each time, and %s, comes to an end', async ([, keys, runs], context) => {
  const box = repository(context, [deny, shell('stamp', 'echo stamp >>a.txt; git add a.txt', keys)]);
  await box.prek('run');
  expect(box.git('show', ':a.txt').match(/stamp/g)).toHaveLength(runs);
});

test.concurrent('what is staged in the second round is checked too', async (context) => {
  const late = shell('late', 'if [ -e b.txt ]; then echo BAD >c.txt; git add c.txt; fi', { files: 'txt$' });
  await repository(context, [deny, late, stages('touch b.txt')]).prek('run', 1);
});

test.concurrent('a run gives up on files that keep coming', async (context) => {
  const box = repository(context, [shell('more', 'f=$(mktemp XXXX.txt); git add $f')]);
  expect((await box.prek('run', 1)).stderr).toContain('kept being staged');
});

test.concurrent('a config that is staged meanwhile stops the commit', async (context) => {
  const { exitCode, stderr } = await whileStaging(repository(context, [pause]), `echo >>${CONFIG}; git add -u`);
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('configuration were staged while hooks ran')]);
});

test.concurrent('fixes that prek stages, even to a config, are not checked a third time', async (context) => {
  const box = repository(context, [spy('s'), builtin('trailing-whitespace')], { stage_fixes: true });
  await box.sh(`echo 'a ' >a.txt; echo '# ' >>${CONFIG}; git add -A`);
  expect(await box.sees('run')).toEqual([':s a.txt', ':s a.txt']);
});
