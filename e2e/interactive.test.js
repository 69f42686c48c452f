import { describe, expect, test } from 'vitest';
import { builtin, once, PREK, Sandbox, shell } from './helpers/sandbox.js';
import { atTerminal } from './helpers/terminal.js';

const interactive = { interactive: true, stages: ['pre-commit'] };
const ASK = '[ -t 0 -a -t 1 -a -t 2 ]; printf "Sure? "; read answer; echo "$answer" >>$OUT/log; [ "$answer" = y ]';
const ask = (more) => once('ask', ASK, { ...interactive, ...more });

test.for([
  [builtin('check-json', { interactive: true }), /takes no `interactive`/],
  [builtin('check-json', { stdin: true }), /takes no `stdin`/],
  [once('a', '', { language: 'fail', interactive: true }), /starts no program/],
  [once('a', '', { stdin: true, stages: ['pre-commit'] }), /no input in any of its stages/],
  [once('a', '', { stdin: true, interactive: true }), /cannot have both/],
])('a key that cannot be honoured is refused: %j', async ([hook, message]) => {
  const box = new Sandbox().config([hook]).commit();
  const { stderr } = await box.prek('run -a', 2);
  expect((await box.prek('validate-config .pre-commit-config.yaml', 1)).stderr).toBe(stderr);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/\.yaml:\d+/);
});

describe.runIf(process.platform === 'linux')('an interactive hook', () => {
  test('fails without a terminal, and says why', async () => {
    const box = new Sandbox().config([ask()]).commit();
    const { exitCode, stdout } = await box.sh(`setsid -w node "${PREK}" run -a`);
    expect([exitCode, box.takeLog()]).toEqual([1, []]);
    expect(stdout).toMatch(/no terminal.*SKIP=ask/s);
  });

  test('is answered under `git commit`, and never cached', async () => {
    const box = new Sandbox().config([ask({ cache: true })]).commit();
    await box.prek('install');
    for (const [answer, code] of [
      ['y', 0],
      ['n', 1],
    ]) {
      const terminal = atTerminal(box, 'git commit --allow-empty -m x');
      await terminal.shows('Sure? ');
      terminal.type(`${answer}\n`);
      expect([await terminal.exitCode(), box.takeLog()]).toEqual([code, [answer]]);
    }
  });

  test('runs while no other hook does, and nothing is drawn meanwhile', async () => {
    const logged = (id, more) =>
      once(id, `echo "<${id}" >>$OUT/log; printf "<${id}"; sleep 0.3; echo "${id}>"; echo "${id}>" >>$OUT/log`, more);
    const box = new Sandbox()
      .config([])
      .config(
        [
          logged('i', { ...interactive, priority: 0 }),
          logged('j', { ...interactive, priority: 0 }),
          logged('a', { priority: 0 }),
        ],
        { folder: 'api' },
      )
      .config([logged('b'), logged('c')], { folder: 'aaa' })
      .config([logged('k', interactive)], { folder: 'web' })
      .commit();
    const terminal = atTerminal(box, 'PREK_CONCURRENT_HOOKS=8 node "$PREK" run -a');
    expect(await terminal.exitCode()).toBe(0);
    let running = 0;
    for (const line of box.takeLog()) {
      running += line.startsWith('<') ? 1 : -1;
      if (/[ijk]/.test(line)) expect(running).toBe(line.startsWith('<') ? 1 : 0);
    }
    for (const id of 'ijk') expect(terminal.raw()).toContain(`<${id}${id}>`);
  });

  test.for([
    ['Ctrl-C', '', '\x03'],
    ['a crash', 'read line; kill -9 $$;', '\n'],
  ])('leaves the modes and the unstaged work as they were after %s', async ([, ending, keys]) => {
    const box = new Sandbox().config([once('ask', `stty -echo -icanon; echo Ready; ${ending} sleep 60`, interactive)]);
    box.write({ a: 'staged' }).commit().write({ a: 'mine' });
    await box.prek('install');
    // `cat` lasts as long as the run, which may outlive git.
    const commit = "git commit --allow-empty -m x 2>&1 </dev/null | (trap '' INT; cat)";
    const terminal = atTerminal(box, `trap : INT; stty -g >>$OUT/log; ${commit}; stty -g >>$OUT/log`);
    await terminal.shows('Ready');
    expect(box.read('a')).toBe('staged');
    terminal.type(keys);
    await terminal.exitCode();
    const [before, after] = box.takeLog();
    expect([after, box.read('a')]).toEqual([before, 'mine']);
  });

  test('asks once when fixes are staged, about the fixed content', async () => {
    const look = once('look', 'git show :a.txt >>$OUT/log', interactive);
    const fix = shell('fix', 'echo fixed >$1', { files: 'txt$' });
    const box = new Sandbox().config([fix, look], { stage_fixes: true }).commit().write({ 'a.txt': 'raw\n' }).stage();
    expect([await atTerminal(box, 'node "$PREK" run').exitCode(), box.takeLog()]).toEqual([0, ['fixed']]);

    box.config([look, fix], { stage_fixes: true }).write({ 'a.txt': 'raw\n' }).stage();
    expect([await atTerminal(box, 'node "$PREK" run').exitCode(), box.takeLog()]).toEqual([0, ['raw', 'fixed']]);
  });
});
