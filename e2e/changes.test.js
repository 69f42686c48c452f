// What counts as modified, and whose doing it is.
import { describe, expect, test } from 'vitest';
import { times } from '../test/helpers/random.js';
import { versionsNamedBy } from './helpers/kept.js';
import { awaitFile, builtin, once, Sandbox, shell } from './helpers/sandbox.js';

const failuresIn = async (box, args, options) => {
  const { stdout, stderr } = await box.prek(`${args} --output-format json`, 1, options);
  const failed = JSON.parse(stdout).hooks.filter(({ status }) => status === 'failed');
  return { failures: failed.map(({ project, id, modified_files }) => `${project}:${id} ${modified_files}`), stderr };
};

test.concurrent.for([
  ['changes a mode in the index alone', 'git update-index --chmod=+x a', 'a'],
  ['drops a file from the index', 'git rm -q --cached a', 'a'],
  ['takes the staged change back', 'git reset -q a', 'a'],
  ['changes a file that a mark hides from git', 'echo new >hidden', 'hidden'],
])('a hook fails that %s', async ([, script, path], context) => {
  const box = new Sandbox(context)
    .config([once('h', script)])
    .write({ a: 'old\n', hidden: 'old\n' })
    .commit();
  box.write({ a: 'new\n' }).stage().git('update-index', '--assume-unchanged', 'hidden');
  expect((await failuresIn(box, 'run')).failures).toEqual([`.:h ${path}`]);
});

test('a hook that wipes out uncommitted work fails, and the work is kept', async () => {
  const box = new Sandbox()
    .config([once('gen', 'echo made >g; : >new')])
    .write({ g: 'made\n' })
    .commit();
  box.write({ g: 'made\nmine\n', new: 'mine too\n' });
  const { failures, stderr } = await failuresIn(box, 'run --files g new');
  expect([failures, versionsNamedBy(box, stderr)]).toEqual([['.:gen g,new'], { g: 'made\nmine\n', new: 'mine too\n' }]);
});

describe.concurrent('a hook that undoes staged work on the disk and in the index', () => {
  const arrange = async (context, script) => {
    const box = new Sandbox(context).config([once('h', script)]);
    await box.write({ a: 'old\n', b: 'old\n' }).commit().prek('install');
    return box.write({ a: 'staged\n', b: 'staged too\n', 'new/c': 'added\n' }).stage();
  };
  const keptIn = (box, output, paths) => {
    expect(output).toMatch(/staged versions stay in `.*` for 14 days/);
    return paths.map((path) => versionsNamedBy(box, output)[path]);
  };

  test.for([
    ['git reset -q --hard', 'commit -m x'],
    ['git stash -q', 'commit -am x'],
  ])('stops the commit if nothing is left: `%s` under `git %s`', async ([script, command], context) => {
    const box = await arrange(context, script);
    const head = box.git('rev-parse', 'HEAD');
    const { all, exitCode } = await box.sh(`git ${command}`);
    expect(exitCode).toBe(1);
    expect(all).toContain('nothing left to commit');
    expect(box.git('rev-parse', 'HEAD')).toBe(head);
    expect(keptIn(box, all, ['a', 'b', 'new/c'])).toEqual(['staged\n', 'staged too\n', 'added\n']);
  });

  test.for(['run', 'run -a'])('is named by `%s`, and the staged version is kept', async (args, context) => {
    const box = await arrange(context, 'git checkout -q HEAD a; echo fixed >b; git add b');
    const { stderr } = await box.prek(args);
    expect(stderr).toContain('your staged changes to `a` were undone');
    expect(keptIn(box, stderr, ['a'])).toEqual(['staged\n']);
  });

  test('is no matter if it brings the work back, or `--check` does', async (context) => {
    const box = await arrange(context, 'git stash -q; [ -n "$LEAVE" ] || git stash pop -q --index');
    expect((await box.prek('run')).stderr).toBe('');
    const { stderr } = await box.start('run --check', { env: { LEAVE: '1' } });
    expect([stderr.includes('were undone while'), box.git('show', ':a')]).toEqual([false, 'staged']);
  });
});

test.concurrent.for(['run --last-commit', 'run --stage pre-merge-commit'])(
  'a fix that a hook stages fails `%s`, since it cannot reach that commit',
  async (args, context) => {
    const box = new Sandbox(context).config([once('fix', 'echo fixed >a; git add a')]).commit();
    expect((await failuresIn(box.write({ a: 'bad\n' }).commit(), args)).failures).toEqual(['.:fix a']);
  },
);

describe.concurrent('while two projects run', () => {
  const arrange = (context, api, web) =>
    new Sandbox(context)
      .config([once('root', 'true')])
      .config(api, { folder: 'api' })
      .config(web, { folder: 'web' })
      .write({ lock: 'old\n', 'web/a': 'a \n' })
      .commit();
  const waiting = once('wait', `touch $OUT/waiting; ${awaitFile('written')}`);

  test('a change outside both fails both, and says so', async (context) => {
    const box = arrange(
      context,
      [once('lock', `${awaitFile('waiting')}; echo new >../lock; touch $OUT/written`)],
      [waiting],
    );
    const { failures, stderr } = await failuresIn(box, 'run -a');
    expect(failures).toEqual(['api:lock lock', 'web:wait lock']);
    expect(stderr.match(/not sure which/g)).toHaveLength(1);
  });

  test('without concurrency it fails only the hook that made it', async (context) => {
    const box = arrange(context, [once('lock', 'echo new >../lock')], [once('ok', 'true')]);
    const { failures, stderr } = await failuresIn(box, 'run -a', { env: { PREK_NO_CONCURRENCY: '1' } });
    expect(failures).toEqual(['api:lock lock']);
    expect(stderr).not.toContain('warning');
  });

  test('a change that is staged in the end fails neither', async (context) => {
    const script = `${awaitFile('waiting')}; echo new >../lock; touch $OUT/written; sleep 0.5; git add ../lock`;
    await arrange(context, [once('lock', script)], [waiting]).prek('run -a');
  });

  test("a builtin's fix is not held against the other's hook", async (context) => {
    const watch = shell(
      'watch',
      `touch $OUT/waiting; n=0; while grep -q ' ' ../web/a && [ $n -lt 600 ]; do n=$((n+1)); sleep 0.05; done`,
    );
    const box = arrange(context, [watch], [once('wait', awaitFile('waiting')), builtin('trailing-whitespace')]);
    expect((await failuresIn(box, 'run -a')).failures).toEqual(['web:trailing-whitespace web/a']);
  });
});

describe.concurrent('projects whose hooks end together', () => {
  const names = times(6, (i) => `p${i}`);

  function arrange(context, filesEach, hooksOf) {
    const box = new Sandbox(context).config([once('root', 'true')]);
    for (const folder of names) {
      box.config(hooksOf(folder), { folder });
      box.write(Object.fromEntries(times(filesEach, (i) => [`${folder}/f${i}`, 'old\n'])));
    }
    return box.commit();
  }

  test.for([
    ['run -a', 520],
    ['run', 520],
    ['run -a', 5],
  ])('blame each change on the hook that made it: `%s`, %i files each', async ([command, filesEach], context) => {
    const box = arrange(context, filesEach, (folder) => [
      once('quiet', 'true'),
      once('edit', folder === 'p1' || folder === 'p5' ? 'echo new >f1' : 'touch f1'),
      once('after', 'true'),
      once('revert', 'echo old >f1'),
      once('again', folder === 'p1' ? 'echo new >f1' : folder === 'p2' ? 'rm f2' : 'true'),
      once('stage', folder === 'p3' ? 'echo new >f3; git add f3' : 'true'),
      once('unstage', folder === 'p3' ? 'echo old >f3' : 'true'),
      once('create', folder === 'p3' ? 'echo made >made; git add made' : 'true'),
      once('rewrite', folder === 'p3' ? 'echo remade >made' : 'true'),
      once('add', folder === 'p3' ? 'git add made' : 'true'),
      once(
        'reset',
        folder === 'p3' ? 'git update-index --cacheinfo 100644 $(git rev-parse HEAD:p3/f0) p3/made' : 'true',
      ),
    ]);
    const { stdout } = await box.prek(command, 1);
    const failures = stdout
      .split(/^[✓×] /m)
      .flatMap((section) => [...section.matchAll(/(\w+)\.+Failed/g)].map(([, id]) => `${section.slice(0, 2)} ${id}`));
    expect(failures).toEqual([
      'p1 edit',
      'p1 revert',
      'p1 again',
      'p2 again',
      'p3 unstage',
      'p3 rewrite',
      'p3 add',
      'p3 reset',
      'p5 edit',
      'p5 revert',
    ]);
  });
});
