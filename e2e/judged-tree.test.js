// A commit is judged by the index, and a push or a range by its last commit: files, projects and rules.

import { chmodSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { awaitFile, builtin, CONFIG, once, Sandbox, shell, spy } from './helpers/sandbox.js';
import { locate, standIn } from './helpers/toolchains.js';
import { describeTree } from './helpers/tree.js';

const deny = shell('deny', '! grep BAD "$@"', { files: 'txt$' });

describe.concurrent('a commit', () => {
  const arrange = (context) =>
    new Sandbox(context)
      .config([])
      .config([deny], { folder: 'api' })
      .write({ '.prekignore': '#\n', '.gitignore': '#\n' })
      .commit()
      .write({ 'api/sub/a.txt': 'BAD\n' })
      .stage();
  const EMPTY = `echo 'repos: []'`;

  test.for([
    ['an unstaged .prekignore', 'echo api >>.prekignore'],
    ['an untracked .prekignore', 'git rm -q --cached .prekignore; echo api >>.prekignore'],
    ['an unstaged .gitignore', 'echo api >>.gitignore'],
    ['info/exclude', 'echo api >>.git/info/exclude'],
    ['an untracked config that would come first', 'echo "repos = []" >api/prek.toml'],
    ['a config that a mark hides from git', `git update-index --skip-worktree api/${CONFIG}; ${EMPTY} >api/${CONFIG}`],
    ['a sparse checkout', 'git sparse-checkout set elsewhere; test ! -e api'],
  ])('is not let through by %s', async ([, script], context) => {
    const box = arrange(context);
    expect((await box.sh(script)).exitCode).toBe(0);
    const state = () => [describeTree(box.root), box.git('ls-files', '-v')];
    const before = state();
    expect((await box.prek('run', 1)).stdout).toMatch(/deny\.+Failed/);
    expect(state()).toEqual(before);
  });

  test.for(['.prekignore', '.gitignore'])('follows a staged %s', async (name, context) => {
    const box = arrange(context)
      .config([once('ok', 'true')])
      .write({ [name]: 'api\n' });
    await box.stage().prek('run');
  });

  test('refuses an untracked orphan, which would hide its files', async (context) => {
    const box = arrange(context).config([], { folder: 'api/sub', orphan: true });
    expect((await box.prek('run', 2)).stderr).toContain(`not staged: \`api/sub/${CONFIG}\``);
  });

  test('refuses an unstaged config behind a symlink', async (context) => {
    const box = arrange(context);
    await box.sh(`git mv api/${CONFIG} real.yaml; ln -s ../real.yaml api/${CONFIG}; git add -A; ${EMPTY} >real.yaml`);
    symlinkSync('repo', box.path('../link'));
    for (const args of ['run', `run -c ${box.out}/link/real.yaml`])
      expect((await box.prek(args, 2)).stderr).toContain('not staged: `real.yaml`');
  });

  test('has its message judged by the staged projects', async (context) => {
    const box = arrange(context).config([once('msg', 'false', { stages: ['commit-msg'] })], { folder: 'api' });
    await box.stage().write({ '.prekignore': 'api\n' }).prek('install -t commit-msg');
    expect((await box.sh('git commit -m x')).all).toMatch(/msg\.+Failed/);
  });
});

test('a link that is checked out as a file is a link to every hook', async () => {
  const box = new Sandbox().config([spy('link', { types: ['symlink'] }), spy('file')]).commit();
  await box.sh('ln -s target l.txt; git add l.txt; git config core.symlinks false; rm l.txt; git checkout -q l.txt');
  for (const args of ['run', 'run -a', 'run --files l.txt', 'run --no-stash'])
    expect(await box.sees(args), args).toEqual([':link l.txt']);
});

test('a cached pass of a link ends with a change to its target', async () => {
  const box = new Sandbox()
    .forcingShortcuts()
    .config([builtin('check-json', { types: [], files: 'json$' })])
    .write({ data: '{}\n' });
  await box.sh('ln -s data l.json; git add -A; sleep 3.2; git status');
  await box.prek('run -a');
  await box.write({ data: '{{\n' }).prek('run -a', 1);
});

describe.concurrent('a commit that is not checked out', () => {
  /** `side` has `hooks` and what `script` makes; `main` has no hooks, and stays checked out. */
  async function arrange(context, hooks, script = 'true') {
    const box = new Sandbox(context).config([]).write({ '.gitignore': 'node_modules/\ndist/\n', 'lib/v': 'main\n' });
    box.commit().git('checkout', '-qb', 'side');
    await box.config(hooks).write({ 'a.txt': 'bad\n', 'lib/v': 'side\n' }).sh(script);
    box.commit().git('checkout', '-q', 'main');
    return box;
  }
  const RANGE = 'run --from-ref HEAD --to-ref side';

  test('is judged by its own config, on its own branch, with the range that the user meant', async (context) => {
    const ask =
      'git branch --show-current; git status --short; git diff --name-only $PRE_COMMIT_FROM_REF -- lib; echo $PRE_COMMIT_TO_REF';
    const box = await arrange(context, [once('ask', `{ ${ask}; } >>$OUT/log`)]);
    await box.write({ [CONFIG]: 'unstaged, and broken' }).prek(RANGE);
    expect(box.takeLog()).toEqual(['side', 'lib/v', 'side']);
    expect(JSON.parse((await box.prek('matrix --from-ref main --to-ref side')).stdout).include[0].selectors).toEqual([
      '.:ask',
    ]);
  });

  test('shows its fixes as a diff, and leaves nothing behind', async (context) => {
    const box = await arrange(context, [
      once('fix', 'echo good >a.txt; echo good >lib/v', { log_file: '../fix.log', verbose: true }),
    ]);
    const before = describeTree(box.root);
    const { stdout, stderr } = await box.prek(RANGE, 1);
    expect(stdout).toMatch(/^-bad\n\+good$/m);
    expect(stderr).toContain('ran on a copy');
    expect([describeTree(box.root), readdirSync(box.out).filter((name) => name.startsWith('prek-'))]).toEqual([
      before,
      [],
    ]);
    expect(box.git('worktree', 'list').split('\n')).toHaveLength(1);
  });

  test('has the installed tools and the neighbours, with workspace links to its own packages, and no build output', async (context) => {
    const use =
      'node_modules/.bin/tool; env/bin/python -c "import sys; print(sys.prefix != sys.base_prefix)"; cat node_modules/@x/lib/v ../beside; git status --short -- node_modules; test ! -e dist';
    const box = await arrange(context, [once('use', `set -e; { ${use}; } >>$OUT/log`)]);
    box.write({ 'node_modules/tool/bin': '#!/bin/sh\necho tool\n', 'dist/out': '', '../beside': 'beside\n' }, 0o755);
    await box.sh(`mkdir node_modules/.bin node_modules/@x; ln -s ../tool/bin node_modules/.bin/tool
      ln -s ../../lib node_modules/@x/lib; python3 -m venv --without-pip env`);
    const before = describeTree(box.root);
    await box.prek(RANGE);
    expect([box.takeLog(), describeTree(box.root)]).toEqual([['tool', 'True', 'side', 'beside'], before]);
  });

  test('with no config of its own is judged by the one at hand', async (context) => {
    const box = (await arrange(context, [], `rm ${CONFIG}`)).config([spy('s')]);
    expect((await box.prek(RANGE)).stderr).toContain('has no config');
    expect(box.takeLog()).toEqual([':s a.txt']);
  });

  test('with a broken config is named in the error', async (context) => {
    const box = await arrange(context, [], `echo 'repos: 1' >${CONFIG}`);
    expect((await box.prek(RANGE, 2)).stderr).toContain(`side:${CONFIG}:1`);
  });

  test('is cleared away after a kill', async (context) => {
    const box = await arrange(context, [once('wait', `pwd >$OUT/where; touch $OUT/paused; ${awaitFile('never')}`)]);
    const running = box.start(RANGE);
    await box.reached('paused');
    running.kill('SIGKILL');
    await running;
    box.git('checkout', '-q', 'side');
    expect((await box.prek('list')).stderr).toContain('removed its temporary checkout');
    expect((await box.sh('test -e "$(cat ../where)"')).exitCode).toBe(1);
  });
});

test('a push of what is checked out runs in place, whatever is unstaged', async () => {
  const box = new Sandbox()
    .config([deny, once('where', 'pwd >>$OUT/log')])
    .write({ 'p/a.txt': 'fine\n' })
    .commit();
  await box.prek('install -t pre-push');
  box
    .config([once('no', 'false')])
    .config([once('no', 'false')], { folder: 'p' })
    .write({ 'p/a.txt': 'BAD\n' });
  const { exitCode, all } = await box.sh('git init -q --bare ../origin; git push ../origin main');
  expect([exitCode, box.takeLog(), box.read('p/a.txt')], all).toEqual([0, [box.root], 'BAD\n']);
});

describe.concurrent('a commit that builtins alone check', () => {
  const arrange = (context) => {
    const box = new Sandbox(context).config([builtin('trailing-whitespace')]);
    box.config([builtin('check-json')], { folder: 'sub' });
    return box.write({ 'a.txt': 'a\n', 'other.txt': 'o\n' }).commit();
  };

  test('leaves the unstaged changes to other files', async (context) => {
    const box = arrange(context).write({ 'a.txt': 'b \n' }).stage().write({ 'other.txt': 'unstaged \n' });
    await box.prek('run', 1);
    expect([box.read('a.txt'), box.read('other.txt')]).toEqual(['b\n', 'unstaged \n']);
  });

  test('still sees only the staged part of a file', async (context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage().write({ 'sub/a.json': '{}\n' });
    await box.prek('run', 1);
    expect(box.read('sub/a.json')).toBe('{}\n');
  });

  test.for([
    ['edited', (box) => box.config([], { folder: 'sub' })],
    ['deleted', (box) => rmSync(box.path(`sub/${CONFIG}`))],
    ['made executable', (box) => chmodSync(box.path(`sub/${CONFIG}`), 0o755)],
  ])('still refuses a config that was %s but not staged', async ([, change], context) => {
    const box = arrange(context).write({ 'sub/a.json': '{' }).stage();
    change(box);
    expect((await box.prek('run', 2)).stderr).toContain('not staged');
  });
});

test('what is saved while a hook repository is cloned is set aside too', async () => {
  const upstream = new Sandbox().write({
    '.pre-commit-hooks.yaml': JSON.stringify([once('h', 'cat a.txt >>$OUT/log')]),
  });
  const rev = upstream.commit().git('rev-parse', 'HEAD');
  const box = new Sandbox().config([{ repo: upstream.root, rev, hooks: [{ id: 'h' }] }]).commit();
  box.write({ 'a.txt': 'staged\n' }).stage();
  const save = 'echo saved >$OUT/repo/a.txt; sleep 1.1';
  standIn(box, 'git', `case "$*" in *fetch*) ${save};; esac; exec ${locate('git')} "$@"`);
  await box.prek('run');
  expect([box.takeLog().filter((line) => !line.startsWith('git ')), box.read('a.txt')]).toEqual([
    ['staged'],
    'saved\n',
  ]);
});
