import { describe, expect, test } from 'vitest';
import { once, PREK, Sandbox } from './helpers/sandbox.js';
import { has, provide } from './helpers/toolchains.js';
import { from } from './helpers/upstream.js';

const AWKWARD = 'odd $(touch pwned) id';

function workspace(context) {
  const box = new Sandbox(context).write({ '../bin/prek': `#!/bin/sh\nexec node "${PREK}" "$@"\n` }, 0o755);
  box.env.PATH = `${box.path('../bin')}:${box.env.PATH}`;
  box.config([
    once('spell', 'echo ran >>$OUT/log', { groups: ['quick'] }),
    once(AWKWARD, ''),
    from('/nowhere', [{ id: 'far' }]),
  ]);
  return box.config([once('lint', '')], { folder: 'web' }).write({ 'broken/prek.toml': '[', 'notes.txt': '' });
}

const CASES = [
  ['doc', 'doctor'],
  ['autohooks plugins rem', 'autohooks|plugins|remove'],
  ['run --all', 'run|--all-files'],
  ['run sp', 'run|spell'],
  ['run fa', 'run|far'],
  ['run web/', 'run|web/'],
  ['run web:l', 'run|web:lint'],
  ['run od', `run|${AWKWARD}`],
  ['-C web list li', '-C|web|list|lint'],
  ['run --skip=sp', 'run|--skip=spell'],
  ['run --group q', 'run|--group|quick'],
  ['install -t pre-pu', 'install|-t|pre-push'],
  ['run --files a not', 'run|--files|a|notes.txt'],
  ['validate-config not', 'validate-config|notes.txt'],
];

// Each defines `prek` as a function that logs its arguments, which shows what the key made of the line.
const LOGGING = 'prek() { local IFS="|"; echo "$*" >>$OUT/log; }; touch $OUT/ready';
const SHELLS = {
  bash: ['bash --rcfile $OUT/rc -i', `eval "$(COMPLETE=bash prek)"; ${LOGGING}`],
  zsh: [
    'ZDOTDIR=$OUT zsh -d -i',
    `autoload -U compinit; compinit -u; eval "$(prek util generate-shell-completion zsh)"; ${LOGGING}`,
  ],
  fish: [
    'fish -i -C "source $OUT/rc"',
    'prek util generate-shell-completion fish | source; function prek; string join -- "|" $argv >>$OUT/log; end; touch $OUT/ready',
  ],
};

describe.runIf(process.platform === 'linux')('the tab key on a terminal', () => {
  for (const [shell, [command, rc]] of Object.entries(SHELLS)) {
    test.runIf(has(shell))(`completes commands, flags, projects, hooks and files in ${shell}`, async () => {
      const box = workspace().write({
        '../rc': rc,
        '../.zshrc': rc,
        '../home/.local/share/fish/generated_completions/x': '',
      });
      const session = box.sh(`script -qec '${command}' /dev/null`, { env: { TERM: 'xterm' }, timeout: 100_000 });
      await box.reached('ready');
      for (const [typed, completed] of CASES) {
        session.stdin.write(`prek ${typed}\t\r`);
        await expect.poll(() => box.exists('../log') && box.read('../log')).toMatch(/\n$/);
        expect(box.takeLog(), typed).toEqual([completed]);
      }
      session.stdin.write('exit\r');
      await session;
      expect([box.exists('pwned'), box.exists('../store/v1/repos')]).toEqual([false, false]);
    });
  }
});

test.runIf(process.platform === 'linux' && has('nu'))('the tab key completes the same in nushell', async () => {
  const box = provide(workspace(), 'nu');
  const { stdout: script } = await box.prek('util generate-shell-completion nushell');
  expect((await box.prek([], 0, { env: { COMPLETE: 'nushell' } })).stdout).toBe(script);
  // A definition would replace the script's own, so the program does the logging.
  const program = `#!/bin/sh\n[ -z "$COMPLETE" ] || exec node "${PREK}" "$@"\nIFS='|'; echo "$*" >>$OUT/log; echo LOGGED\n`;
  box.write({
    '../bin/prek': program,
    '../prek.nu': script,
    '../rc.nu': 'source prek.nu; $env.PROMPT_COMMAND = "READY"',
  });
  const session = box.sh(`script -qec 'stty rows 50 cols 200; nu --config $OUT/rc.nu' /dev/null`, {
    env: { TERM: 'xterm' },
    timeout: 100_000,
  });
  let screen = '';
  // Its line editor asks the terminal where the cursor is, and waits for the answer.
  session.stdout.on('data', (bytes) => {
    screen += bytes;
    for (const _ of String(bytes).split('\x1b[6n').slice(1)) session.stdin.write('\x1b[1;1R');
  });
  const lines = [
    ...CASES.map(([typed, completed]) => [`${typed}\t`, completed]),
    ['run "odd $\t', `run|${AWKWARD}`],
    // The script must not change how a command's arguments are read.
    ['--help -h *.txt "a b"', '--help|-h|notes.txt|a b'],
  ];
  await expect.poll(() => screen).toContain('READY');
  for (const [typed, completed] of lines) {
    screen = '';
    session.stdin.write(`prek ${typed}\r`);
    await expect.poll(() => screen).toMatch(/LOGGED.*READY/s);
    expect(box.takeLog(), typed).toEqual([completed]);
  }
  session.stdin.write('exit\r');
  await session;
  expect(box.exists('pwned')).toBe(false);
});

test('a shell without completion is refused, and no hook runs', async () => {
  const box = workspace();
  expect((await box.prek([], 2, { env: { COMPLETE: 'elvish' } })).stderr).toContain('`bash`, `zsh`, `fish`');
  expect(box.takeLog()).toEqual([]);
});

test('outside a repository there are commands, and no error', async () => {
  const { all } = await workspace().prek('-- prek ini', 0, { cwd: '../home', env: { COMPLETE: 'fish' } });
  expect(all.split(/\t.*\n?/)).toEqual(['init', 'init-templatedir', 'init-template-dir', '']);
});

test('the folders of `each` are completed as projects', async () => {
  const box = new Sandbox()
    .config([once('lint', '', { each: 'marker' })])
    .write({ 'libs/a/marker': '', 'libs/b/marker': '' });
  const { stdout } = await box.prek('-- prek run li', 0, { env: { COMPLETE: 'fish' } });
  const words = stdout.split('\n').map((line) => line.split('\t')[0]);
  expect(words.sort()).toEqual(['libs/a/', 'libs/a:lint', 'libs/b/', 'libs/b:lint', 'lint']);
});
