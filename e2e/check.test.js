import { mkdirSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { versionsIn } from './helpers/kept.js';
import { fixer, killed, NINE, partlyStaged, pause } from './helpers/partly-staged.js';
import { builtin, once, Sandbox } from './helpers/sandbox.js';
import { describeTree, makeMess } from './helpers/tree.js';

describe('--check', () => {
  const vandal = once('vandal', 'echo more >>other; chmod +x other; rm -f edited; git add -u');

  test.each(['run --check', 'run -a --check'])('%s prints the diff and leaves files and index alone', async (args) => {
    const box = await makeMess(
      new Sandbox().config([fixer(), builtin('end-of-file-fixer', { files: 'lf$' }), vandal]).write({ other: 'o\n' }),
    );
    box.write({ 'a.lf': 'a\nb', '.gitattributes': '*.lf text eol=crlf\n' }).git('add', 'a.lf', '.gitattributes');
    const before = [describeTree(box.root), box.git('ls-files', '--stage')];
    const { stdout } = await box.prek(args, 1);
    expect(stdout).toMatch(/^\+more$[\s\S]*^\+\+\+ b\/staged\.txt[\s\S]*^\+good$/m);
    expect([describeTree(box.root), box.git('ls-files', '--stage')]).toEqual(before);
  });

  test("after SIGKILL the hooks' changes are undone, and later edits stay", async () => {
    const box = await killed(partlyStaged([fixer(), once('settle', 'sleep 0.1'), pause]), 'run -a --check');
    await expect.poll(() => readdirSync(box.path('.git/prek/journals'), { recursive: true }).join()).toContain('died');
    await box.write({ other: 'SINCE\n' }).prek('list');
    expect([box.read('a.txt'), box.read('other')]).toEqual([
      NINE.replace('2', 'bad').replace('8', 'PRECIOUS'),
      'SINCE\n',
    ]);
  });
});

describe('--check restores the bytes that were on the disk', () => {
  test.each([
    ['a clean filter strips', "git config filter.f.clean 'sed /OUT/d'; echo '*.md filter=f' >.gitattributes", ''],
    ['git converts', 'git config core.autocrlf input', ''],
    ['git used to convert', 'git config core.autocrlf true', 'git config core.autocrlf false'],
    ['a mark hides', 'true', 'git update-index --skip-worktree n.md; echo local >>n.md'],
  ])('with what %s, in a file that no hook was given', async (_, before, after) => {
    const box = new Sandbox().config([once('sweep', 'echo swept >n.md')]).write({ 'n.md': 'a\r\nOUT\r\n' });
    await box.sh(`${before}; touch -t 202001010000 n.md; git add -A; git commit -qm x; ${after}`);
    const tree = describeTree(box.root);
    await box.prek('run --check', 1);
    expect(describeTree(box.root)).toEqual(tree);
  });

  test('and keeps what it undid, for two weeks', async () => {
    const box = new Sandbox()
      .config([once('save', 'echo "$TEXT" >n.md')])
      .write({ 'n.md': 'old\n' })
      .commit();
    const daysAgo = (days) => `${Date.now() - days * 86_400_000}.0000`;
    const [recent, expired] = [daysAgo(13), daysAgo(15)];
    for (const name of [recent, expired, 'src']) mkdirSync(box.path(`.git/prek/undone/${name}`), { recursive: true });
    const kept = [];
    for (const TEXT of ['first', 'second'])
      kept.push(/stay in `(.*)` for 14 days/.exec((await box.prek('run --check', 1, { env: { TEXT } })).stderr)[1]);
    expect(kept.map((folder) => versionsIn(box, folder)['n.md'])).toEqual(['first\n', 'second\n']);
    expect([recent, expired, 'src'].map((name) => box.exists(`.git/prek/undone/${name}`))).toEqual([true, false, true]);
  });
});

test('a huge diff is cut between two files, and the rest is undone all the same', async () => {
  const grow = once('grow', 'for f in a b c d; do yes "a long line of some data" | head -c 10000000 >$f; done');
  const box = new Sandbox().config([grow]).write({ a: '', b: '', c: '', d: '' }).commit();
  const { diff } = JSON.parse(
    (await box.prek('run -a --check --output-format json --report sarif=../sarif', 1)).stdout,
  );
  expect([diff.match(/^diff --git .*/gm).at(-1), diff.slice(-60).split('\n').at(-2), box.read('d')]).toEqual([
    'diff --git a/c b/c',
    '(prek left out the rest, since the diff is over 32 MiB)',
    '',
  ]);
});
