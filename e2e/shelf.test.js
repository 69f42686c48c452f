import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fixer, killed, NINE, partlyStaged, pause, paused } from './helpers/partly-staged.js';
import { CONFIG, isRunning, once, PREK, Sandbox } from './helpers/sandbox.js';
import { describeTree, makeMess } from './helpers/tree.js';

const keptCopy = (box, stderr) => box.read(/kept as `(.*)`/.exec(stderr)[1]);

describe('hooks see the staged content, and everything comes back', () => {
  const seesIndex = once(
    'see',
    'git diff --name-only --diff-filter=a >>$OUT/log; ls -l private | cut -c1-10 >>$OUT/log',
  );

  test('every kind of change', async () => {
    const box = await makeMess(new Sandbox().config([seesIndex]));
    utimesSync(box.path('edited'), 1, 1);
    const [before, status] = [describeTree(box.root), box.git('status', '--short')];
    expect(await box.sees('run')).toEqual(['-rw-------']);
    expect([describeTree(box.root), box.git('status', '--short')]).toEqual([before, status]);
    expect(statSync(box.path('edited')).mtimeMs).toBeGreaterThan(1000);
    expect(['journals', 'shelved'].flatMap((name) => readdirSync(box.path(`.git/prek/${name}`)))).toEqual([]);
  });

  test.runIf(existsSync('/dev/shm'))('with the git directory on another disk', async () => {
    const far = mkdtempSync('/dev/shm/prek-test-');
    onTestFinished(() => rmSync(far, { recursive: true }));
    const box = new Sandbox().config([seesIndex]);
    await box.sh(`mv .git ${far}/git; echo "gitdir: ${far}/git" >.git`);
    const before = describeTree((await makeMess(box)).root);
    expect(await box.sees('run')).toEqual(['-rw-------']);
    expect(describeTree(box.root)).toEqual(before);
  });

  test('under line-ending conversion, filters and odd diff settings', async () => {
    const box = new Sandbox().config([once('see', 'cat secret >>$OUT/log; od -An -c crlf | tr -d " " >>$OUT/log')]);
    await box.sh(`git config filter.rot.clean 'tr a-z n-za-m'; git config filter.rot.smudge 'tr a-z n-za-m'; git config diff.external false
      git config diff.noprefix true; git config color.ui always; printf 'secret filter=rot\\ncrlf text eol=crlf\\n' >.gitattributes`);
    box.write({ secret: 'staged\n', crlf: 'a\r\n' }).stage().write({ secret: 'mine\n', crlf: 'a\r\nb\nc\r\n' });
    const before = describeTree(box.root);
    expect(await box.sees('run')).toEqual(['a\\r\\n', 'staged']);
    expect(describeTree(box.root)).toEqual(before);
  });

  test.each(['--assume-unchanged', '--skip-worktree'])('for a staged file marked %s', async (mark) => {
    const box = partlyStaged([once('see', '! grep PRECIOUS a.txt')]);
    box.git('update-index', mark, 'a.txt');
    await box.prek('run');
    expect(box.read('a.txt')).toContain('PRECIOUS');
  });

  test('after a hook that stages everything, or resets it', async () => {
    const box = partlyStaged([once('add', 'git add -u; rm draft; git checkout -q -- a.txt')]).write({
      draft: 'PRECIOUS\n',
    });
    box.git('add', '-N', 'draft');
    await box.start('run');
    expect([box.git('status', '--short'), box.read('draft')]).toEqual(['MM a.txt\n A draft', 'PRECIOUS\n']);
    expect(box.git('show', ':a.txt')).not.toContain('PRECIOUS');
  });
});

describe('changes during the run', () => {
  test('a fix merges with unstaged edits', async () => {
    const box = partlyStaged([fixer()]);
    await box.prek('run', 1);
    expect(box.read('a.txt')).toBe(NINE.replace('2', 'good').replace('8', 'PRECIOUS'));
  });

  test('a huge file is not merged, and both versions stay', async () => {
    const staged = `bad\n${'a long line of some data\n'.repeat(1_400_000)}`;
    const box = partlyStaged([fixer()])
      .write({ 'a.txt': staged })
      .stage()
      .write({ 'a.txt': `${staged}mine\n` });
    const { stderr } = await box.prek('run', 1);
    expect(stderr).toContain('too large to merge');
    expect([box.read('a.txt') === `${staged}mine\n`, keptCopy(box, stderr).slice(0, 5)]).toEqual([true, 'good\n']);
  });

  test('on overlap the shelved version wins, and the other is kept and named', async () => {
    const box = partlyStaged([pause]);
    const mine = box.read('a.txt');
    const { running } = await paused(box, 'run -qq');
    box.write({ 'a.txt': NINE.replace('8', 'EDITOR'), other: 'EDITOR\n', '../resume': '' });
    const { stderr } = await running;
    expect([box.read('a.txt'), box.read('other'), keptCopy(box, stderr)]).toEqual([
      mine,
      'EDITOR\n',
      NINE.replace('8', 'EDITOR'),
    ]);
  });
});

describe('interruptions', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s', async (signal) => {
    const box = partlyStaged([pause]);
    const { running } = await paused(box);
    running.kill(signal);
    expect((await running).exitCode).toBeGreaterThan(128);
    expect([box.read('a.txt').includes('PRECIOUS'), isRunning(box.read('../pid'))]).toEqual([true, false]);
  });

  test('a closed output', async () => {
    const box = partlyStaged([once('first', 'sleep 0.3'), pause]);
    await box.sh(`node "${PREK}" run | true`);
    expect(box.read('a.txt')).toContain('PRECIOUS');
  });

  test('after SIGKILL any command ends the stray hook, merges later edits and says so', async () => {
    const box = await killed(partlyStaged([pause]));
    box.write({ 'a.txt': box.read('a.txt').replace('5', 'SINCE') });
    expect((await box.prek('list')).stderr).toContain('Recovered');
    expect([box.read('a.txt'), isRunning(box.read('../pid'))]).toEqual([
      NINE.replace('2', 'bad').replace('5', 'SINCE').replace('8', 'PRECIOUS'),
      false,
    ]);
  });

  test('recovery never overwrites what was written since', async () => {
    const box = (await killed(partlyStaged([pause]))).write({ 'a.txt': 'rewritten\n' });
    expect(keptCopy(box, (await box.prek('list')).stderr)).toContain('PRECIOUS');
    expect(box.read('a.txt')).toBe('rewritten\n');
  });

  test('a failed restore exits 2, names the copy, and is tried again', async () => {
    const box = new Sandbox()
      .config([once('block', 'rm -r d; touch d')])
      .write({ 'd/f': 'staged\n' })
      .stage()
      .write({ 'd/f': 'PRECIOUS\n' });
    const { stderr } = await box.prek('run', 2);
    expect(box.read(/your version is `(.*)`/.exec(stderr)[1])).toBe('PRECIOUS\n');
    rmSync(box.path('d'));
    await box.prek('list');
    expect(box.read('d/f')).toBe('PRECIOUS\n');
  });

  test('when the disk is full nothing is touched', async () => {
    const box = partlyStaged([once('h', 'touch $OUT/ran')])
      .write({ big: 'x'.repeat(100_000) })
      .stage()
      .write({ big: 'mine', 'a.txt': 'mine' });
    const before = [describeTree(box.root), statSync(box.path('a.txt')).ctimeMs];
    const { exitCode, stderr } = await box.sh(`ulimit -f 16; node "${PREK}" run`);
    expect([exitCode, box.exists('../ran')], stderr).toEqual([2, false]);
    expect([describeTree(box.root), statSync(box.path('a.txt')).ctimeMs]).toEqual(before);
  });

  test('a journal from a newer version is left alone', async () => {
    const box = partlyStaged([pause]).write({ '.git/prek/shelves/1.0.1-1-x/journal.json': '{"format": 99}' });
    expect((await box.prek('run', 2)).stderr).toContain('newer prek-ts');
  });
});

describe('the lock', () => {
  test('a second run waits and says so', async () => {
    const box = partlyStaged([pause]);
    const { running } = await paused(box);
    const second = box.start('run --files a.txt');
    second.stderr.on('data', (chunk) => Buffer.from(chunk).includes('Waiting') && box.write({ '../resume': '' }));
    expect([(await running).exitCode, (await second).exitCode]).toEqual([0, 0]);
    expect(box.read('a.txt')).toContain('PRECIOUS');
  });

  test('runs that start together never overlap', async () => {
    const box = partlyStaged([once('alone', 'mkdir $OUT/busy && ! grep PRECIOUS a.txt && rmdir $OUT/busy')]);
    await Promise.all([1, 2, 3, 4, 5].map(() => box.prek('run')));
    expect(box.read('a.txt')).toContain('PRECIOUS');
  });

  test("a hook's own run gets in, even with a clean environment", async () => {
    const box = partlyStaged([
      once('outer', `env -i PATH="$PATH" OUT=$OUT node "${PREK}" run inner`),
      once('inner', '! grep PRECIOUS a.txt'),
    ]);
    await box.prek('run outer');
    expect(box.read('a.txt')).toContain('PRECIOUS');
  });
});

test('an unstaged or deleted config, and an unresolved merge, are refused', async () => {
  const box = new Sandbox()
    .config([once('h', 'true')])
    .config([once('h', 'false')], { folder: 'p' })
    .commit();
  rmSync(box.path(`p/${CONFIG}`));
  expect((await box.prek('run', 2)).stderr).toContain(`not staged: \`p/${CONFIG}\``);
  await box
    .commit()
    .sh(
      'git checkout -qb side; echo 1 >a; git add a; git commit -qm 1; git checkout -q main; echo 2 >a; git add a; git commit -qm 2; git merge side',
    );
  expect((await box.prek('run', 2)).stderr).toContain('merge conflicts in `a`');
});

test('--no-stash, and stages that take no files, leave the work tree as it is', async () => {
  const box = partlyStaged([once('see', 'grep PRECIOUS a.txt >>$OUT/log')]);
  expect([await box.sees('run --no-stash'), await box.sees('run --stage post-commit')]).toEqual([
    ['PRECIOUS'],
    ['PRECIOUS'],
  ]);
});

test.each(['.git/prek', '.git/prek/shelved/*/1.*'])('a hook that deletes %s stops the run', async (target) => {
  const { stderr } = await partlyStaged([once('tidy', `rm -r ${target}`)]).prek('run', 2);
  expect(stderr).toMatch(/your unstaged changes to:\n +a\.txt\n/);
});
