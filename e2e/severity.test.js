import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Check } from 'typebox/value';
import { expect, test } from 'vitest';
import { builtin, once, PROJECT_ROOT, Sandbox, shell, spy } from './helpers/sandbox.js';
import { runIn } from './helpers/sarif.js';

const WARNING = { severity: 'warning' };
const advice = (more) => once('advice', 'echo "a.txt:1:2: better not"; exit 3', { ...WARNING, ...more });
const fixer = (more) => shell('fix', 'sed -i s/bad/good/ "$@"', { files: 'txt$', ...more });
const boxWith = (hooks, settings) => new Sandbox().config(hooks, settings).write({ 'a.txt': 'bad \n' }).stage();

async function verdicts(box, flags, exitCode) {
  const { hooks } = JSON.parse((await box.prek(`run --output-format json ${flags}`.trim(), exitCode)).stdout);
  return hooks.map(({ severity, status }) => severity ?? status);
}

test('every report shows a warning, and the run passes', async () => {
  const box = boxWith([advice()]);
  const reports = ['json', 'junit', 'github', 'sarif'].map((format) => `--report ${format}=../${format}`).join(' ');
  const { stdout } = await box.prek(`run -q ${reports}`, 0, { env: { GITHUB_STEP_SUMMARY: box.path('../summary') } });
  expect(stdout).toMatch(/^advice\.+Warning\n- hook id: advice\n- exit code: 3\n\n {2}a.txt:1:2: better not$/);
  const json = JSON.parse(box.read('../json'));
  expect(Check(JSON.parse(readFileSync(join(PROJECT_ROOT, 'schemas/report.json'), 'utf8')), json)).toBe(true);
  expect(json).toMatchObject({ passed: true, hooks: [{ status: 'failed', severity: 'warning', exit_code: 3 }] });
  expect(box.read('../junit')).toContain('<system-out>Warning (exit code 3)\na.txt:1:2: better not</system-out>');
  expect(box.read('../junit')).not.toMatch(/<failure|failures="1"/);
  expect(box.read('../github')).toMatch(/\n::warning file=a.txt,line=1,col=2,title=advice::better not\n$/);
  expect(box.read('../summary')).toMatch(/prek passed.*0 failed, 1 warned.*better not/s);
  expect(runIn(box.read('../sarif')).results).toMatchObject([{ level: 'warning' }]);
});

test('it stops no later hook, but under --strict it is a failure like any other', async () => {
  const box = boxWith([advice(), builtin('check-json', { 'x-severity': 'warning' }), spy('later')], {
    fail_fast: true,
  });
  box.write({ 'a.json': '{' }).stage();
  expect(await verdicts(box, '', 0)).toEqual(['warning', 'warning', 'passed']);
  expect(await verdicts(box, '--strict', 1)).toEqual(['failed', 'skipped', 'skipped']);
});

test("its own fail_fast is not set off by a neighbour's failure", async () => {
  const box = boxWith([advice({ fail_fast: true, priority: 0 }), once('bad', 'false', { priority: 0 }), spy('later')]);
  expect(await verdicts(box, '', 1)).toEqual(['warning', 'failed', 'passed']);
});

test('it is never cached', async () => {
  const box = boxWith([shell('lint', 'false', { ...WARNING, cache: true }), builtin('check-json', WARNING)]);
  box.write({ 'a.json': '{' }).stage().forcingShortcuts();
  for (const _ of [1, 2]) expect(await verdicts(box, '', 0)).toEqual(['warning', 'warning']);
});

test('a timeout and a missing program are warnings too', async () => {
  const missing = { id: 'gone', name: 'gone', language: 'system', entry: 'no-such-program', ...WARNING };
  const box = boxWith([once('slow', 'sleep 30', { ...WARNING, timeout: 0.1 }), missing]);
  expect(await verdicts(box, '', 0)).toEqual(['warning', 'warning']);
});

test.for(['', '--check'])('a change to a file fails the run %s', async (flags) => {
  const together = { priority: 0 };
  const trim = builtin('trailing-whitespace', { ...WARNING, ...together });
  expect(await verdicts(boxWith([fixer(WARNING)]), flags, 1)).toEqual(['failed']);
  expect(await verdicts(boxWith([trim, advice(together)]), flags, 1)).toEqual(['failed', 'warning']);
  const group = [fixer({ ...WARNING, ...together }), advice(together)];
  expect(await verdicts(boxWith(group), flags, 1)).toEqual(['failed', 'failed']);
});

test('under --check, a known tool fails for what it would fix', async () => {
  const box = boxWith([{ repo: 'tools', hooks: [{ id: 'prettier', files: 'txt$', ...WARNING }] }]);
  const tool = '#!/bin/sh\ncase "$*" in *--write*) echo good >a.txt;; *) exit 1;; esac\n';
  box.write({ 'node_modules/.bin/prettier': tool }, 0o755);
  expect(await verdicts(box, '--check', 1)).toEqual(['failed']);
  expect(box.read('a.txt')).toBe('bad \n');
});

test('fixes are staged and committed beside a warning', async () => {
  const box = boxWith([advice(), fixer({ stage_fixes: true })]);
  await box.prek('install');
  const { all, exitCode } = await box.sh('git commit -qm change');
  expect([exitCode, all.match(/better not/g), box.git('show', 'HEAD:a.txt')]).toEqual([0, ['better not'], 'good ']);
});

test('the summary lists warnings, and repeats only failures', async () => {
  const box = boxWith([once('root', 'test ! -e $OUT/broken')]).config([advice()], { folder: 'api' });
  const { stdout, stderr } = await box.stage().prek('run');
  expect(stdout).toMatch(/^! api\n/);
  expect(stderr).toBe('\n1 hook warned, 1 passed\n  ! api:advice  exit code 3');
  expect((await box.prek('run --strict', 1)).stderr).toMatch(/× api:advice.*run api:advice\s+(\\\s+)?--strict$/s);
  box.write({ '../broken': '' });
  expect((await box.prek('run', 1)).stderr).toMatch(
    /1 hook failed, 1 warned\n.*the failure again:.* run\s+(\\\s+)?\.:root$/s,
  );
});
