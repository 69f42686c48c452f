// After a kill a linked work tree looks clean, so git lets the user remove it.
import { expect, test } from 'vitest';
import { versionsIn, versionsNamedBy } from './helpers/kept.js';
import { pause } from './helpers/partly-staged.js';
import { Sandbox } from './helpers/sandbox.js';

async function pausedInWorkTree(context, script = 'echo PRECIOUS >>notes') {
  const box = new Sandbox(context).config([pause]).commit().write({ notes: 'base\n' }).commit();
  await box.sh(`git worktree add -q ../wt -b topic; cd ../wt; ${script}`);
  const running = box.start('run --last-commit', { cwd: '../wt' });
  await box.reached('paused');
  return { box, running };
}

async function killedInWorkTree(context, script) {
  const { box, running } = await pausedInWorkTree(context, script);
  running.kill('SIGKILL');
  await running;
  return box.write({ '../resume': '' });
}

test.concurrent('its shelf is kept and named, by the next command and again by the next run', async (context) => {
  const box = await killedInWorkTree(context);
  box.git('worktree', 'remove', '../wt');
  expect(versionsNamedBy(box, (await box.prek('list')).stderr)).toEqual({ notes: 'base\nPRECIOUS\n' });
  expect((await box.prek('run -a')).stderr).toContain('your uncommitted version of `notes`');
  expect([(await box.prek('run -a')).stderr, box.read('notes')]).toEqual(['', 'base\n']);
  expect((await box.start('doctor')).stdout).toContain('.git/prek/kept');
});

test.concurrent('so is what was staged', async (context) => {
  const box = await killedInWorkTree(context, 'echo staged >notes; git add notes; echo unstaged >notes');
  box.git('worktree', 'remove', '../wt');
  const named = (await box.prek('list')).stderr.matchAll(/your (\w+) version.*\n.*kept in `(.*?)`/g);
  expect(Object.fromEntries([...named].map(([, kind, folder]) => [kind, versionsIn(box, folder).notes]))).toEqual({
    staged: 'staged\n',
    uncommitted: 'unstaged\n',
  });
});

test.concurrent('a new work tree of the same name does not get it', async (context) => {
  const box = await killedInWorkTree(context);
  await box.sh('git worktree remove ../wt; git worktree add -q ../wt -b other');
  expect((await box.prek('list', 0, { cwd: '../wt' })).stderr).toContain('is gone');
  expect(box.read('../wt/notes')).toBe('base\n');
});

test.concurrent('while the work tree is there, others name it and leave its shelf to it', async (context) => {
  const box = await killedInWorkTree(context);
  expect((await box.prek('run -a')).stderr).toContain(`an interrupted run in \`${box.out}/wt\``);
  await box.prek('list', 0, { cwd: '../wt' });
  expect([box.read('../wt/notes'), (await box.prek('list')).stderr]).toEqual(['base\nPRECIOUS\n', '']);
});

test.concurrent('the shelf of a run that is at work elsewhere is no matter', async (context) => {
  const { box, running } = await pausedInWorkTree(context);
  expect((await box.prek('list')).stderr).toBe('');
  box.write({ '../resume': '' });
  expect([(await running).exitCode, box.read('../wt/notes')]).toEqual([0, 'base\nPRECIOUS\n']);
});
