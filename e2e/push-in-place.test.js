// The commit that is checked out is judged in the user's work tree, whatever is staged.
import { expect, test } from 'vitest';
import { killed, pause, paused } from './helpers/partly-staged.js';
import { CONFIG, once, Sandbox, shell } from './helpers/sandbox.js';
import { describeTree } from './helpers/tree.js';

const LAST = 'run --last-commit';
const look = once(
  'look',
  `{ pwd; git status --short; cat generated; find . -name .git -prune -o ! -name '.*' -print | sort | xargs; cat a dir/f; } >>$OUT/log`,
);

function repository(context, hooks) {
  const box = new Sandbox(context).config(hooks).write({ '.gitignore': 'generated\n' }).commit();
  return box.write({ a: 'a\n', b: 'b\n', 'dir/f': 'f\n', generated: 'generated\n' }).commit();
}

const stateOf = (box) => [describeTree(box.root), box.git('ls-files', '--stage', '-v'), box.git('status', '--short')];

test.concurrent.for([
  ['an edit', 'echo staged >a; git add a; echo unstaged >>a'],
  ['an edit that the disk lacks', 'echo staged >a; git add a; echo a >a'],
  ['a new folder', 'mkdir -p new/deep; echo x >new/deep/f; git add new'],
  ['a deletion', 'git rm -q a; git rm -q --cached b'],
  ['a rename', 'git mv dir moved'],
  ['a mode and a link', 'chmod +x a; ln -s a link; git add -A'],
  ['a folder for a file', 'git rm -q a; mkdir a; echo x >a/f; git add a'],
  ['a file for a folder', 'git rm -rq dir; echo x >dir; git add dir'],
  ['intent to add', 'echo x >new; git rm -q --cached a; git add -N new a'],
  ['a marked file', 'echo staged >a; git add a; git update-index --skip-worktree a; echo mine >a'],
  ['a config', `echo 'repos: 1' >${CONFIG}; git add -A`],
  ['a sparse checkout', 'git sparse-checkout set elsewhere; echo staged >a; git add a'],
  [
    'a conflict',
    'git checkout -qb side HEAD~; echo side >a; git add a; git commit -qm side; git checkout -q main; ! git merge -q side',
  ],
])('hooks see HEAD and the generated files, with %s staged', async ([, script], context) => {
  const box = repository(context, [look]);
  await box.sh(script, { reject: true });
  const before = stateOf(box);
  expect((await box.prek(LAST)).stderr).toBe('');
  expect(box.takeLog()).toEqual([box.root, 'generated', './a ./b ./dir ./dir/f ./generated', 'a', 'f']);
  expect(stateOf(box)).toEqual(before);
});

test.concurrent("a fix joins the user's version, and what they had staged stays", async (context) => {
  const box = repository(context, [once('fix', 'sed -i 1s/1/fixed/ n; git add n')]).write({ n: '1\n2\n3\n4\n' });
  box.commit().write({ n: '1\n2\n3\nstaged\n' }).stage();
  await box.prek(LAST, 1);
  expect([box.read('n'), box.git('show', ':n')]).toEqual(['fixed\n2\n3\nstaged\n', '1\n2\n3\nstaged']);
});

test.concurrent('what is staged meanwhile stays staged', async (context) => {
  const box = repository(context, [pause]).write({ a: 'before\n' }).stage();
  const { running } = await paused(box, LAST);
  box.write({ b: 'meanwhile\n' }).git('add', 'b');
  box.write({ '../resume': '' });
  await running;
  expect(box.git('status', '--short')).toBe('M  a\nM  b');
});

test.concurrent('an index that another git has locked stops the run, and leaves nothing to recover', async (context) => {
  const box = repository(context, [look]).write({ a: 'staged\n' }).stage().write({ '.git/index.lock': '' });
  expect((await box.prek(LAST, 2)).stderr).toContain('could not set your staged changes aside');
  expect([(await box.prek('list')).stderr, box.git('show', ':a')]).toEqual(['', 'staged']);
});

test.concurrent('staged work outlasts `git gc`', async (context) => {
  const box = repository(context, [once('gc', 'git gc -q --prune=now')]).write({ a: 'staged\n' });
  await box.sh('ln -s a link; git add -A; echo unstaged >a');
  const before = stateOf(box);
  await box.prek(LAST);
  expect([stateOf(box), box.git('show', ':a', ':link')]).toEqual([before, 'staged\na']);
});

test.concurrent('recovery stages it again, but for what has been staged since', async (context) => {
  const box = await killed(repository(context, [pause]).write({ a: 'staged\n', b: 'staged\n' }).stage(), LAST);
  box.write({ b: 'since\n' }).git('add', 'b');
  const [, kept] = /earlier staged version is kept as `(.*)`/.exec((await box.prek('list')).stderr);
  expect([box.git('show', ':a', ':b'), box.read(kept)]).toEqual(['staged\nsince', 'staged\n']);
});

test.concurrent('a commit with no config is judged by the one that is staged', async (context) => {
  const box = new Sandbox(context).commit().write({ a: '' }).commit();
  await box
    .config([once('no', 'false')])
    .stage()
    .prek(LAST, 1);
});

test.concurrent("a merge here skips no hook of another branch's push", async (context) => {
  const box = repository(context, [shell('deny', 'false', { always_run: true, skip_when: { state: 'merge' } })]);
  await box.prek('install -t pre-push');
  await box.sh(`git init -q --bare ../origin; git branch twin; git checkout -qb side HEAD~; echo side >a; git add a
    git commit -qm side; git checkout -q main; git merge -q side`);
  const verdicts = [];
  for (const ref of ['side', 'twin', 'main', 'HEAD'])
    verdicts.push((await box.sh(`git push -n ../origin ${ref}`)).exitCode);
  expect(verdicts).toEqual([1, 1, 0, 0]);
});
