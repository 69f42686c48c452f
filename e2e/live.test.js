import { describe, expect, test } from 'vitest';
import { awaitFile, once, Sandbox, shell } from './helpers/sandbox.js';
import { atTerminal } from './helpers/terminal.js';

const resume = (box, name = 'go') => box.write({ [`../${name}`]: '' });

/** Lets the hook go on only once `text` has arrived. */
async function outputAfter(box, running, text) {
  let seen = '';
  running.all.on('data', (chunk) => {
    seen += chunk;
  });
  await expect.poll(() => seen, { timeout: 30_000, interval: 10 }).toContain(text);
  resume(box);
  return (await running).all;
}

test.for(['never', 'always'])('half a line arrives before the hook ends, and once, with --color %s', async (color) => {
  const box = new Sandbox().config([once('a', `printf 'caf\\303'; ${awaitFile('go')}; printf '\\251!'; false`)]);
  const output = await outputAfter(box, box.commit().start(`run -a --live --color ${color}`), 'caf');
  expect(output).toMatch(/^café!\na.*Failed/);
  expect(output.match(/caf/g)).toHaveLength(1);
});

test('output is followed where there are no pipes', async () => {
  const box = new Sandbox().config([once('a', `echo one; ${awaitFile('go')}; echo two`)]).commit();
  box.write({ '../bin/mkfifo': '#!/bin/sh\nexit 1\n' }, 0o755);
  const running = box.start('run -a --live', { env: { PATH: `${box.out}/bin:${box.env.PATH}` } });
  expect(await outputAfter(box, running, 'one')).toMatch(/^one\ntwo\na\.+Passed$/);
});

test('lines of hooks that run together are whole, and marked', async () => {
  const a = once('a', `${awaitFile('b')}; printf 'first '; touch $OUT/a; ${awaitFile('go')}; echo half`);
  const b = once('b', `touch $OUT/b; ${awaitFile('a')}; printf '10%%\\r99%%\\rdone\\r\\n'; ${awaitFile('go')}`);
  const box = new Sandbox().config([]).config([a], { folder: 'api' }).config([b], { folder: 'web' }).commit();
  const output = await outputAfter(box, box.start('run -a --live'), 'done');
  expect(output.match(/^\[.*/gm)).toEqual(['[web:b] done', '[api:a] first half']);
});

test('batches do not break into each other, and a child that lingers is not waited for', async () => {
  const box = new Sandbox()
    .config([
      shell('each', 'for f; do printf "%s " $f; sleep 0.01; done; echo end', { files: 'txt$' }),
      once('daemon', `(${awaitFile('go')}; echo late) & echo started`),
    ])
    .write(Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.txt`, ''])))
    .commit();
  const { stdout } = await box.prek('run -a --live');
  resume(box);
  expect(stdout.match(/^\[.*/gm).sort()).toEqual([
    '[daemon] started',
    '[each] a.txt b.txt c.txt d.txt end',
    '[each] e.txt f.txt g.txt h.txt end',
  ]);
});

test('what was not streamed is still reported', async () => {
  const box = new Sandbox()
    .config([
      { ...once('gone', ''), entry: 'no-such-program' },
      once('killed', 'kill -9 $$'),
      once('logged', 'echo secret; false', { log_file: '../hook.log' }),
    ])
    .commit();
  const { stdout } = await box.prek('run -a --live', 1);
  for (const text of [/no-such-program/g, /killed by SIGKILL/g]) expect(stdout.match(text)).toHaveLength(1);
  expect([stdout.includes('secret'), box.read('../hook.log')]).toEqual([false, 'secret\n']);
});

test('machine formats stay clean, and reports keep the output', async () => {
  const box = new Sandbox().config([once('a', "echo '::error::x'; printf '#'; echo '#[error]y'; false")]).commit();
  const json = await box.prek('run -a --live --output-format json --report text=../text', 1);
  expect([JSON.parse(json.stdout).hooks[0].output, json.stderr]).toEqual(Array(2).fill('::error::x\n##[error]y'));
  expect(box.read('../text')).toContain('::error::x');
  const { all } = await box.prek('run -a --live --output-format github', 1);
  expect(all.split('\n').filter((line) => /error::x|error]y/.test(line))).toEqual([
    ' [a] ::error::x',
    ' [a] ## [error]y',
  ]);
});

test('PREK_LIVE reaches a commit, and gives way to -q and --no-live', async () => {
  const box = new Sandbox().config([once('a', 'echo said', { stages: ['pre-commit'] })]).commit();
  await box.prek('install');
  const env = { PREK_LIVE: '1' };
  expect((await box.sh('git commit -q --allow-empty -m x', { env })).all).toMatch(/^said\na\.+Passed/);
  for (const flag of ['-q', '--no-live']) expect((await box.prek(`run ${flag}`, 0, { env })).all).not.toContain('said');
});

describe.runIf(process.platform === 'linux')('on a terminal', () => {
  test('a progress bar is drawn over, and colour ends with each line', async () => {
    const bar = once('bar', `printf '10%%\\r'; ${awaitFile('go')}; echo 99%`);
    const box = new Sandbox().config([bar, once('red', "printf '\\033[31mone\\ntwo\\n'")]).commit();
    const terminal = atTerminal(box, 'node "$PREK" run -a --live');
    await terminal.shows('[bar] 10%');
    resume(box);
    expect(await terminal.exitCode()).toBe(0);
    expect(terminal.raw()).toContain('\r\x1b[K\x1b[36m[bar]\x1b[39m 99%');
    for (const word of ['one', 'two']) expect(terminal.raw()).toContain(`[red]\x1b[39m \x1b[31m${word}\x1b[0m\r\n`);
    expect(terminal.raw()).not.toContain('prek-end');
  });
});
