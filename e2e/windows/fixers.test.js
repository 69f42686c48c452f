import { linkSync, readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { builtin } from '../helpers/sandbox.js';
import { test, WindowsSandbox } from './harness.js';
import { holder, SHARING } from './holder.js';

const FIXES = {
  'trailing-whitespace': ['a  \r\nb\t\n', 'a\r\nb\n'],
  'end-of-file-fixer': ['a\n\n\n', 'a\n'],
  'mixed-line-ending': ['a\r\nb\r\nc\n', 'a\r\nb\r\nc\r\n'],
  'fix-byte-order-marker': ['\ufeffa\n', 'a\n'],
  'file-contents-sorter': ['b\na\n', 'a\nb\n'],
  'requirements-txt-fixer': ['b==1\na==2\n', 'a==2\nb==1\n'],
  'sort-simple-yaml': ['b: 1\n\na: 2\n', 'a: 2\n\nb: 1\n'],
  'pretty-format-json': ['{"a":1}', '{\n  "a": 1\n}\n', ['--autofix']],
};

test.for(['off', 'forced'])('every fixer fixes its file, with shortcuts %s', async (PREK_SHORTCUTS) => {
  const fixes = Object.entries(FIXES);
  const box = new WindowsSandbox().config(
    fixes.map(([id, [, , args]]) => builtin(id, { files: `^${id}$`, types: ['file'], args })),
  );
  box.write(Object.fromEntries(fixes.map(([id, [before]]) => [id, before]))).stage();
  const { all } = await box.prek('run -a', 1, { env: { PREK_SHORTCUTS } });
  for (const [id, [, after]] of fixes) expect(box.read(id), all).toBe(after);
  expect(readdirSync(box.root).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  await box.prek('run -a', 0, { env: { PREK_SHORTCUTS } });
});

test('a file too large for memory, and one with a hard link, are fixed', async () => {
  const line = 'x'.repeat(1023);
  const box = new WindowsSandbox().config([builtin('trailing-whitespace'), builtin('end-of-file-fixer')]);
  box.write({ large: `${line} \n`.repeat(9000).concat('\n'), linked: 'a \n' });
  linkSync(box.path('linked'), box.path('../link'));
  await box.prek('run --files large linked', 1);
  expect([box.read('large') === `${line}\n`.repeat(9000), box.read('../link')]).toEqual([true, 'a\n']);
});

function heldWhileFixed(options) {
  const hooks = [holder('a.txt', options), builtin('trailing-whitespace', { files: 'txt$' })];
  return new WindowsSandbox().config(hooks).write({ 'a.txt': 'a \n' }).stage();
}

test.for(Object.keys(SHARING))('a fixer waits for a program that holds the file and shares %s', async (shares) => {
  const box = heldWhileFixed({ shares });
  const { all } = await box.prek('run', 1);
  expect(box.read('a.txt'), all).toBe('a\n');
});

test('a fixer writes into a file that stays open', async () => {
  const box = heldWhileFixed({ ms: 60_000 });
  const { all } = await box.prek('run', 1);
  expect(box.read('a.txt'), all).toBe('a\n');
});

test('what the holder saves while a fixer waits is not overwritten', async () => {
  const box = heldWhileFixed({ ms: 2500, saves: 'PRECIOUS\n' });
  const { all } = await box.prek('run', 1);
  expect(box.read('a.txt'), all).toBe('PRECIOUS\n');
});
