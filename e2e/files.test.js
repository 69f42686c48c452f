import { chmodSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { builtin, PREK, Sandbox, shell, spy } from './helpers/sandbox.js';

test('each way of choosing files', async () => {
  const box = new Sandbox()
    .config([spy('s')])
    .write({ 'a.txt': 'a', 'd/b.txt': 'b', 'gone.txt': 'g' })
    .commit();
  box.write({ 'd/c.txt': 'c' }).commit().write({ 'new.txt': 'n' }).git('rm', '-q', 'gone.txt');
  box.stage().write({ 'loose.txt': '' });
  const files = async (args, options) => (await box.sees(args, options)).map((line) => line.slice(3));
  expect(await files('run')).toEqual(['new.txt']);
  expect(await files('--all-files')).toEqual(['a.txt', 'd/b.txt', 'd/c.txt', 'new.txt']);
  expect(await files('run --files ../loose.txt b.txt b.txt nowhere.txt', { cwd: 'd' })).toEqual([
    'd/b.txt',
    'loose.txt',
  ]);
  expect(await files('run --glob b.* --files ../a.txt', { cwd: 'd' })).toEqual(['a.txt', 'd/b.txt']);
  expect(await files('run -d d')).toEqual(['d/b.txt', 'd/c.txt']);
  expect(await files('run --last-commit')).toEqual(['d/c.txt']);
  expect(await files('run --source HEAD~1 --origin HEAD')).toEqual(['d/c.txt']);
  expect((await box.prek('run --from-ref=--output=x', 2)).stderr).toContain('does not know the revision');
  expect((await box.prek('run -a --last-commit', 2)).stderr).toContain('cannot be used with');
});

test('types follow the disk, not the index', async () => {
  const box = new Sandbox().config([
    spy('exe', { files: '', types: ['executable', 'python'] }),
    spy('link', { types: ['symlink'] }),
    spy('file'),
  ]);
  box.write({ tool: '#!/usr/bin/env python3\n', 'a.txt': '', 'b.txt': '' }).commit();
  chmodSync(box.path('tool'), 0o755);
  rmSync(box.path('a.txt'));
  rmSync(box.path('b.txt'));
  symlinkSync('tool', box.path('b.txt'));
  expect(await box.sees('run -a')).toEqual([':exe tool', ':link b.txt']);
  box.git('config', 'core.fileMode', 'false');
  expect(await box.sees('run -a')).toEqual([':exe tool', ':link b.txt']);
});

test('any file name reaches processes and builtins', async () => {
  const box = new Sandbox().config([
    shell('cat', 'cat "$@" >>$OUT/log', { files: '(?s)^[^.]' }),
    builtin('trailing-whitespace', { exclude: 'yaml' }),
  ]);
  const names = ['sp ace', 'two\nlines', 'ends\n', '--help', '$(touch pwned)', 'q"uo\'te', '[x]*', 'é'].map((name) =>
    Buffer.from(name),
  );
  names.push(Buffer.from('caf\xe9 %s\\n\n', 'latin1'));
  for (const name of names) writeFileSync(Buffer.concat([Buffer.from(`${box.root}/`), name]), 'inside \n');
  const { stdout } = await box.commit().start('run -a', { encoding: 'latin1' });
  expect(box.takeLog()).toEqual(names.map(() => 'inside '));
  expect(stdout).toContain('Fixing caf\xe9 %s');
  expect(box.git('diff', '--numstat').split('\n')).toHaveLength(names.length);
  expect(box.exists('pwned')).toBe(false);
});

test('a project folder and a --files name that are not UTF-8', async () => {
  const box = new Sandbox().config([shell('cat', 'cat "$@" >>$OUT/log', { files: 'txt$' })]);
  const { exitCode, all } = await box.sh(
    `d=$(printf 'd\\377'); mkdir "$d"; cp .pre-commit-config.yaml "$d"; echo inside >"$d/$d.txt"; node "${PREK}" run --files "$d/$d.txt"`,
  );
  expect(exitCode, all).toBe(0);
  expect(box.takeLog()).toEqual(['inside', 'inside']);
});

test('more names than one command line holds', async () => {
  const folder = times(5, () => 'd'.repeat(200)).join('/');
  const box = new Sandbox().config([shell('count', 'echo $# >>$OUT/log', { files: 'txt$', require_serial: true })]);
  await box
    .write(Object.fromEntries(times(2300, (i) => [`${folder}/${i}.txt`, ''])))
    .commit()
    .prek('run -a');
  const counts = box.takeLog().map(Number);
  expect(counts.length).toBeGreaterThan(1);
  expect(counts.reduce((a, b) => a + b)).toBe(2300);
});

test('a repository with no commit', async () => {
  expect(
    await new Sandbox()
      .config([spy('s')])
      .write({ 'a.txt': '' })
      .stage()
      .sees('run'),
  ).toEqual([':s a.txt']);
});

test('a sparse, partial clone whose remote is gone', async () => {
  const origin = new Sandbox().config([spy('s'), builtin('trailing-whitespace'), builtin('check-added-large-files')]);
  origin.write({ 'in/a.txt': 'a\n', 'out/b.txt': 'b\n' }).commit().git('mv', 'out/b.txt', 'out/c.txt');
  origin.write({ 'in/a.txt': 'A\n', 'out/c.txt': 'c\n' }).commit().git('config', 'uploadpack.allowFilter', 'true');
  const box = new Sandbox();
  await box.sh(
    `cd ..; rm -rf repo; git clone -q --sparse --filter=blob:none file://${origin.root} repo; git -C repo sparse-checkout set in`,
  );
  rmSync(origin.root, { recursive: true });
  for (const args of ['run -a', 'run --glob **/*.txt']) {
    expect((await box.prek(args)).stderr).toContain('Not checked: 1 tracked file');
    expect(box.takeLog()).toEqual([':s in/a.txt']);
  }
  expect((await box.prek('run --last-commit', 2)).stderr).toContain('could not fetch');
  expect((await box.prek('run --last-commit --no-stash')).stderr).toContain('not on the disk: `out/c.txt`');
  expect(box.takeLog()).toEqual([':s in/a.txt']);
});
