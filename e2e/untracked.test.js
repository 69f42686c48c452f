// Untracked files are not in the commit.
import { describe, expect, test } from 'vitest';
import { killed, pause } from './helpers/partly-staged.js';
import { once, Sandbox, shell } from './helpers/sandbox.js';
import { describeTree } from './helpers/tree.js';

const LIST = `cd $(git rev-parse --show-toplevel); find . -name .git -prune -o -name '*draft*' -print | cut -c3- >>$OUT/log`;
const looks = (more) => shell('look', LIST, { files: '\\.ts$', pass_filenames: false, ...more });

describe.concurrent('`hide_untracked`', () => {
  function arrange(context, hooks, config) {
    const box = new Sandbox(context).config([]).config(hooks, { folder: 'api', ...config });
    box
      .write({ '.gitignore': 'ignored-*\n' })
      .commit()
      .write({ 'api/a.ts': '' })
      .commit()
      .write({ 'api/a.ts': 'new' })
      .stage();
    const drafts =
      'api/draft.ts api/draft.md api/ignored-draft.ts api/drafts/a.ts api/node_modules/draft.ts web/draft.ts';
    return box.write(Object.fromEntries(drafts.split(' ').map((path) => [path, path])));
  }
  const STAYING = ['api/draft.md', 'api/ignored-draft.ts', 'api/node_modules/draft.ts'];
  const ALL = [...STAYING, 'api/draft.ts', 'api/drafts', 'web/draft.ts'].sort();

  test.for([
    ['its own files in a commit', 'run', { hide_untracked: true }, [...STAYING, 'web/draft.ts']],
    ['them in a push', 'run --last-commit', { 'x-hide_untracked': true }, [...STAYING, 'web/draft.ts']],
    ['those of every folder for a whole project', 'run', { hide_untracked: true, scope: 'project' }, STAYING],
    ['none that it excludes', 'run', { hide_untracked: true, exclude: '^draft' }, ALL],
    ['none where the disk is judged', 'run -a', { hide_untracked: true }, ALL],
    ['none by default', 'run', { scope: 'project' }, ALL],
  ])('hides %s', async ([, args, keys, seen], context) => {
    const box = arrange(context, [looks(keys)]);
    const before = describeTree(box.root);
    expect([await box.sees(args), describeTree(box.root)]).toEqual([seen, before]);
  });

  test('hides none for a hook that has no work', async (context) => {
    const box = arrange(context, [looks(), shell('idle', 'true', { files: 'draft', hide_untracked: true })]);
    expect(await box.sees('run')).toEqual(ALL);
  });

  test.for([
    [{}, STAYING],
    [{ hide_untracked: false }, ALL],
    [{ scope: 'files' }, ALL],
  ])('is the default of a known tool that judges a project, with %j', async ([keys, seen], context) => {
    const box = arrange(context, [{ repo: 'tools', hooks: [{ id: 'tsc', entry: LIST, shell: 'sh', ...keys }] }]);
    expect(await box.sees('run')).toEqual(seen);
  });

  test('hides a file with intent to add, and names what it hid when a hook fails', async (context) => {
    const box = arrange(context, [shell('needs', 'cat draft.ts', { hide_untracked: true, files: 'ts$' })]);
    box.git('add', '-N', 'api/draft.ts');
    const before = [describeTree(box.root), box.git('status', '--short')];
    expect((await box.prek('run', 1)).stderr).toContain('git does not track them: `api/draft.ts`, `api/drafts/a.ts`');
    expect([describeTree(box.root), box.git('status', '--short')]).toEqual(before);
  });

  test("keeps both versions if a hook writes in a hidden file's place", async (context) => {
    const box = arrange(context, [
      once('write', 'mkdir drafts; echo made | tee drafts/a.ts >drafts/b.ts', { hide_untracked: true }),
    ]);
    const [, kept] = /kept as `(.*)`/.exec((await box.prek('run')).stderr);
    expect(['api/drafts/a.ts', 'api/drafts/b.ts', kept].map((path) => box.read(path))).toEqual([
      'api/drafts/a.ts',
      'made\n',
      'made\n',
    ]);
  });

  test('may hide the folder in which the command was started', async (context) => {
    const box = arrange(context, [looks({ hide_untracked: true })]);
    const before = describeTree(box.root);
    expect([await box.sees('run', { cwd: 'api/drafts' }), describeTree(box.root)]).toEqual([
      [...STAYING, 'web/draft.ts'],
      before,
    ]);
  });

  test('gives them back after a kill', async (context) => {
    const box = arrange(context, [{ ...pause, hide_untracked: true }]);
    const before = describeTree(box.root);
    expect((await killed(box)).exists('api/draft.ts')).toBe(false);
    await box.prek('list');
    expect(describeTree(box.root)).toEqual(before);
  });
});

describe.concurrent('an untracked base', () => {
  const deny = shell('deny', '! grep BAD "$@"', { files: 'txt$' });
  const arrange = (context, name, base) =>
    new Sandbox(context)
      .commit()
      .config([deny], { extends: name })
      .write({ 'a.txt': 'BAD\n' })
      .stage()
      .write({ [name]: JSON.stringify(base) });

  test.for([
    ['settings', { exclude: 'txt$' }],
    ['a base from elsewhere', { extends: '../outside.yaml' }],
    ['keys for a tracked hook', { repos: [{ repo: 'local', hooks: [{ ...deny, exclude: 'txt$' }] }] }],
  ])('is refused if it has %s, in a commit and in a push', async ([, base], context) => {
    const box = arrange(context, 'base.yaml', base).write({
      '.git/info/exclude': 'base.yaml\n',
      '../outside.yaml': 'exclude: txt$',
    });
    expect((await box.prek('run', 2)).stderr).toContain('the commit lacks `base.yaml`');
    expect((await box.commit().prek('run --last-commit', 2)).stderr).toContain('the commit lacks `base.yaml`');
    await box.prek('run -a');
  });

  test('may add hooks', async (context) => {
    const box = arrange(context, 'base.yaml', { repos: [{ repo: 'local', hooks: [once('more', 'true')] }] });
    expect((await box.prek('run', 1)).stdout).toMatch(/more\.+Passed\ndeny\.+Failed/);
  });

  test.for(['node_modules', 'vendor'])('may be a package in `%s`', async (folder, context) => {
    await arrange(context, `${folder}/org/base.yaml`, { exclude: 'txt$' })
      .write({ '.gitignore': 'vendor\n' })
      .prek('run');
  });
});
