import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { awaitFile, isRunning, once, PREK, Sandbox, shell } from './helpers/sandbox.js';

function onTerminal(box, columns, script) {
  const env = { TERM: 'xterm', SHELL: '/bin/sh', PREK, SCRIPT: `stty cols ${columns}; ${script}` };
  return box.sh('script -qec "$SCRIPT" /dev/null', { env });
}

async function screenOf(box, columns, args) {
  const { stdout } = await onTerminal(box, columns, `node "$PREK" --no-progress ${args}`);
  return stripVTControlCharacters(stdout).replaceAll('\r', '');
}

describe.runIf(process.platform === 'linux')('on a terminal', () => {
  const idle = shell('idle', 'true', { files: 'rs$' });

  test('what has no files folds into one line, unless -v is given', async () => {
    const box = new Sandbox().config([idle, once('busy', 'true'), once('left', 'true')]);
    for (const folder of ['api', 'web']) box.config([idle], { folder });
    box.commit();
    expect(await screenOf(box, 80, '-a --skip left')).toBe(`✓ <workspace>
  busy...................................................................Passed
  left..................................................................Skipped
2 projects and 1 hook................................(no files to check)Skipped`);
    expect((await screenOf(box, 80, '-av')).match(/idle\.+\(no files to check\)/g)).toHaveLength(3);
    expect(await screenOf(box, 80, '-a --hide-status skipped')).not.toContain('Skipped');
  });

  test('lines fit 40 columns, and the wrapped command still runs', async () => {
    const long = { name: 'a name that is far too long for such a screen', description: 'It says much. '.repeat(5) };
    const together = [once('x', 'echo more >>f', { priority: 9 }), once('y', 'false', { priority: 9 })];
    const box = new Sandbox()
      .config([once('bad', 'false', long), idle])
      .config([once('good', 'true')], { folder: 'a/folder/that/is/far/too/deep/for/such/a/screen' })
      .config(together, { folder: 'services/billing' })
      .write({ 'services/billing/f': '' })
      .commit();
    const screen = await screenOf(box, 40, '-av');
    expect(screen.split('\n').filter((line) => line.length > 40)).toEqual([]);
    expect(screen).toContain('  a name that is… such a screen...Failed');
    const again = await box.sh(screen.split('again:\n')[1]);
    expect(again.stdout.match(/hook id: \w+/g)).toEqual(['hook id: y', 'hook id: bad']);
  });

  test('progress has a count and a time, and leaves the line alone once git is interrupted', async () => {
    // Like a hook that is slow to clean up, it keeps the run alive after git has gone.
    const slow = `trap '' INT TERM; echo $PPID >$OUT/pid; ${awaitFile('prompted')}`;
    const box = new Sandbox().config([once('quick', 'true'), once('slow', slow)]).stage();
    await box.prek('install');
    const session = `trap : INT; git commit -m x; printf PROMPT; sleep 0.3; : >$OUT/prompted; ${awaitFile('over')}`;
    const running = onTerminal(box, 80, session);
    let seen = '';
    running.stdout.on('data', (chunk) => {
      seen += Buffer.from(chunk);
    });
    await expect.poll(() => seen, { timeout: 30_000 }).toMatch(/1\/2 slow \d+s/);
    running.stdin.write('\x03');
    await box.reached('prompted');
    await expect.poll(() => isRunning(box.read('../pid')), { timeout: 30_000 }).toBe(false);
    box.write({ '../over': '' });
    expect((await running).stdout.split('PROMPT')[1]).not.toMatch(/\x1b\[\d*[GK]/);
  });
});
