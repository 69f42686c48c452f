import { describe, expect, test } from 'vitest';
import { fixer, NINE, partlyStaged } from './helpers/partly-staged.js';
import { builtin, once, Sandbox, shell } from './helpers/sandbox.js';
import { standIn } from './helpers/toolchains.js';

describe('staging fixes', () => {
  test.each([
    [{ stage_fixes: true }, {}],
    [{}, { 'x-stage_fixes': true }],
  ])('a partly staged file stays so (%j %j)', async (top, own) => {
    const box = partlyStaged([fixer(own)], top);
    expect((await box.prek('run')).stdout).toContain('fixed and staged: a.txt');
    expect([box.git('show', ':a.txt'), box.read('a.txt')]).toEqual([
      NINE.replace('2', 'good').trim(),
      NINE.replace('2', 'good').replace('8', 'PRECIOUS'),
    ]);
  });

  test.each([
    ['the fixer never settles', [once('grow', 'echo x >>a.txt')]],
    ['it fails again', [once('fix', 'echo fixed >a.txt; false')]],
    ['it changes a file that is not in the commit', [once('wide', 'echo fixed >other')]],
    ['another hook fails', [fixer(), once('no', 'false')]],
  ])('the run fails if %s', async (_, hooks) => {
    const box = partlyStaged(hooks);
    await box.prek('run --stage-fixes', 1);
    expect(box.git('diff', '--cached', '--name-only')).toBe('a.txt');
  });

  test('a fix outside the cone is refused, and a sparse index stays sound', async () => {
    const box = new Sandbox().config([fixer()]).write({ 'web/a.txt': 'old\n', 'web/b.txt': 'b\n', 'z.txt': 'old\n' });
    box.commit().write({ 'web/a.txt': 'bad\n', 'z.txt': 'bad\n' }).stage();
    box.git('sparse-checkout', 'set', '--sparse-index', 'api');
    expect((await box.prek('run --stage-fixes', 1)).stderr).toContain('`web/a.txt` lies outside your sparse checkout');
    box.git('commit', '-qm', 'as staged');
    box.git('fsck');
    expect(box.git('show', 'HEAD:web/a.txt', 'HEAD:web/b.txt', 'HEAD:z.txt')).toBe('bad\nb\nbad');
  });

  test('a bad limit is reported once, though the hooks run twice', async () => {
    const { all } = await partlyStaged([fixer()]).prek('run --stage-fixes', 0, { env: { PREK_CONCURRENT_HOOKS: 'x' } });
    expect(all.match(/must be a whole number/g)).toHaveLength(1);
  });

  test('with --no-stash, unstaged work never reaches the index', async () => {
    const box = partlyStaged([fixer()]);
    await box.prek('run --stage-fixes --no-stash', 1);
    expect(box.git('show', ':a.txt')).not.toContain('PRECIOUS');
  });

  test.each(['-a', 'b.txt'])('git commit %s takes the fix and leaves a clean index', async (how) => {
    const box = new Sandbox()
      .config([builtin('trailing-whitespace'), fixer()], { stage_fixes: true, fail_fast: true })
      .write({ 'b.txt': '' })
      .commit();
    await box.prek('install');
    box.write({ 'b.txt': 'bad \n' }).git('commit', '-qm', 'x', how);
    expect([box.git('show', 'HEAD:b.txt'), box.git('status', '--short')]).toEqual(['good', '']);
  });
});

describe('staging fixes is all or nothing', () => {
  const staged = (box) => box.git('show', ':a.txt');
  const mine = NINE.replace('2', 'bad').replace('8', 'PRECIOUS');

  test.each([
    ['an earlier hook objects to the fix', [once('deny', '! grep good a.txt'), fixer()], 'do not all pass'],
    ['a hook objects to it in the index', [once('deny', '! git grep --cached good a.txt'), fixer()], 'do not all pass'],
    ['a broken formatter empties the file', [once('fmt', ': >a.txt')], 'emptied `a.txt`'],
    ['a hook removes the file', [once('rm', 'rm -f a.txt')], 'removed `a.txt`'],
    ['one of the fixes cannot be staged', [fixer(), once('wide', 'echo fixed >other')], '`other` cannot be'],
    ['an editor saves', [once('save', `printf '${mine}' >a.txt`)], 'had left unstaged'],
    [
      'an editor saves, and a formatter goes over that',
      [once('save', `printf '${mine}' | sed 's/.*/ "&";/' >a.txt`)],
      'had left unstaged',
    ],
  ])('nothing is staged if %s', async (_, hooks, reason) => {
    const box = partlyStaged(hooks);
    const before = staged(box);
    expect((await box.prek('run --stage-fixes', 1)).stderr).toContain(reason);
    expect([staged(box), box.read('a.txt').includes('PRECIOUS')]).toEqual([before, true]);
  });

  test('an earlier hook that fails only without the fix is no obstacle, nor is fail_fast to a second fixer', async () => {
    const lint = partlyStaged([once('lint', '! grep bad a.txt'), fixer()]);
    expect((await lint.prek('run --stage-fixes')).stdout).not.toContain('Failed');
    const two = partlyStaged([fixer(), once('more', 'sed -i.old s/^4/four/ a.txt; rm a.txt.old')], { fail_fast: true });
    await two.prek('run --stage-fixes');
    expect(staged(two)).toBe(NINE.replace('2', 'good').replace('4', 'four').trim());
  });

  test.each(['--assume-unchanged', '--skip-worktree'])(
    'a file marked %s is staged, and keeps its mark',
    async (mark) => {
      const box = partlyStaged([fixer()]);
      box.git('update-index', mark, 'a.txt');
      const marked = box.git('ls-files', '-v');
      await box.prek('run --stage-fixes');
      expect([staged(box), box.git('ls-files', '-v')]).toEqual([NINE.replace('2', 'good').trim(), marked]);
    },
  );

  test('a fix that undoes the only change makes no empty commit', async () => {
    const box = new Sandbox().config([builtin('trailing-whitespace')], { stage_fixes: true }).write({ 'a.txt': 'a\n' });
    await box.commit().prek('install');
    const { exitCode, all } = await box.write({ 'a.txt': 'a \n' }).stage().sh('git commit -m x');
    expect([exitCode, box.git('rev-list', '--count', 'HEAD'), box.git('status', '--short')]).toEqual([1, '1', '']);
    expect(all).toContain('nothing left to commit');
  });

  test('after a kill, fixes that had not passed yet leave the index', async () => {
    const die = shell(
      'die',
      '! git grep -q --cached good a.txt || kill -KILL $(echo $PREK_LINEAGE | tr : - | cut -d- -f2)',
    );
    const box = partlyStaged([die, fixer()]);
    const before = staged(box);
    expect((await box.start('run --stage-fixes')).signal).toBe('SIGKILL');
    expect(staged(box)).toContain('good');
    expect((await box.prek('list')).stderr).toContain('unstaged the fixes');
    expect([staged(box), box.read('a.txt')]).toEqual([before, mine.replace('bad', 'good')]);
  });
});

describe('a check runs again only if it did not see the fixed content', () => {
  const tidy = shell('tidy', 'sed -i s/bad/good/ "$@"', { files: 'txt$', stage_fixes: true });
  const look = (id, script = 'cat a.txt', more = {}) =>
    shell(id, `echo ${id} $(${script}) >>$OUT/log`, { files: 'txt$', ...more });
  const tsc = { repo: 'tools', hooks: [{ id: 'tsc', each: 'tsconfig.json' }] };

  function staged(hooks, text = 'bad\n', top = {}) {
    const box = standIn(new Sandbox(), 'tsc', 'echo tsc $(cat ../a.txt) >>$OUT/log').config(hooks, top);
    return box.write({ 'lib/tsconfig.json': '{}' }).commit().write({ 'a.txt': text, 'lib/a.ts': '' }).stage();
  }
  async function looks(box, args = 'run', exitCode = 0) {
    await box.prek(args, exitCode);
    return box.takeLog().filter((line) => /(good|bad)$/.test(line));
  }

  test('as one before the fixer, one beside it, or one that reads the index', async () => {
    const hooks = [look('before'), { ...tidy, priority: 1 }, look('after'), look('index', 'git show :a.txt')];
    const all = ['before bad', 'after good', 'index bad', 'before good', 'index good'];
    expect(await looks(staged(hooks))).toEqual(all);
  });

  test('a failure on the fixed content stands, and nothing is staged', async () => {
    const box = staged([tidy, shell('no', 'echo good >>$OUT/log; false', { files: 'txt$' })]);
    expect(await looks(box, 'run', 1)).toEqual(['good']);
    expect(box.git('show', ':a.txt')).toBe('bad');
  });

  test.for(['bad\n', 'good\n'])('a known checker waits for a fixer that is no known tool, given %j', async (text) => {
    expect(await looks(staged([tidy, tsc], text), 'run --no-cache')).toEqual(['tsc good']);
  });

  test('it still fails the run where nothing is fixed', async () => {
    const box = standIn(staged([tidy, tsc], 'good\n'), 'tsc', 'exit 1');
    expect((await box.prek('run', 1)).stdout).toMatch(/tsc\.+Failed/);
  });

  test('under fail_fast it keeps its place, and the profile counts both runs', async () => {
    const box = staged([look('slow', 'sleep 0.5; cat a.txt'), tidy, tsc], 'bad\n', { fail_fast: true });
    const { all } = await box.prek('run --profile');
    expect(box.takeLog().filter((line) => /^tsc (bad|good)/.test(line))).toEqual(['tsc bad', 'tsc good']);
    expect(all).toMatch(/^ +\d+\.\d+ s +\.:slow/m);
  });
});
