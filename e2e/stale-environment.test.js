import { expect, test } from 'vitest';
import { SHIM_OF_FORMAT_1 } from './helpers/released-shim.js';
import { once, PREK, Sandbox } from './helpers/sandbox.js';

async function commitWith(script, env, prepare = (box) => box.prek('install')) {
  const box = new Sandbox().config([once('h', `${script} >>$OUT/log`)]).stage();
  await prepare(box);
  const { exitCode, all } = await box.sh('git commit -m x', { env });
  expect(exitCode, all).toBe(0);
  return { box, all, log: box.takeLog() };
}

const SHOW_OPTIONS = `node -p '"[" + (process.env.NODE_OPTIONS ?? "") + "]"'`;

test.each(['--require /gone/bootloader.js', '--import /gone/loader.mjs', '--no-such-option'])(
  'NODE_OPTIONS=%s is dropped, with a warning',
  async (NODE_OPTIONS) => {
    const { all, log } = await commitWith(SHOW_OPTIONS, { NODE_OPTIONS });
    expect([all, log]).toEqual([expect.stringContaining('ignoring NODE_OPTIONS'), ['[]']]);
  },
);

test('a valid NODE_OPTIONS reaches hooks', async () => {
  const { all, log } = await commitWith(SHOW_OPTIONS, { NODE_OPTIONS: '--max-old-space-size=999' });
  expect([all.includes('warning'), log]).toEqual([false, ['[--max-old-space-size=999]']]);
});

test('a TMPDIR that is gone stops neither the run nor its hooks', async () => {
  const { log } = await commitWith('f=$(mktemp) && rm "$f" && echo made', { TMPDIR: '/gone/tmp' });
  expect(log).toEqual(['made']);
});

test('a TMPDIR in which no folder can be made does not stop the run', async () => {
  expect((await commitWith('echo ran', { TMPDIR: '/dev/null' })).log).toEqual(['ran']);
});

test('the shim of commit 2d4842c still runs, satisfies `doctor`, and is rewritten by `install`', async () => {
  const { box, log } = await commitWith('echo ran', {}, (fresh) =>
    fresh.write({ '.git/hooks/pre-commit': SHIM_OF_FORMAT_1 }, 0o755),
  );
  expect(log).toEqual(['ran']);
  for (const args of ['doctor', 'install', 'doctor']) await box.prek(args);
  expect(box.read('.git/hooks/pre-commit')).toContain('NODE_OPTIONS');
  expect(box.exists('.git/hooks/pre-commit.legacy')).toBe(false);
});

test.each([
  ['--version', 0, /^prek 0/],
  ['--help', 0, /Usage/i],
  ['run', 2, /^error: the current folder no longer exists\n.*hint: [^\n]*$/s],
])('in a folder that is gone, `prek %s` exits with %i', async (args, code, output) => {
  const { exitCode, all } = await new Sandbox().sh(`mkdir gone; cd gone; rmdir ../gone; node "${PREK}" ${args}`);
  expect([exitCode, all]).toEqual([code, expect.stringMatching(output)]);
});
