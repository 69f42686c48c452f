// Test suites and installers run git in repositories of their own, while git's variables point at the user's.
import { describe, expect, test } from 'vitest';
import { awaitFile, once, Sandbox } from './helpers/sandbox.js';

const USES = {
  commits: 'cd $(mktemp -d) && git init -q && echo x >f && git add -A && git commit -qm x && test $(git ls-files) = f',
  clones: 'to=$(mktemp -d) && git clone -q . $to && test -z "$(git -C $to status --short)"',
};

async function arrange(context, use) {
  const box = new Sandbox(context).config([once('other', USES[use])]).write({ 'a.txt': 'old\n', 'b.txt': 'old\n' });
  await box.commit().prek('install');
  return box;
}

describe.concurrent.for(Object.keys(USES))('a hook that %s elsewhere', (use) => {
  test.for([
    ['the main work tree', 'true'],
    ['a linked work tree', 'git worktree add -q ../tree; cd ../tree'],
  ])('leaves the index of %s alone', async ([, enter], context) => {
    const box = await arrange(context, use);
    const { stdout, all } = await box.sh(
      `${enter}; echo new >a.txt; git add a.txt; git commit -qm x; git show HEAD:a.txt; git status --short`,
    );
    expect(stdout, all).toBe('new');
  });

  test.for(['run --check', 'run -a --check', 'run --last-commit'])('works under `%s`', async (args, context) => {
    const box = (await arrange(context, use)).commit().write({ 'a.txt': 'new\n' }).stage();
    await box.prek(args);
    expect(box.git('status', '--short')).toBe('M  a.txt');
  });

  test.for(['-a', 'a.txt'])('stops `git commit %s`, with the reason and nothing lost', async (how, context) => {
    const box = (await arrange(context, use)).write({ 'b.txt': 'staged\n' }).stage().write({ 'a.txt': 'new\n' });
    const { exitCode, all } = await box.sh(`git commit -m x ${how}`);
    expect([exitCode, box.git('status', '--short')]).toEqual([1, ' M a.txt\nM  b.txt']);
    expect(all).toMatch(/overwrote this commit's index.*other\.+Failed/s);
  });
});

test('hooks of parallel projects may stage their fixes under `git commit -a`', async () => {
  const box = new Sandbox().config([]).write({ 'p/a': 'old\n', 'q/a': 'old\n' });
  const twice = `echo one >a; git add a; echo two >a; touch $OUT/halfway; sleep 0.5; git add a`;
  box.config([once('fix', twice)], { folder: 'p' }).config([once('wait', awaitFile('halfway'))], { folder: 'q' });
  await box.commit().prek('install');
  const { stdout, all } = await box.write({ 'p/a': 'new\n' }).sh('git commit -qam x; git show HEAD:p/a');
  expect(stdout, all).toBe('two');
});
