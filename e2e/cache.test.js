import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { seeded, times } from '../test/helpers/random.js';
import { builtin, once, Sandbox, shell, spy } from './helpers/sandbox.js';

const RESULTS = '../store/ts-v1/results';

/** Stat data are trusted only for files that git saw at least a whole second after their last write. */
async function settle(box) {
  await delay(2100);
  box.git('status', '--short');
  await delay(50);
}

function resultFiles(box) {
  const folder = box.path(RESULTS);
  return readdirSync(folder).map((name) => join(folder, name));
}

async function filesRead(box, args = 'run -a', options = {}) {
  const { stderr } = await box.prek(`${args} -vv`, 0, options);
  return [...stderr.matchAll(/reading (\d+) files/g)].reduce((sum, [, count]) => sum + Number(count), 0);
}

describe.concurrent('in-process hooks', () => {
  const clean = { 'a.txt': 'abc\n', 'b.txt': 'abd\n' };

  test('an unchanged file is not read again, unless the cache is off', async (context) => {
    const box = new Sandbox(context)
      .forcingShortcuts()
      .config([builtin('trailing-whitespace')])
      .write(clean)
      .commit();
    await settle(box);
    expect(await filesRead(box)).toBe(3);
    expect(await filesRead(box)).toBe(0);
    box.write({ 'a.txt': 'new\n' });
    expect(await filesRead(box)).toBe(1);
    expect(await filesRead(box, 'run -a --no-cache')).toBe(3);
    expect(await filesRead(box, 'run -a', { env: { PREK_NO_CACHE: '1' } })).toBe(3);
  });

  test('a large table is written again only for news that repays it', async (context) => {
    const files = Object.fromEntries(times(1500, (i) => [`${i}.txt`, 'abc\n']));
    const box = new Sandbox(context)
      .forcingShortcuts()
      .config([builtin('trailing-whitespace')])
      .write(files)
      .commit();
    await settle(box);
    await box.prek('run -a');
    await settle(box.write({ '1.txt': 'small\n' }).commit());
    expect([await filesRead(box), await filesRead(box)]).toEqual([1, 1]);
    await settle(box.write({ '2.txt': 'large\n'.repeat(10_000) }).commit());
    expect([await filesRead(box), await filesRead(box)]).toEqual([2, 0]);
  });

  test.for([
    ['an edit that keeps size and time', () => {}],
    ['assume-unchanged', (box) => box.git('update-index', '--assume-unchanged', 'a.txt')],
    ['skip-worktree', (box) => box.git('update-index', '--skip-worktree', 'a.txt')],
    ['core.trustctime=false', (box) => box.git('config', 'core.trustctime', 'false')],
    ['core.checkStat=minimal', (box) => box.git('config', 'core.checkStat', 'minimal')],
    ['a split index', (box) => box.git('update-index', '--split-index')],
    ['index version 4', (box) => box.git('update-index', '--index-version', '4')],
    [
      'a clean filter that hides the fault from git',
      (box) => box.write({ '.git/info/attributes': 'a.txt filter=f\n' }).git('config', 'filter.f.clean', 'tr " " c'),
    ],
  ])('a fault is caught despite %s', async ([, arrange], context) => {
    const box = new Sandbox(context)
      .forcingShortcuts()
      .config([builtin('trailing-whitespace')])
      .write(clean);
    utimesSync(box.path('a.txt'), 1e9, 1e9);
    arrange(box.commit());
    await settle(box);
    await box.prek('run -a');
    utimesSync(box.write({ 'a.txt': 'ab \n' }).path('a.txt'), 1e9, 1e9);
    await settle(box);
    await box.prek('run -a', 1);
    expect(box.read('a.txt')).toBe('ab\n');
  });

  test('a clone that checks the same blobs out with CRLF is judged on its own bytes', async (context) => {
    const box = new Sandbox(context).forcingShortcuts().config([builtin('mixed-line-ending', { args: ['--fix=lf'] })]);
    await box.write(clean).commit().prek('run -a');
    box.git('clone', '-q', '-c', 'core.autocrlf=true', '.', '../clone');
    await box.prek('run -a', 1, { cwd: '../clone' });
  });

  test('other arguments are another check', async (context) => {
    const box = new Sandbox(context).forcingShortcuts().write(clean);
    await settle(box.config([builtin('deny-pattern', { args: ['xyz'], files: 'txt' })]).commit());
    await box.prek('run -a');
    await box.config([builtin('deny-pattern', { args: ['abd'], files: 'txt' })]).prek('run -a', 1);
  });

  test('what an external hook writes mid-run is seen by the checks after it', async (context) => {
    const box = new Sandbox(context).forcingShortcuts().write(clean);
    const spoil = once('spoil', '[ -z "$SPOIL" ] || echo "x " >a.txt');
    await settle(box.config([builtin('trailing-whitespace'), spoil, builtin('trailing-whitespace')]).commit());
    await box.prek('run -a');
    await box.prek('run -a', 1, { env: { SPOIL: '1' } });
    expect(box.read('a.txt')).toBe('x\n');
  });

  test('a damaged or unusable cache is only a miss', async (context) => {
    const box = new Sandbox(context)
      .forcingShortcuts()
      .config([builtin('trailing-whitespace')])
      .write(clean)
      .commit();
    await settle(box);
    for (const damage of [(bytes) => bytes.subarray(0, 9), (bytes) => bytes.fill(255, 40, 60), () => '']) {
      await box.prek('run -a');
      for (const file of resultFiles(box)) writeFileSync(file, damage(readFileSync(file)));
      expect(await filesRead(box)).toBe(3);
    }
    rmSync(box.path(RESULTS), { recursive: true });
    writeFileSync(box.path(RESULTS), 'in the way');
    expect(await filesRead(box)).toBe(3);
  });

  test('the files unused for longest are dropped past the bound', async (context) => {
    const box = new Sandbox(context)
      .forcingShortcuts()
      .config([builtin('trailing-whitespace')])
      .commit();
    box.write(Object.fromEntries(times(4200, (i) => [`${RESULTS}/old-${i}`, ''])));
    await box.prek('run -a');
    expect(resultFiles(box)).toHaveLength(4096);
    expect(resultFiles(box).filter((file) => !file.includes('old-'))).not.toEqual([]);
  });
});

describe.concurrent('external hooks', () => {
  const files = { 'a.txt': 'a\n', 'b.txt': 'b\n' };
  const both = [':h a.txt', ':h b.txt'];

  test('only files that have not passed are given, in this clone or a fresh one', async (context) => {
    const box = new Sandbox(context)
      .config([spy('h', { cache: true })])
      .write(files)
      .commit();
    expect(await box.sees('run -a')).toEqual(both);
    expect((await box.prek('run -a')).stdout).toContain('(cached)Passed');
    expect(await box.write({ 'b.txt': 'new\n' }).sees('run -a')).toEqual([':h b.txt']);
    box.git('clone', '-q', '.', '../clone');
    expect(await box.sees('run -a', { cwd: '../clone' })).toEqual([]);
    expect(await box.sees('run -a --no-cache')).toEqual(both);
  });

  test.for([
    ['an input', (box) => box.write({ 'rules/one': '2' })],
    ['a new input', (box) => box.write({ 'rules/two': '' })],
    ['its script', (box) => box.write({ 'tool.sh': `${box.read('tool.sh')}# changed\n` })],
    ['its env', (box, hook) => box.config([{ ...hook, env: { A: '1' } }])],
    ['its entry', (box, hook) => box.config([{ ...hook, entry: 'sh -e tool.sh' }])],
  ])('a change to %s runs it again', async ([, change], context) => {
    const hook = spy('h', { entry: 'sh tool.sh', args: [], cache: true, cache_inputs: ['rules/*'] });
    const tool = 'for f; do echo ":h $f"; done >>$OUT/log\n';
    const box = new Sandbox(context).config([hook]).write({ ...files, 'tool.sh': tool, 'rules/one': '1' });
    expect(await box.commit().sees('run -a')).toEqual(both);
    expect(await box.sees('run -a')).toEqual([]);
    expect(await change(box, hook).sees('run -a')).toEqual(both);
  });

  test('without file names, it is skipped while all of its files are unchanged', async (context) => {
    const hook = shell('h', 'echo ran >>$OUT/log', { cache: true, pass_filenames: false, files: 'txt$' });
    const box = new Sandbox(context).config([hook]).write(files).commit();
    expect(await box.sees('run -a')).toEqual(['ran']);
    expect(await box.sees('run -a')).toEqual([]);
    box.git('rm', '-q', 'b.txt');
    expect(await box.sees('run -a')).toEqual(['ran']);
  });

  test.for([
    ['a file', { files: '^link', types: ['symlink'] }],
    ['a file that it finds itself', { files: '^link', types: ['symlink'], pass_filenames: false }],
    ['an input', { cache_inputs: ['link'] }],
  ])('a pass ends when the target of %s changes', async ([, keys], context) => {
    const box = new Sandbox(context).config([shell('h', 'echo ran >>$OUT/log', { cache: true, files: '^a', ...keys })]);
    symlinkSync('one', box.write({ a: '', one: '1', two: '2' }).path('link'));
    expect(await box.commit().sees('run -a')).toEqual(['ran']);
    expect(await box.sees('run -a')).toEqual([]);
    expect(await box.write({ one: '2' }).sees('run -a')).toEqual(['ran']);
    await box.sh('ln -sf two link');
    expect(await box.sees('run -a')).toEqual(['ran']);
  });

  test('a failure is never recorded', async (context) => {
    const box = new Sandbox(context).config([shell('h', 'exit 1', { cache: true })]).commit();
    await box.prek('run -a', 1);
    await box.prek('run -a', 1);
  });

  test('bytes that were swapped out while the hook ran have not passed', async (context) => {
    const swap = '[ -z "$SWAP" ] || echo good >"$1"; grep -q good "$1" && echo bad >"$1"';
    const box = new Sandbox(context).config([shell('h', swap, { cache: true, files: 'txt$' })]);
    await box
      .write({ 'a.txt': 'bad\n' })
      .commit()
      .prek('run -a', 0, { env: { SWAP: '1' } });
    await box.prek('run -a', 1);
  });
});

test('random edits give equal results with and without the cache', async (context) => {
  const { below, pick } = seeded('cache');
  const names = ['a.txt', 'b.json', 'c.yaml', 'sub/d.txt', 'sub/e.json'];
  const texts = ['{}\n', '[]\n', '{ \n', '[1]\n', '[1]\n', '{}', '{}\r\n', '"bad"\n'];
  const cached = new Sandbox(context).forcingShortcuts();
  cached.config([builtin('check-json'), builtin('end-of-file-fixer')], { folder: 'sub' });
  const grep = shell('grep', '! grep -H bad "$@"', { cache: true, files: 'txt$', require_serial: true });
  cached.config([...['trailing-whitespace', 'check-json', 'check-yaml'].map((id) => builtin(id)), grep]);
  cached.write(Object.fromEntries(names.map((name) => [name, '{}\n']))).commit();
  const plain = new Sandbox(context).forcingShortcuts();
  rmSync(plain.root, { recursive: true });
  cpSync(cached.root, plain.root, { recursive: true });

  const verdicts = new Set();
  for (let round = 0; round < 24; round++) {
    const [name, text, step] = [pick(names), pick(texts), below(6)];
    for (const box of [cached, plain]) {
      if (step < 4) utimesSync(box.write({ [name]: text }).path(name), 1e9, 1e9);
      if (step === 0) box.stage();
      if (step === 4) box.git('checkout', '-q', 'HEAD', '--', '.');
      if (step === 5) chmodSync(box.path(name), round % 2 ? 0o755 : 0o644);
    }
    if (round % 6 === 0) await settle(cached);
    const args = pick(['run -a', 'run -a', 'run']);
    const outcome = async (box, flags) => {
      const { exitCode, stdout } = await box.start(args + flags);
      return { exitCode, report: stdout.replace(/\.+(\(cached\))?/g, '.'), files: names.map((file) => box.read(file)) };
    };
    const [withCache, without] = await Promise.all([outcome(cached, ''), outcome(plain, ' --no-cache')]);
    expect(withCache, `round ${round}`).toEqual(without);
    verdicts.add(without.exitCode);
  }
  expect([...verdicts].sort()).toEqual([0, 1]);
});
