// Hooks that walk the folder in which they run also walk `.git`, where the user's versions are held.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { versionsNamedBy } from './helpers/kept.js';
import { killed, NINE, partlyStaged, pause } from './helpers/partly-staged.js';
import { once, PROJECT_ROOT, Sandbox } from './helpers/sandbox.js';
import { describeTree, makeMess } from './helpers/tree.js';

/** Logs what is ours, and has a source's name, is a program or is a link. */
const lookForSources = once(
  'look',
  `find .git/prek \\( -name '*.txt' -o -name '*.json' -o -name 'edited*' -o -name 'to-*' -o -name deep \\
    -o -type l -o -type f -perm -u+x \\) -print >>$OUT/log`,
);
const replaceByContent = 'grep -rl PRECI[O]US . | xargs -r sed -i s/PRECI[O]US/spoilt/';

describe.concurrent('no walker finds a source', () => {
  test.for(['run', 'run --check', 'run -a', 'run -a --check', 'run --last-commit'])(
    'during `%s`',
    async (args, context) => {
      const box = await makeMess(new Sandbox(context).commit().config([lookForSources]));
      const before = describeTree(box.root);
      expect(await box.sees(args)).toEqual([]);
      expect(describeTree(box.root)).toEqual(before);
    },
  );

  test('among what earlier runs have kept', async (context) => {
    const spoil = once('spoil', 'for f in *.txt edited mode; do echo spoilt >$f; done; rm link');
    const box = await makeMess(new Sandbox(context).config([spoil, pause, lookForSources]));
    await (await killed(box, 'run pause')).prek('list');
    for (const args of ['run spoil', 'run spoil -a --check', 'run spoil -a']) await box.prek(args, 1);
    expect(['recovered', 'kept', 'undone', 'replaced'].filter((kind) => !box.exists(`.git/prek/${kind}`))).toEqual([]);
    expect(await box.sees('run look -a')).toEqual([]);
  });
});

describe('a version that is changed all the same', () => {
  const MINE = NINE.replace('2', 'bad').replace('8', 'PRECIOUS');

  test.each(['run', 'run --check'])('is made whole after `%s`, which says so', async (args) => {
    const box = partlyStaged([once('sed', replaceByContent)]);
    const { stderr } = await box.prek(args);
    expect(stderr).toContain('something changed your version of `a.txt` on the shelf; that is undone');
    expect([box.read('a.txt'), versionsNamedBy(box, stderr)]).toEqual([
      MINE,
      { 'a.txt': MINE.replace('PRECIOUS', 'spoilt') },
    ]);
  });

  test('is made whole in a snapshot', async () => {
    const box = partlyStaged([once('sed', replaceByContent)]);
    expect((await box.prek('run -a --check', 1)).stdout).toContain('-PRECIOUS\n+spoilt');
    expect(box.read('a.txt')).toBe(MINE);
  });

  test('is made whole in a backup', async () => {
    const box = partlyStaged([once('sed', `${replaceByContent}; : >a.txt`)]);
    expect(versionsNamedBy(box, (await box.prek('run -a', 1)).stderr)).toEqual({ 'a.txt': MINE });
  });

  test('is made whole after a kill, with its mode', async () => {
    const box = partlyStaged([pause]);
    await box.sh('chmod 750 a.txt');
    await (await killed(box)).sh('grep -rl PRECIOUS .git | xargs rm');
    expect((await box.prek('list')).stderr).toContain('that is undone');
    expect([box.read('a.txt'), statSync(box.path('a.txt')).mode & 0o777]).toEqual([MINE, 0o750]);
  });

  test('fails the run if it is too large to make whole', async () => {
    const box = partlyStaged([once('sed', replaceByContent)]).write({ 'a.txt': `${MINE}${'x'.repeat(9 * 2 ** 20)}` });
    expect((await box.prek('run', 2)).stderr).toContain(
      'your uncommitted changes to `a.txt` may not be as you left them',
    );
    expect(box.read('a.txt')).toContain('spoilt');
  });

  test('is named by `doctor` if it was only kept, with a command that prints it', async () => {
    const box = partlyStaged([once('wipe', ': >a.txt')]);
    await box.prek('run -a', 1);
    await box.sh(replaceByContent);
    const [, command] = /`(gzip .*?)` prints it/.exec((await box.start('doctor')).stdout);
    expect((await box.sh(command, { stripFinalNewline: false })).stdout).toBe(MINE);
  });
});

test("the manual's loop brings a shelf back by hand", async () => {
  const box = await killed(partlyStaged([pause]).write({ other: 'mine too\n' }));
  const [, loop] = /```sh\n(while read .*?)```/s.exec(readFileSync(join(PROJECT_ROOT, 'docs/git.md'), 'utf8'));
  await box.write({ '../resume': '' }).sh(`folder=$(echo .git/prek/shelved/*)\n${loop}`);
  expect([box.read('a.txt').includes('PRECIOUS'), box.read('other')]).toEqual([true, 'mine too\n']);
});
