// `replace-pattern` and `normalize-indentation` in whole runs.
import { expect, test } from 'vitest';
import { builtin, CONFIG, Sandbox } from './helpers/sandbox.js';

const replacing = (args, more) => builtin('replace-pattern', { files: 'txt$', args, ...more });
const RUNAWAY = ['^(a+)+$', 'b'];

test('a check names each line, or the first change of a whole text, and writes nothing', async () => {
  const text = 'new\r\nold old\r\nnew\r\nold';
  const box = new Sandbox().write({ 'a.txt': text });
  const check = (...args) =>
    box
      .config([replacing(['--check', ...args])])
      .commit()
      .hook('run -a', 1);
  expect((await check('old|new', 'new')).output).toBe(
    'a.txt:2: matching text would be replaced\na.txt:4: matching text would be replaced',
  );
  expect((await check('-m', 'old|new', 'new')).output).toBe('a.txt:2: matching text would be replaced');
  box.config([builtin('normalize-indentation', { args: ['--check', '--indent=tabs', '--tab-size=1'] })]).commit();
  expect((await box.hook('run -a', 1)).output).toBe(`${CONFIG}: would be fixed`);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a long report is cut, and the fix is not', async () => {
  const box = new Sandbox()
    .config([replacing(['--check', 'a', 'b']), replacing(['a', 'b'])])
    .write({ 'a.txt': 'a\n'.repeat(1500) });
  const lines = (await box.commit().hook('run -a', 1)).output.split('\n');
  expect(lines.slice(999)).toEqual([
    'a.txt:1000: matching text would be replaced',
    'a.txt: and more lines after these 1000',
  ]);
  expect(box.read('a.txt')).toBe('b\n'.repeat(1500));
});

test.each(['off', 'forced'])("each hook of a chain sees the last one's text, with shortcuts %s", async (shortcuts) => {
  const env = { PREK_SHORTCUTS: shortcuts };
  const hooks = [
    replacing(['^> ', '\t']),
    builtin('normalize-indentation'),
    replacing(['^ {4}(\\w+)', '$1 ']),
    builtin('trailing-whitespace'),
  ];
  const box = new Sandbox().config(hooks).write({ 'a.txt': '> a\r\n', 'b.txt': 'b\n' }).commit();
  await box.prek('run -a', 1, { env });
  expect(box.read('a.txt')).toBe('a\r\n');
  await box.commit().prek('run -a', 0, { env });
  await box
    .config([replacing(['b', 'b'])])
    .commit()
    .prek('run -a', 0, { env });
  // A pass belongs to the replacement as well as the pattern.
  await box
    .config([replacing(['b', 'c'])])
    .commit()
    .prek('run -a', 1, { env });
  expect(box.read('b.txt')).toBe('c\n');
});

test('with stage_fixes the fix is committed, and unstaged work stays', async () => {
  const box = new Sandbox().config([replacing(['colour', 'color'], { stage_fixes: true })]).commit();
  await box.prek('install');
  box.write({ 'a.txt': 'colour\n1\n2\n3\n' }).stage().write({ 'a.txt': 'colour\n1\n2\n3\nmy colour\n' });
  box.git('commit', '-m', 'add');
  expect([box.git('show', 'HEAD:a.txt'), box.read('a.txt')]).toEqual(['color\n1\n2\n3', 'color\n1\n2\n3\nmy colour\n']);
});

test('neither touches the commit message by default', async () => {
  const box = new Sandbox().config([
    builtin('replace-pattern', { args: ['fi[x]', 'mend'] }),
    builtin('normalize-indentation'),
  ]);
  await box.commit().prek('install -t commit-msg');
  box.git('commit', '--allow-empty', '-m', 'fix\n\n\tcode');
  expect(box.git('log', '-1', '--format=%B')).toBe('fix\n\n\tcode\n');
});

test('a replacement that runs out of time writes nothing, and one that does not fixes', async () => {
  const box = new Sandbox().config([replacing(RUNAWAY, { timeout: 0.5 })]);
  box.write({ 'a.txt': 'aa\n', 'b.txt': `aa\n${'a'.repeat(80)}!\n` }).commit();
  expect((await box.prek('run -a', 1)).stdout).toContain('timed out');
  expect(box.git('status', '--porcelain')).toBe('');
  box
    .config([replacing(RUNAWAY, { timeout: 600 })])
    .write({ 'b.txt': 'c\n' })
    .commit();
  expect(await box.hook('run -a', 1)).toMatchObject({ output: 'Fixing a.txt' });
  expect(box.read('a.txt')).toBe('b\n');
});

test('a file too large for memory is fixed as well', async () => {
  const lines = (start) => `${start}${'x'.repeat(1000)}\n`.repeat(9000);
  const box = new Sandbox().config([replacing(['^>', '\t']), builtin('normalize-indentation')]).commit();
  await box.write({ 'a.txt': lines('>') }).prek('run --files a.txt', 1);
  expect(box.read('a.txt') === lines('    ')).toBe(true);
});

test('an unknown group is an error in the config, before any hook runs', async () => {
  const box = new Sandbox()
    .config([builtin('trailing-whitespace'), replacing(['(a)', '$2'])])
    .write({ 'a.txt': 'a \n' });
  const { stderr } = await box.commit().prek('run -a', 2);
  expect(stderr).toContain('no group for `$2`');
  expect(stderr).toContain(`${CONFIG}:`);
  expect(box.read('a.txt')).toBe('a \n');
});
