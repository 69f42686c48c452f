// A hook's findings, and the reports that are made from them. Each known tool's own are in `known-tools.test.js`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Errors } from 'typebox/value';
import { describe, expect, test } from 'vitest';
import { builtin, once, PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { runIn } from './helpers/sarif.js';
import { atTerminal } from './helpers/terminal.js';
import { SAMPLES } from './helpers/tool-samples.js';
import { has, provide, standIn } from './helpers/toolchains.js';
import { Watcher } from './helpers/watcher.js';

const json = JSON.stringify;
const ownFile = (path) => JSON.parse(readFileSync(join(PROJECT_ROOT, path), 'utf8'));
const printing = (text, more = {}, box = new Sandbox()) =>
  box
    .config([once('lint', 'cat "$OUT/said"; exit 1', more)])
    .write({ '../said': text, 'a.txt': 'one\ntwo\n' })
    .stage();
const eslintWith = (rules, hook = {}) =>
  provide(new Sandbox(), 'eslint')
    .config([{ repo: 'tools', hooks: [{ id: 'eslint', files: '^a', ...hook }] }])
    .write({ 'eslint.config.mjs': `export default [{ rules: ${json(rules)} }];\n` });

describe('other hooks', () => {
  test.for([
    ['a.txt:2: bad', { line: 2, message: 'bad', severity: 'error' }],
    ['./a.txt:2:3: warning: bad [my-rule]', { line: 2, column: 3, rule: 'my-rule', severity: 'warning' }],
    ['a.txt(2,3): error TS1: no\n  since', { line: 2, column: 3, message: 'error TS1: no\n  since' }],
    ['a.txt(2,3): error TS2322: no', { line: 2, column: 3, rule: 'TS2322', message: 'no' }],
    [
      'warning[E12]: bad\n --> a.txt:2:3\n  |\n2 | two\nnote: see\n --> a.txt:1:1',
      { line: 2, rule: 'E12', message: 'bad' },
    ],
    ['F401 [*] unused\n --> a.txt:2:3 \nhelp: remove', { line: 2, column: 3, rule: 'F401', message: 'unused' }],
    ['\x1b[1ma.txt\x1b[0m:2: \x1b[31mbad\x1b[0m\r\n', { line: 2, message: 'bad' }],
  ])('%j is one finding', async ([text, finding]) => {
    expect((await printing(text).hook('run', 1)).findings).toMatchObject([{ file: 'a.txt', ...finding }]);
  });

  test('a file counts from the top, however the hook of a project names it', async () => {
    const box = new Sandbox().config([]).write({ 'web/a.txt': '', 'b.txt': '' });
    box.config([once('lint', 'printf "%s:1: bad\\n" a.txt "$PWD/a.txt" ../b.txt none.txt; exit 1')], { folder: 'web' });
    const { findings } = await box.stage().hook('run', 1);
    expect(findings.map(({ file }) => file)).toEqual(['web/a.txt', 'web/a.txt', 'b.txt']);
  });

  test.for(['(?P<', '(?<'])('a regex with `%s` says how it writes', async (group) => {
    const findings = String.raw`^${group}severity>\w) ${group}rule>\w+) in ${group}file>\S+) at ${group}line>\d+)-${group}end_line>\d+): `;
    expect((await printing('W long in a.txt at 1-2: too long', { findings }).hook('run', 1)).findings).toEqual([
      { file: 'a.txt', line: 1, end_line: 2, rule: 'long', message: 'too long', severity: 'warning' },
    ]);
  });

  test.for([
    ['(?P<line>\\d+)', /does not say where the name of the file is/],
    ['(?P<file>.+):(?P<lines>.+)', /a finding has no `lines`/],
    ['(?P<file>', /invalid regex/],
    ['SARIF', /Write `sarif`/],
  ])('`findings: %s` is refused with its place', async ([findings, message]) => {
    const { stderr } = await printing('', { findings }).prek('run', 2);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/pre-commit-config\.yaml:\d+/);
  });

  test.runIf(has('ruff'))("`findings: sarif` reads a real tool's log, and people see no JSON", async () => {
    const hook = { id: 'lint', entry: 'ruff check --no-cache --output-format sarif', files: 'py$', findings: 'sarif' };
    const box = provide(new Sandbox(), 'ruff').config([{ repo: 'tools', hooks: [hook] }]);
    const { output, findings } = await box.write({ 'é b.py': 'import os\n' }).stage().hook('run', 1);
    expect(findings).toMatchObject([
      { file: 'é b.py', line: 1, column: 8, end_column: 10, message: expect.stringContaining('unused') },
    ]);
    expect(output).toMatch(/^é b\.py:1:8: error: `os` imported but unused.*\n {2}1 \| import os/);
    await box.commit().write({ 'é b.py': '\nimport os\n' }).stage().prek('run --only-new');
  });

  test.runIf(has('zizmor'))('a known tool that exits with 0 for SARIF still fails', async () => {
    const hook = { id: 'zizmor', args: ['--format=sarif'], findings: 'sarif' };
    const box = provide(new Sandbox(), 'zizmor').config([{ repo: 'tools', hooks: [hook] }]);
    const { findings } = await box.write({ '.github/workflows/a.yml': SAMPLES.zizmor.bad }).stage().hook('run', 1);
    expect(findings).toMatchObject([{ file: '.github/workflows/a.yml', line: 7 }]);
  });

  test('what is not SARIF after all is shown as it is', async () => {
    expect((await printing('{ "runs": oops }', { findings: 'sarif' }).hook('run', 1)).output).toBe('{ "runs": oops }');
  });
});

test('builtins give theirs, and a change is one', async () => {
  const hooks = [builtin('check-json'), builtin('deny-pattern', { args: ['TO[D]O'] }), builtin('trailing-whitespace')];
  const box = new Sandbox().config(hooks).write({ 'a:1.json': '{\n ]\n', 'b.txt': 'x \nTODO\n' });
  const report = JSON.parse((await box.stage().prek('run --output-format json', 1)).stdout);
  expect([...Errors(ownFile('schemas/report.json'), report)]).toEqual([]);
  expect(report.hooks.map(({ findings }) => findings)).toMatchObject([
    [{ file: 'a:1.json', line: 2, column: 2, rule: 'check-json' }],
    [{ file: 'b.txt', line: 2, message: 'TODO' }],
    [{ file: 'b.txt', message: 'modified by this hook' }],
  ]);
});

describe('a known tool', () => {
  test.runIf(has('eslint'))('passes with a warning, which every report has', async () => {
    const box = eslintWith({ 'no-debugger': 'warn' }).write({ 'a.js': '\n debugger;\n' }).stage();
    const { stdout } = await box.prek('run --output-format github --report sarif=../log.sarif');
    expect(stdout).toContain(
      "::warning file=a.js,line=2,col=2,endColumn=11,title=eslint::Unexpected 'debugger' statement. [no-debugger]",
    );
    const { tool, results } = runIn(box.read('../log.sarif'));
    expect(tool.driver.rules.map(({ id }) => id)).toEqual(['eslint', 'no-debugger']);
    expect(results).toMatchObject([{ ruleId: 'no-debugger', level: 'warning' }]);
    expect(results[0].locations[0].physicalLocation.region).toEqual({
      startLine: 2,
      startColumn: 2,
      endLine: 2,
      endColumn: 11,
    });
  });

  test.runIf(has('eslint'))('keeps the format that its `args` choose', async () => {
    const box = eslintWith({ 'no-debugger': 'error' }, { args: ['-f', 'stylish'] }).write({ 'a.js': 'debugger;\n' });
    expect((await box.stage().hook('run', 1)).output).toMatch(/^ {2}1:1 {2}error {2}Unexpected/m);
  });

  test.runIf(has('eslint'))('never shows its report, not even under `--live`', async () => {
    const box = eslintWith({ 'no-debugger': 'error' }).write({ 'a.js': 'debugger;\n' });
    const { stdout } = await box.stage().prek('run --live', 1);
    expect(stdout.match(/a\.js:1:1: error: Unexpected/g)).toHaveLength(1);
    expect(stdout).not.toContain('filePath');
  });

  // The stand-ins are versions that we cannot install.
  test.for([
    ['refuses the flag', 'echo "unrecognized arguments: --output=json" >&2; exit 2'],
    ['has another shape of report', `echo '{"path": "a.py"}'; exit 1`],
  ])('that %s is run without it', async ([, script]) => {
    const box = standIn(
      new Sandbox(),
      'mypy',
      `case $1 in --output=*) ${script};; esac; echo "a.py:1: error: bad  [misc]"; exit 1`,
    );
    box.config([{ repo: 'tools', hooks: [{ id: 'mypy' }] }]).write({ 'a.py': '' });
    expect(await box.stage().hook('run', 1)).toMatchObject({
      output: 'a.py:1: error: bad  [misc]',
      findings: [{ file: 'a.py', line: 1, rule: 'misc' }],
    });
  });
});

test('a fingerprint outlasts a move, and tells copies apart', async () => {
  const fingerprints = async (box) =>
    runIn((await box.prek('run --output-format sarif', 1)).stdout).results.map((one) => one.partialFingerprints);
  const [first] = await fingerprints(printing('a.txt:2: bad'));
  const moved = await fingerprints(
    printing('a.txt:1: bad\na.txt:3: bad').write({ 'a.txt': 'two\none\ntwo\n' }).stage(),
  );
  expect(moved[0]).toEqual(first);
  expect(moved[1]).not.toEqual(first);
});

test.for(['', ' --live'])(
  "no line of GitHub's log suits the matcher that actions/setup-node has for tsc%s",
  async (live) => {
    const { stdout } = await printing('a.txt(1,1): error TS2322: no').prek(`run --output-format github${live}`, 1);
    expect(stdout).toContain('a.txt(1,1): error TS2322: no');
    expect(stdout).not.toMatch(/^\S.*\(\d+,\d+\): error TS/m);
  },
);

test.runIf(has('script'))('a place is a link only on a terminal that has links', async () => {
  const box = printing('a.txt:2:1: bad');
  const shown = async (variables) => {
    const terminal = atTerminal(box, `${variables} node "$PREK" run`);
    await terminal.exitCode();
    return terminal.raw();
  };
  const link = `\x1b]8;;${pathToFileURL(box.path('a.txt'))}\x1b\\a.txt:2:1\x1b]8;;\x1b\\: bad`;
  expect(await shown('TERM=xterm-kitty')).toContain(link);
  expect(await shown('TERM=xterm')).not.toContain('\x1b]8');
  expect((await box.prek('run', 1, { env: { TERM: 'xterm-kitty' } })).stdout).not.toContain('\x1b]8');
});

test("the watcher's JSON fits its schema, and the example's task reads problems from it", async () => {
  const box = printing('a.txt:2:3: warning: say "b"', { read_only: true });
  const watcher = new Watcher(box, ['--output-format', 'json']);
  const lines = (await watcher.says(/"idle"\}\n/).finally(() => watcher.stop())).trimEnd().split('\n');
  const events = lines.map((line) => JSON.parse(line));
  expect(events.flatMap((event) => [...Errors(ownFile('schemas/watch.json'), event)])).toEqual([]);
  expect(events.map(({ type }) => type)).toEqual(['state', 'planned', 'verdict', 'problem', 'state']);
  expect(events[2]).toMatchObject({
    project: '.',
    id: 'lint',
    status: 'failed',
    findings: [{ file: 'a.txt', line: 2 }],
  });

  const { pattern, background } = ownFile('examples/vscode/tasks.json').tasks[0].problemMatcher;
  const groups = new RegExp(pattern.regexp).exec(lines[3]);
  const read = ['file', 'line', 'column', 'severity', 'message', 'code'].map((name) => groups[pattern[name]]);
  expect(read).toEqual(['a.txt', '2', '3', 'warning', "say 'b'", 'lint']);
  expect(lines[0]).toMatch(new RegExp(background.beginsPattern));
  expect(lines[4]).toMatch(new RegExp(background.endsPattern));
});
