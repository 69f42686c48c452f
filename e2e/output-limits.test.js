import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, once, Sandbox, shell } from './helpers/sandbox.js';

const MIB = 2 ** 20;
const CUT = /\(prek left out \d+ bytes of output here\)/;
const BIG = { maxBuffer: 400 * MIB };
const files = (count, content = '') => Object.fromEntries(times(count, (i) => [`${i}.txt`, content]));
const noise = (mib, line = 'some text') => `yes '${line}' | head -c ${mib * MIB}`;
const hooksOf = ({ stdout }) => JSON.parse(stdout).hooks;

describe.each([
  ['pipes', []],
  ['a pseudo-terminal', ['--color', 'always']],
  ['files', [], (box) => box.write({ '../bin/mkfifo': '#!/bin/sh\nexit 1\n' }, 0o755)],
])('through %s', (_, flags, prepare) => {
  test('a run keeps a bounded part of the output, with its ends and the small failures after it', async () => {
    const box = new Sandbox().config([
      shell('loud', `echo first; ${noise(18)}; echo; echo last of $1; exit 1`, { files: 'txt$', pass_filenames: 1 }),
      once('small', 'seq 5000; exit 1'),
    ]);
    box.write(files(4)).commit();
    prepare?.(box);
    const env = { PATH: `${box.path('../bin')}:${box.env.PATH}` };
    const [loud, small] = hooksOf(
      await box.prek(['run', '-a', '--output-format', 'json', ...flags], 1, { ...BIG, env }),
    );
    expect(loud.output.length).toBeGreaterThan(31 * MIB);
    expect(loud.output.length).toBeLessThan(33 * MIB);
    expect(loud.output.match(/^first$|^last of .*|^\(prek left out/gm)).toEqual(
      times(4, (i) => ['first', '(prek left out', `last of ${i}.txt`]).flat(),
    );
    expect(small.output).toBe(times(5000, (i) => i + 1).join('\n'));
  });
});

test('hooks that pass leave the room to one that fails', async () => {
  const box = new Sandbox().config([...times(3, (i) => once(`loud${i}`, noise(16))), once('a', `${noise(1)}; exit 1`)]);
  const { stdout } = await box.commit().prek('run -a', 1);
  expect(stdout.length).toBeGreaterThan(MIB);
  expect(stdout).not.toMatch(CUT);
});

test('a finding in the part that is left out still fails a tool that exits with 0', async () => {
  const script = `#!/bin/sh\n${noise(17)}\necho '"ruleId": "a"'\n${noise(1)}\n`;
  const box = new Sandbox().config([{ repo: 'tools', hooks: [{ id: 'zizmor' }] }]);
  box.write({ 'node_modules/.bin/zizmor': script }, 0o755).write({ '.gitignore': 'node_modules', 'action.yml': '' });
  const [hook] = hooksOf(await box.commit().prek('run -a --check --output-format json', 1, BIG));
  expect(hook.output.includes('ruleId')).toBe(false);
  expect(hook).toMatchObject({ status: 'failed', exit_code: 1 });
});

test("a builtin's output is cut in the same way", async () => {
  const box = new Sandbox().config([builtin('deny-pattern', { args: ['x'], files: 'txt$' })]);
  box.write(files(20, `${'x'.repeat(1000)}\n`.repeat(1000))).commit();
  const [{ output }] = hooksOf(await box.prek('run -a --output-format json', 1, BIG));
  expect(output.length).toBeLessThan(17 * MIB);
  expect(CUT.test(output)).toBe(true);
});

test.each([
  ['short lines', 'yes'],
  ['markup on one line', "tr '\\0' '<' </dev/zero"],
  ['bytes that are not UTF-8', "tr '\\0' '\\377' </dev/zero"],
  ['control characters', 'yes "$(printf \'\\033[2K\\r\\001\')"'],
])('every report is made from %s within a small heap', async (_, source) => {
  const box = new Sandbox().config([once('loud', `${source} | head -c ${17 * MIB}; exit 1`)]).commit();
  const formats = ['text', 'json', 'junit', 'github', 'sarif'];
  const args = ['run', '-a', '-qq', ...formats.flatMap((format) => ['--report', `${format}=../report.${format}`])];
  await box.prek(args, 1, { env: { NODE_OPTIONS: '--max-old-space-size=200' } });
  for (const format of formats.slice(0, -1)) expect(CUT.test(box.read(`../report.${format}`)), format).toBe(true);
});
