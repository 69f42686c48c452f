import { expect, test } from 'vitest';
import { awaitFile, once, PREK, Sandbox } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

/** Its hook reads a file of its clone after a pause. */
function withPausingHook() {
  const script = `#!/bin/sh\ntouch $OUT/paused; ${awaitFile('resume')}; cat "$(dirname "$0")/data"\n`;
  const repo = upstream([{ entry: 'hook.sh', language: 'script', always_run: true }], {
    'hook.sh': script,
    data: 'x\n',
  });
  return new Sandbox().config([from(repo)]).commit();
}

test('cache clean waits for a running hook, and holds up no other run meanwhile', async () => {
  const box = withPausingHook();
  const running = box.prek('run -a');
  await box.reached('paused');
  const cleaning = box.start('cache clean');
  let said = '';
  cleaning.stderr.on('data', (chunk) => (said += chunk));
  await expect.poll(() => said).toContain('Waiting for a prek run');

  const other = new Sandbox().config([once('quick', 'true')]).commit();
  await other.prek('run -a', 0, { env: { PREK_HOME: box.env.PREK_HOME } });
  box.write({ '../resume': '' });
  await running;
  expect((await cleaning).all).toMatch(/Removed \d+ files/);
  expect(box.exists('../store/ts-v1')).toBe(false);
});

test('cache gc spares what a running hook uses, though no config needs it any more', async () => {
  const box = withPausingHook();
  const running = box.prek('run -a');
  await box.reached('paused');
  const config = box.read('.pre-commit-config.yaml');
  box.config([]);
  expect((await box.prek('cache gc')).all).not.toMatch(/1 repo/);
  box.write({ '.pre-commit-config.yaml': config, '../resume': '' });
  await running;
  box.config([]);
  expect((await box.prek('cache gc')).all).toMatch(/1 repo/);
});

test('a killed run holds up no cleaning', async () => {
  const box = withPausingHook();
  const running = box.start('run -a');
  await box.reached('paused');
  running.kill('SIGKILL');
  await new Promise((resolve) => running.once('exit', resolve));
  box.write({ '../resume': '' });
  await running;
  expect((await box.prek('cache clean')).all).not.toContain('Waiting');
});

test('a hook that cleans the store is refused, and does not wait for itself', async () => {
  const box = new Sandbox().config([once('clean', `node ${PREK} cache clean`)]).commit();
  expect((await box.prek('run -a', 1)).all).toContain('a hook cannot clean the store');
});

test('runs and cleanings at once all succeed', async () => {
  const repo = upstream([{ entry: 'hook.sh', language: 'script', always_run: true }], {
    'hook.sh': '#!/bin/sh\ncat "$0"\n',
  });
  const [one, other] = [0, 1].map(() => new Sandbox().config([from(repo)]).commit());
  const env = { PREK_HOME: one.env.PREK_HOME };
  const repeat = async (box, args, times) => {
    for (let i = 0; i < times; i++) await box.prek(args, 0, { env });
  };
  await Promise.all([
    repeat(one, 'run -a', 4),
    repeat(other, 'run -a', 4),
    repeat(one, 'cache clean', 6),
    repeat(other, 'cache clean', 6),
  ]);
});
