// When fixers leave a file as it is: under `--check`, and if it is not text after all.
import { expect, test } from 'vitest';
import { builtin, Sandbox } from './helpers/sandbox.js';

const ORIGINALS = { repo: 'https://github.com/pre-commit/pre-commit-hooks', rev: 'v6.0.0' };
const SOURCES = [
  ['repo: builtin', { repo: 'builtin' }],
  ['pre-commit-hooks', ORIGINALS],
];
const FIXERS = [
  'fix-byte-order-marker',
  'trailing-whitespace',
  'end-of-file-fixer',
  'file-contents-sorter',
  'requirements-txt-fixer',
];
const UNTIDY = '\ufeffz \nb\na';

const fixers = (source, args) => ({ ...source, hooks: FIXERS.map((id) => ({ id, args, files: 'txt$' })) });

async function reports(box, exitCode) {
  return JSON.parse((await box.prek('run -a --output-format json', exitCode)).stdout).hooks;
}

test.each(SOURCES)(
  'with --check, the fixers of %s name what they would change, and write nothing',
  async (_, source) => {
    const box = new Sandbox()
      .config([fixers(source, ['--check'])])
      .write({ 'bad.txt': UNTIDY, 'good.txt': 'a\nb\n' })
      .commit();
    expect((await reports(box, 1)).map(({ id, status, output }) => [id, status, output])).toEqual(
      FIXERS.map((id) => [id, 'failed', 'bad.txt: would be fixed']),
    );
    expect(box.git('status', '--porcelain')).toBe('');
    await box.write({ 'bad.txt': 'a\n' }).prek('run -a');
  },
);

test('a check sees the fixes before it, and keeps none from the hooks after it', async () => {
  const checking = builtin('trailing-whitespace', { args: ['--check'] });
  const box = new Sandbox()
    .config([checking, builtin('trailing-whitespace'), checking])
    .write({ 'a.txt': 'a \n' })
    .commit();
  expect((await reports(box, 1)).map(({ output }) => output)).toEqual(['a.txt: would be fixed', 'Fixing a.txt', '']);
  expect(box.read('a.txt')).toBe('a\n');
});

test('a failed check is neither cached as a pass nor staged', async () => {
  const box = new Sandbox()
    .forcingShortcuts()
    .config([builtin('end-of-file-fixer', { args: ['--check'], stage_fixes: true })]);
  box.commit().write({ 'a.txt': 'a' }).stage();
  await box.prek('run', 1);
  await box.prek('run', 1);
  expect(box.git('status', '--porcelain')).toBe('A  a.txt');
  expect(box.read('a.txt')).toBe('a');
});

test('fixers pass over binary data that is named like text', async () => {
  const source = { repo: 'builtin' };
  const files = {
    'first.txt': `\0${UNTIDY}`,
    'near.txt': `${UNTIDY}\r\n${'x'.repeat(7900)}\0 \n\n`,
    'wide.txt': Buffer.from(UNTIDY, 'utf16le'),
    'unmarked.txt': Buffer.from('z \r\nb\na', 'utf16le'),
  };
  const endings = { ...source, hooks: [{ id: 'mixed-line-ending', args: ['--fix=crlf'], files: 'txt$' }] };
  const box = new Sandbox()
    .config([fixers(source, ['--check']), fixers(source, []), endings])
    .write(files)
    .commit();
  await box.prek('run -a');
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a NUL far into a text does not keep it from being fixed', async () => {
  const text = `${'x'.repeat(8000)}\0`;
  const box = new Sandbox()
    .config([builtin('trailing-whitespace')])
    .write({ 'a.txt': `${text} \n` })
    .commit();
  await box.prek('run -a', 1);
  expect(box.read('a.txt')).toBe(`${text}\n`);
});

test('in the place of the Python hooks they do as those do, whatever has passed as a builtin', async () => {
  const hooks = [{ id: 'trailing-whitespace' }, { id: 'pretty-format-json', args: ['--autofix'] }];
  const wide = Buffer.from('a \nb \n', 'utf16le');
  const box = new Sandbox().forcingShortcuts().config([{ repo: 'builtin', hooks }]);
  box.write({ 'a.txt': 'text \0 \n', 'wide.txt': wide, 'a.json': '[\n  0.12345678901234567890123\n]\n' }).commit();
  await box.prek('run -a');
  await box
    .config([
      { repo: 'builtin', hooks },
      { ...ORIGINALS, hooks },
    ])
    .prek('run -a', 1);
  expect([box.read('a.txt'), box.read('a.json')]).toEqual(['text \0\n', '[\n  0.12345678901234568\n]\n']);
  expect(box.read('wide.txt', null)).toEqual(wide);
});
