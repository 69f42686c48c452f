// Dead runs and the hooks that outlive them, on a system with no /proc.
import { readdirSync, renameSync, utimesSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { versionsNamedBy } from './helpers/kept.js';
import { killed, partlyStaged, pause, paused } from './helpers/partly-staged.js';
import { awaitFile, isRunning, once, PREK } from './helpers/sandbox.js';

const PRELOAD = fileURLToPath(new URL('helpers/without-proc.cjs', import.meta.url));
const HOUR_AGO = new Date(Date.now() - 3_600_000);
const WRITE_LATE = `echo $$ >$OUT/pid; touch $OUT/paused; ${awaitFile('resume')}; echo stale >a.txt; touch $OUT/wrote`;
/** The writer is a child of the hook, so it outlives a hook that alone is ended. */
const lateWriter = once('late', `sh -c '${WRITE_LATE}' & wait`);

function withoutProc(hooks, { hasPs = true } = {}) {
  const box = partlyStaged(hooks);
  box.env.NODE_OPTIONS = `--require "${PRELOAD}"`;
  if (hasPs) return box;
  box.env.PATH = `${box.path('../bin')}:${box.env.PATH}`;
  return box.write({ '../bin/ps': '#!/bin/sh\nexit 1\n' }, 0o755);
}

async function spareAfterOverwrite(box, stderr) {
  await box.write({ '../resume': '' }).reached('wrote');
  expect(box.read('a.txt')).toBe('stale\n');
  return versionsNamedBy(box, stderr)['a.txt'];
}

/** Rewrites the owner in the names of the ticket and the shelf. */
function renameOwner(box, rename, ticketTime) {
  for (const folder of ['lock', 'journals', 'shelved'].map((name) => box.path(`.git/prek/${name}`))) {
    const [name] = readdirSync(folder);
    if (ticketTime) utimesSync(`${folder}/${name}`, ticketTime, ticketTime);
    renameSync(`${folder}/${name}`, `${folder}/${rename(name)}`);
  }
}

function bystander() {
  const child = execa('sleep', ['100'], { reject: false });
  onTestFinished(() => child.kill());
  return child.pid;
}

test('recovery finds and ends the orphans of a killed run', async () => {
  const box = await killed(withoutProc([lateWriter]));
  await box.prek('list');
  expect([isRunning(box.read('../pid')), box.read('a.txt').includes('PRECIOUS')]).toEqual([false, true]);
});

test.each(['run', 'run -a --check'])('work outlasts an orphan of `%s` that cannot be found', async (args) => {
  const box = await killed(withoutProc([lateWriter], { hasPs: false }), args);
  expect(await spareAfterOverwrite(box, (await box.prek('list')).stderr)).toContain('PRECIOUS');
});

test.each(['run', 'run -a --check'])('work outlasts a process that an interrupted `%s` cannot end', async (args) => {
  const box = withoutProc([lateWriter], { hasPs: false });
  const { running } = await paused(box, args);
  running.kill('SIGTERM');
  expect(await spareAfterOverwrite(box, (await running).stderr)).toContain('PRECIOUS');
});

test('an interruption that ends every process keeps no copies', async () => {
  const box = withoutProc([lateWriter]);
  const { running } = await paused(box);
  running.kill('SIGTERM');
  await running;
  expect([isRunning(box.read('../pid')), box.exists('.git/prek/recovered')]).toEqual([false, false]);
});

test.for([
  { when: 'by the time in its name', start: `t${HOUR_AGO.getTime()}`, hasPs: true },
  { when: 'by the age of a ticket of commit 2d4842c', start: '0', hasPs: true, ticketTime: HOUR_AGO },
  { when: 'by its silence where `ps` fails', start: '0', hasPs: false, ticketTime: HOUR_AGO },
])('a dead run whose number was reused is known $when', async ({ start, hasPs, ticketTime }) => {
  const box = (await killed(withoutProc([pause], { hasPs }))).write({ '../resume': '' });
  const pid = bystander();
  renameOwner(box, (name) => name.replace(/\d+-t\d+-/, `${pid}-${start}-`), ticketTime);
  expect((await box.prek('run', 0, { timeout: 25_000 })).stderr).toContain('Recovered');
  expect([box.read('a.txt').includes('PRECIOUS'), isRunning(pid)]).toEqual([true, true]);
});

test('a dead run is recovered by a command whose parent has its number', async () => {
  const box = (await killed(withoutProc([pause]))).write({ '../resume': '' });
  const asOld = (name) => name.replace(/^\d{13}/, HOUR_AGO.getTime()).replace(/\d+-t\d+-/, `${process.pid}-0-`);
  renameOwner(box, asOld, HOUR_AGO);
  expect((await box.prek('list')).stderr).toContain('Recovered');
});

test('a suspended run keeps its lock, though its heartbeat is late', async () => {
  const box = withoutProc([pause]);
  const { running } = await paused(box);
  running.kill('SIGSTOP');
  // Its heartbeat must be late.
  await box.sh('sleep 5');
  const { stderr } = await box.start('list');
  running.kill('SIGCONT');
  box.write({ '../resume': '' });
  expect([stderr, (await running).exitCode]).toEqual(['', 0]);
});

test("a hook's own run gets in, even without the lineage", async () => {
  const box = withoutProc([
    once('outer', `env -u PREK_LINEAGE node "${PREK}" run inner`),
    once('inner', '! grep PRECIOUS a.txt'),
  ]);
  await box.prek('run outer');
  expect(box.read('a.txt')).toContain('PRECIOUS');
});
