// The keys, flags and variables of prek 0.6 that lead into features of our own.
import { describe, expect, test } from 'vitest';
import { branchOff } from './helpers/branch.js';
import { builtin, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { from, upstream } from './helpers/upstream.js';

describe('stage_fixed', () => {
  const installed = async (hooks, settings) => {
    const box = new Sandbox().config(hooks, settings).commit();
    await box.prek('install');
    return box;
  };
  const upper = (id, end, more) => shell(id, 'sed -i s/x/X/ "$@"', { files: `${end}$`, stage_fixed: true, ...more });

  test('stages in a commit, keeps what was unstaged out, and stages nothing by hand', async () => {
    const box = await installed([builtin('trailing-whitespace', { stage_fixed: true })]);
    const lines = (first, last) => `${first}\n2\n3\n4\n5\n6\n7\n8\n${last}\n`;
    box.write({ 'a.txt': lines('1 ', '9') }).stage();
    await box.prek('run', 1);
    expect(box.git('show', ':a.txt')).toMatch(/^1 \n/);
    box.write({ 'a.txt': lines('1 ', 'mine') }).git('commit', '-m', 'x');
    expect([`${box.git('show', 'HEAD:a.txt')}\n`, box.read('a.txt')]).toEqual([lines('1', '9'), lines('1', 'mine')]);
  });

  test('hooks that run together each stage their own files', async () => {
    const box = await installed([upper('a', 'txt', { priority: 0 }), upper('b', 'md', { priority: 0 })]);
    box.write({ 'a.txt': 'x\n', 'b.md': 'x\n' }).stage().git('commit', '-m', 'x');
    expect(box.git('show', 'HEAD:a.txt', 'HEAD:b.md')).toBe('X\nX');
  });

  test.each([
    ['a file that the hook does not take', [shell('a', 'sed -i s/x/X/ b.md', { files: 'txt$', stage_fixed: true })]],
    ['a fix that a later hook rejects', [upper('a', 'txt'), shell('check', '! grep X "$@"', { files: 'txt$' })]],
    ['`false` in a project that stages', [upper('a', 'txt', { stage_fixed: false })], { stage_fixes: true }],
  ])('stages nothing for %s', async (_, hooks, settings) => {
    const box = await installed(hooks, settings);
    box.write({ 'a.txt': 'x\n', 'b.md': 'x\n' }).stage();
    expect((await box.sh('git commit -m x')).exitCode).toBe(1);
    expect(box.git('show', ':a.txt', ':b.md')).toBe('x\nx');
  });

  test("a hook repository's manifest cannot set it", async () => {
    const box = await installed([from(upstream([upper('h', 'txt')]))]);
    expect((await box.write({ 'a.txt': 'x\n' }).stage().sh('git commit -m x')).exitCode).toBe(1);
  });
});

describe('include_deleted', () => {
  const seeing = (id, more) => spy(id, { include_deleted: true, ...more });

  test("gives deleted paths and a rename's old one, in a commit, a range and a branch", async () => {
    const box = new Sandbox().config([seeing('s', { exclude: '^skip' }), spy('plain')]);
    branchOff(box.write({ 'a.txt': 'a\n', 'old.txt': 'old\n', 'skip.txt': '', 'c.md': '' }).commit());
    await box.sh('git rm -q a.txt skip.txt c.md; git mv old.txt new.txt');
    const expected = [':plain new.txt', ':s a.txt', ':s new.txt', ':s old.txt'];
    expect(await box.sees('run')).toEqual(expected);
    expect(await box.sees('run -a')).toEqual([':plain new.txt', ':s new.txt']);
    expect(await box.sees('run --files a.txt')).toEqual([]);
    expect(await box.commit().sees('run --last-commit')).toEqual(expected);
    expect(await box.sees('run --changed --base main')).toEqual(expected);
  });

  test('tags come from the name and the mode alone', async () => {
    const filters = {
      text: { types: ['text'] },
      program: { types: ['executable'] },
      shell: { types: ['shell'] },
      rest: { exclude_types: ['text'] },
    };
    const box = new Sandbox().config(
      Object.entries(filters).map(([id, more]) => seeing(id, { files: '^[ar]', ...more })),
    );
    box.write({ 'a.txt': 'a\n' }).write({ run: '#!/bin/sh\n' }, 0o755).commit().git('rm', '-q', 'a.txt', 'run');
    expect(await box.sees('run')).toEqual([':program run', ':rest run', ':text a.txt']);
  });

  test('has no effect while a merge is resolved', async () => {
    const box = new Sandbox()
      .config([seeing('s')])
      .write({ 'a.txt': '' })
      .commit();
    await box.sh(
      'git checkout -qb side; git rm -q a.txt; git commit -qm x; git checkout -q main; git merge -q --no-ff --no-commit side',
    );
    expect(await box.sees('run')).toEqual([]);
  });

  test('a cached hook is asked about each deletion, and a manifest may set the key', async () => {
    const box = new Sandbox().config([from(upstream([seeing('h')]), [{ id: 'h', cache: true }])]);
    box.write({ 'a.txt': '', 'b.txt': '' }).commit();
    await box.sees('run -a');
    box.git('rm', '-q', 'a.txt');
    expect(await box.sees('run')).toEqual([':h a.txt']);
    box.git('rm', '-q', 'b.txt');
    expect(await box.sees('run')).toEqual([':h a.txt', ':h b.txt']);
  });

  test('a hook that forbids files can forbid deleting them, and a fixer brings none back', async () => {
    const box = new Sandbox().config([
      builtin('end-of-file-fixer', { include_deleted: true }),
      { id: 'keep', name: 'keep', language: 'fail', entry: 'keep these', files: 'txt$', include_deleted: true },
    ]);
    box.write({ 'a.txt': 'a' }).commit().git('rm', '-q', 'a.txt');
    expect((await box.prek('run', 1)).all).toMatch(/keep these\s+a.txt/);
    expect(box.exists('a.txt')).toBe(false);
  });
});

describe('hide_status', () => {
  const hooks = (prefix) => [
    once(`${prefix}-good`, 'true'),
    once(`${prefix}-bad`, 'echo oops; false'),
    spy(`${prefix}-idle`),
  ];
  const shown = ({ all }) => [...new Set(all.match(/(top|api)-\w+/g))].join(' ');

  test('the flag beats the project, which beats the user, and each project has its own', async () => {
    const box = new Sandbox()
      .config(hooks('top'))
      .config(hooks('api'), { folder: 'api', hide_status: ['failed'] })
      .commit();
    const run = async (flags = '') => shown(await box.prek(`run -a ${flags}`.trim(), 1));
    expect(await run()).toBe('api-good api-idle top-good top-bad top-idle');
    box.write({ '../home/.config/prek/prek.toml': 'hide_status = ["passed", "skipped"]\n' });
    expect(await run()).toBe('api-good api-idle top-bad');
    expect(await run('--hide-status skipped')).toBe('api-good api-bad top-good top-bad');
    expect(await run('--no-hide-status')).toBe('api-good api-bad api-idle top-good top-bad top-idle');
    expect(JSON.parse((await box.prek('run -a --output-format json', 1)).stdout).hooks).toHaveLength(6);

    await box.prek('install');
    expect(shown(await box.sh('git commit --allow-empty -m x'))).toBe('api-good api-idle top-bad');
    box.config(hooks('top'), { hide_status: [] });
    expect(await run()).toBe('api-good api-idle top-good top-bad top-idle');
  });

  test('a wrong value is refused at its place', async () => {
    const box = new Sandbox().config(hooks('top')).commit();
    box.write({ '../home/.config/prek/prek.toml': 'hide_status = ["pased"]\n' });
    expect((await box.prek('run -a', 2)).all).toMatch(/prek.toml:1:16[\s\S]*`passed`/);
  });
});

describe('--files0-from', () => {
  const NAMES = ['a b.txt', '*.txt', 'two\nlines.txt', '-x.txt'];
  const lists = shell('s', 'for f; do printf "%s\\0" "$f"; done >>$OUT/given', { files: 'txt$' });

  test('takes literal paths from a file or standard input, counted from the folder of --cd', async () => {
    const box = new Sandbox().config([lists]).write({ 'sub/other.txt': '', 'sub/extra.txt': '' }).commit();
    box.write({ ...Object.fromEntries(NAMES.map((name) => [`sub/${name}`, ''])), 'sub/list': NAMES.join('\0') });
    const given = async (args, options) => {
      await box.write({ '../given': '' }).prek(args, 0, options);
      return box.read('../given').split('\0').slice(0, -1).sort();
    };
    const expected = NAMES.map((name) => `sub/${name}`).sort();
    expect(await given('run -C sub --files0-from list')).toEqual(expected);
    expect(await given('run -C sub --files0-from - --files extra.txt', { input: `${NAMES.join('\0')}\0` })).toEqual(
      [...expected, 'sub/extra.txt'].sort(),
    );
  });

  test('an empty list means no files, not the staged ones', async () => {
    const box = new Sandbox()
      .config([spy('s'), once('always', 'echo always >>$OUT/log')])
      .write({ 'a.txt': '' })
      .stage();
    expect(await box.sees('run --files0-from -', { input: '' })).toEqual(['always']);
  });

  test('an empty entry, a missing list and --all-files are errors', async () => {
    const box = new Sandbox().config([spy('s')]).commit();
    expect((await box.prek('run --files0-from -', 2, { input: 'a\0\0b' })).all).toContain('entry 2');
    expect((await box.prek('run --files0-from nowhere', 2)).all).toContain('`nowhere`');
    expect((await box.prek('run -a --files0-from -', 2, { input: '' })).all).toContain('cannot be used with');
  });
});

describe('PREK_HOOK_STAGE', () => {
  const tells = (id, more) => once(id, 'echo ${PREK_HOOK_STAGE-none} >>$OUT/log', more);

  test("is the run's stage, and absent in a run by group", async () => {
    const box = new Sandbox()
      .config([tells('any', { groups: ['g'] }), tells('by-hand', { stages: ['manual'] })])
      .commit();
    const env = { PREK_HOOK_STAGE: 'outer' };
    const told = [];
    for (const args of ['', ' by-hand', ' --stage push', ' --group g', ' --group g --stage pre-push'])
      told.push(...(await box.sees(`run -a${args}`, { env })));
    expect(told).toEqual(['pre-commit', 'manual', 'pre-push', 'none', 'pre-push']);
    await box.prek('install -t commit-msg -t post-commit');
    box.git('commit', '--allow-empty', '-m', 'x');
    expect(box.takeLog()).toEqual(['commit-msg', 'post-commit']);
  });

  test.each([true, 'tree'])(
    'with `cache: %s`, a pass at one stage does not serve a hook that reads it at another',
    async (cache) => {
      const box = new Sandbox().config([shell('s', 'test $PREK_HOOK_STAGE = pre-commit', { cache })]).commit();
      await box.prek('run -a');
      expect((await box.hook('run -a', 0)).status).toBe('cached');
      await box.prek('run -a --stage pre-push', 1);
    },
  );
});

test('an empty diff is explained', async () => {
  const box = new Sandbox()
    .config([builtin('trailing-whitespace')])
    .commit()
    .write({ 'untracked.txt': 'a \n' });
  const { all } = await box.prek('run --files untracked.txt --show-diff-on-failure', 1);
  expect(all).toContain('there is no diff to show');
  expect(all).not.toContain('All changes made by hooks');
});
