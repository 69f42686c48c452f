// A known tool that only checks runs beside the known tools that fix. Stand-ins let each test decide who waits for whom.
import { expect, test } from 'vitest';
import { awaitFile, once, Sandbox } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';

const PRETTIER = { id: 'prettier', files: 'ts$' };
const TSC = { id: 'tsc', each: 'tsconfig.json' };
const JUDGE = 'grep -q good "$OUT/repo/web/a.ts"';
const FIX = 'echo good >web/a.ts';

function project(items, scripts, topLevel) {
  const repos = items.map((hook) => (hook.entry ? hook : { repo: 'tools', hooks: [hook] }));
  const box = new Sandbox().config(repos, topLevel).write({ 'web/tsconfig.json': '{}\n' }).commit();
  for (const [name, script] of Object.entries(scripts)) standIn(box, name, script);
  return box.write({ 'web/a.ts': 'bad\n' }).stage();
}

const started = (box) => box.takeLog().map((line) => line.split(' ')[0]);

for (const [where, tsc] of Object.entries({ 'a package': TSC, 'the same project': { id: 'tsc' } })) {
  test(`a checker in ${where} and a fixer run at once`, async () => {
    const meet = (own, other) => `touch $OUT/${own}; ${awaitFile(other)}`;
    await project([PRETTIER, tsc], { prettier: meet('fixer', 'checker'), tsc: meet('checker', 'fixer') }).prek('run');
  });

  for (const [when, wait] of Object.entries({ 'has ended': '', 'is still running': `${JUDGE} || sleep 600;` }))
    test(`a fix voids what a checker in ${where} found, if it ${when}`, async () => {
      const scripts = {
        prettier: `${awaitFile('checker')}; sleep 0.3; ${FIX}`,
        tsc: `touch $OUT/checker; ${wait} ${JUDGE}`,
      };
      const { stdout } = await project([PRETTIER, tsc], scripts).prek('run', 1);
      expect(stdout).toMatch(/tsc\.+Passed/);
      expect(stdout).toMatch(/prettier\.+Failed/);

      const box = project([PRETTIER, tsc], scripts, { stage_fixes: true });
      await box.prek('run');
      expect(started(box).filter((name) => name === 'tsc')).toHaveLength(2);
      expect(box.git('show', ':web/a.ts')).toBe('good');
    });
}

test('a fix that breaks what a checker has passed fails it, and is not staged', async () => {
  const scripts = { prettier: `${awaitFile('checker')}; sleep 0.3; ${FIX}`, tsc: `touch $OUT/checker; ! ${JUDGE}` };
  const box = project([PRETTIER, TSC], scripts, { stage_fixes: true });
  expect((await box.prek('run', 1)).stdout).toMatch(/tsc\.+Failed/);
  expect(box.git('show', ':web/a.ts')).toBe('bad');
});

test('it neither overtakes an unknown hook nor lets one overtake it', async () => {
  const step = (name) => once(name, `sleep 0.3; echo ${name} >>$OUT/log`);
  const box = project([step('before'), { id: 'tsc' }, step('after')], { tsc: 'sleep 0.6; echo ended >>$OUT/log' });
  await box.prek('run');
  expect(started(box)).toEqual(['before', 'tsc', 'ended', 'after']);
});

test('one that `fail_fast` cancels is ended, and not reported', async () => {
  const scripts = { prettier: `${awaitFile('checker')}; exit 1`, tsc: 'touch $OUT/checker; sleep 600' };
  const { stdout } = await project([PRETTIER, { id: 'tsc' }], scripts, { fail_fast: true }).prek('run', 1);
  expect(stdout).not.toContain('tsc');
});

test('with one slot it runs once, after the fixer, and the report keeps its order', async () => {
  const box = project([{ id: 'tsc' }, PRETTIER], { prettier: FIX, tsc: JUDGE });
  const { stdout } = await box.prek('run', 1, { env: { PREK_NO_CONCURRENCY: '1' } });
  expect(started(box)).toEqual(['prettier', 'tsc']);
  expect(stdout).toMatch(/tsc\.+Passed\nprettier\.+Failed/);
});
