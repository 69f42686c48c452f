import { expect, test } from 'vitest';
import { awaitFile, once, PREK, Sandbox, shell } from './helpers/sandbox.js';

function mixedWorkspace() {
  const bad = once('bad', 'printf "\\nwhy\\n\\n\\033[31mred\\033[0m\\033[2K\\nold\\rnew\\n"; exit 3', {
    alias: 'b',
    description: 'Is bad.\nVery.',
  });
  return new Sandbox()
    .config([once('日本語', 'true'), shell('idle', 'true', { files: 'rs$' }), bad, once('left', 'true')])
    .config([once('x', 'echo more >>f', { priority: 0 }), once('y', 'echo said; false', { priority: 0 })], {
      folder: 'api',
    })
    .write({ 'api/f': '' })
    .commit();
}

test("the report has prek's layout", async () => {
  const { stdout, stderr } = await mixedWorkspace().prek('run -a --skip left', 1);
  expect(stderr).toMatch(/api:x +its group modified files\n.*api:y +exit code 1\n.*\.:bad +exit code 3/);
  expect(stdout).toBe(`× api
  Files were modified by following hooks.................................Failed
    ┌ x..................................................................Passed
    └ y..................................................................Failed
    │ - hook id: y
    │ - exit code: 1
    │
    │ said
× <workspace>
  日本語.................................................................Passed
  idle...............................................(no files to check)Skipped
  bad....................................................................Failed
  - hook id: bad
  - hook alias: b
  - description: Is bad
  - exit code: 3

    why

    red
    new
  left..................................................................Skipped`);
});

test('-q, -qq and --hide-status', async () => {
  const box = mixedWorkspace();
  const statuses = async (args, env) => [
    ...new Set((await box.prek(`run -a ${args}`, 1, { env })).stdout.match(/(Passed|Failed|Skipped)$/gm)),
  ];
  expect(await statuses('-q')).toEqual(['Failed']);
  expect(await statuses('--no-progress', { PREK_QUIET: '2' })).toEqual([]);
  expect(await statuses('--hide-status passed,failed')).toEqual(['Skipped']);
});

test.runIf(process.platform === 'linux')(
  'on a terminal, a spinner names the hook and the hook keeps its colours',
  async () => {
    const box = new Sandbox().config([
      once('slow-one', `${awaitFile('seen')}; echo needle | grep --color=auto needle; false`),
    ]);
    const running = box.sh(`script -qec 'stty cols 80; node "${PREK}" run -a' /dev/null`, { env: { TERM: 'xterm' } });
    running.stdout.on(
      'data',
      (chunk) => /[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏].* slow-one/.test(Buffer.from(chunk)) && box.write({ '../seen': '' }),
    );
    const { stdout, exitCode } = await running;
    expect(exitCode).toBe(1);
    expect(stdout).toContain('\x1b[01;31mneedle');
  },
);

test('the command line explains its own mistakes', async () => {
  const box = new Sandbox();
  expect((await box.prek('--version')).stdout).toMatch(/^prek 0\.6\.1 \(prek-ts \d+\.\d+\.\d+\)$/);
  expect((await box.prek('--help')).stdout).toContain('validate-config');
  expect((await box.prek('help run')).stdout).toContain('--all-files');
  expect((await box.prek('run --al-files', 2)).stderr).toContain('Did you mean `--all-files`?');
  expect((await box.prek('util identfy', 2)).stderr).toContain('Did you mean `prek util identify`?');
  expect((await box.prek('run --skip', 2)).stderr).toContain('needs a value');
  expect((await box.prek('run --stage never', 2)).stderr).toContain('`pre-push`');
  expect((await box.prek('-C nowhere run', 2)).stderr).toContain('cannot change to `nowhere`');
});

test('validate-config checks every file and shows the line', async () => {
  const box = new Sandbox().write({ 'a.yaml': 'repos: []\nexlude: x\n', 'b.toml': 'repos = 1\n' });
  expect((await box.prek('validate-config a.yaml b.toml', 1)).stderr).toBe(`warning: ignored the unknown key \`exlude\`
 --> a.yaml:2:1
2 | exlude: x
  | ^
hint: Did you mean \`exclude\`?
error: \`repos\` must be a list
 --> b.toml:1:9
1 | repos = 1
  |         ^
hint: Start each item with \`[[repos]]\`.`);
});
