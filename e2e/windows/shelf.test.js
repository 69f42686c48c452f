import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { builtin } from '../helpers/sandbox.js';
import { script, test, WindowsSandbox } from './harness.js';
import { holder, SHARING } from './holder.js';

const STAGED = '1 \n2\n3\n4\n5\n';
const MINE = `${STAGED}PRECIOUS\n`;
const fixed = (text) => text.replace(' ', '');
const fixer = builtin('trailing-whitespace', { files: 'txt$' });
const look = script('look', `fs.copyFileSync(files[0], out('seen'))`, { files: 'txt$' });
const kill = script('kill', 'setTimeout(() => process.kill(process.ppid), 100)', { files: 'txt$' });

function partlyStaged(hooks, name = 'a.txt') {
  return new WindowsSandbox()
    .config(hooks)
    .write({ [name]: STAGED, other: 'other\n' })
    .stage()
    .write({ [name]: MINE });
}

const shelvesOf = (box) =>
  ['journals', 'shelved'].flatMap((name) => readdirSync(box.path(`.git/prek/${name}`), { recursive: true }));

test('hooks see what is staged, and their fixes are merged with what is not', async () => {
  const box = partlyStaged([look, fixer]).write({ draft: 'draft\n' });
  box.git('add', '--intent-to-add', 'draft');
  rmSync(box.path('other'));
  await box.prek('run', 1);
  expect([box.read('../seen'), box.read('a.txt'), box.read('draft')]).toEqual([STAGED, fixed(MINE), 'draft\n']);
  expect([box.exists('other'), shelvesOf(box)]).toEqual([false, []]);
});

test('with core.autocrlf, the unstaged line endings come back as they were', async () => {
  const box = partlyStaged([look]).write({ 'a.txt': `${MINE}mixed\r\n` });
  box.git('config', 'core.autocrlf', 'true');
  await box.prek('run');
  expect([box.read('../seen'), box.read('a.txt')]).toEqual([STAGED.replaceAll('\n', '\r\n'), `${MINE}mixed\r\n`]);
});

test('the next command recovers what a killed run had shelved', async () => {
  const box = partlyStaged([kill]);
  await box.start('run');
  expect(box.read('a.txt')).toBe(STAGED);
  expect((await box.prek('list')).stderr).toContain('Recovered');
  expect([box.read('a.txt'), shelvesOf(box)]).toEqual([MINE, []]);
});

test.for(Object.keys(SHARING))('the restore waits for a program that holds the file and shares %s', async (shares) => {
  const box = partlyStaged([holder('a.txt', { shares })]);
  await box.prek('run');
  expect(box.read('a.txt')).toBe(MINE);
  rmSync(box.path('../held'));
  expect([(await box.prek('list')).stderr, shelvesOf(box)]).toEqual(['', []]);
});

test('a file that stays held is named, and comes back later', async () => {
  const box = partlyStaged([holder('a.txt', { shares: 'nothing', ms: 60_000 })]);
  expect((await box.prek('run', 2)).stderr).toMatch(/a\.txt: .*your version is/);
  rmSync(box.path('../held'));
  await box.prek('list');
  expect(box.read('a.txt')).toBe(MINE);
});

test('a file whose path is near the limit is shelved, checked and fixed', async () => {
  const box = new WindowsSandbox();
  const name = `${'d'.repeat(100)}/${'n'.repeat(145 - box.root.length)}.txt`;
  box.config([look, fixer]).write({ [name]: STAGED, '.gitattributes': '*.txt eol=crlf\n' });
  box.stage().write({ [name]: MINE.replaceAll('\n', '\r\n') });
  expect((await box.prek('run --check', 1)).stdout).toMatch(/^\+1\r?$/m);
  expect(box.read('../seen')).toBe(STAGED.replaceAll('\n', '\r\n'));
  await box.prek('run', 1);
  expect(box.read(name)).toBe(fixed(MINE).replaceAll('\n', '\r\n'));
});

test('--check prints the diff and changes nothing', async () => {
  const box = partlyStaged([fixer]).write({ 'clean.txt': 'clean \n' });
  box.git('add', 'clean.txt');
  chmodSync(box.write({ other: 'read-only\n' }).path('other'), 0o444);
  expect((await box.prek('run -a --check', 1)).stdout).toMatch(/^\+1$[\s\S]*^\+clean$/m);
  expect([box.read('a.txt'), box.read('clean.txt'), shelvesOf(box)]).toEqual([MINE, 'clean \n', []]);
});

test('a killed --check is undone, and later edits stay', async () => {
  const box = partlyStaged([fixer, kill]);
  await box.start('run -a --check');
  expect(box.read('a.txt')).toBe(fixed(MINE));
  await expect.poll(() => shelvesOf(box).join()).toContain('died');
  await box.write({ other: 'SINCE\n' }).prek('list');
  expect([box.read('a.txt'), box.read('other')]).toEqual([MINE, 'SINCE\n']);
});

test('--stage-fixes stages the fix and no unstaged line', async () => {
  const box = partlyStaged([fixer]);
  await box.prek('run --stage-fixes');
  expect([`${box.git('show', ':a.txt')}\n`, box.read('a.txt')]).toEqual([fixed(STAGED), fixed(MINE)]);
});
