import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { blamed, isStopped, readyToPush, succeeds } from './helpers/pushing.js';
import { builtin, Sandbox } from './helpers/sandbox.js';

const has = (program) => !spawnSync(program, ['--help']).error;
const signed = (subject) => `git commit -q --allow-empty -S -m ${subject};`;
const unsigned = (subject) => `git commit -q --allow-empty -m ${subject};`;

/** Its first commit, `change`, is not signed. The list of trusted keys is untracked, and named by a relative path. */
async function withSshKey(settings) {
  const box = await readyToPush(new Sandbox(), [builtin('check-signed-commit', settings)]);
  await succeeds(
    box,
    `for name in mine other; do ssh-keygen -q -t ed25519 -N '' -f ../$name; done
    echo "test@example.com $(cat ../mine.pub)" >signers; echo signers >>.git/info/exclude
    git config gpg.format ssh; git config user.signingKey $OUT/mine; git config gpg.ssh.allowedSignersFile signers`,
  );
  return box;
}

async function published(settings) {
  const box = await withSshKey(settings);
  box.git('push', '--no-verify', 'origin', 'main');
  return box;
}

describe.skipIf(!has('ssh-keygen'))('with SSH keys', () => {
  test('a push passes if its own commits are signed, though they change no file', async () => {
    const box = await published();
    expect(await succeeds(box, `${signed('one')} ${signed('two')} git push origin main`)).toContain('Passed');
    const output = await isStopped(box, `${unsigned('three')} ${signed('four')} git push origin main`);
    expect(blamed(output)).toEqual(['three']);
    expect(output).toContain('not signed');
    await succeeds(box, 'git rebase -q -f -S origin/main; git push origin main');
  });

  test('a first push is checked down to its root', async () => {
    const box = await withSshKey();
    expect(blamed(await isStopped(box, `${signed('one')} git push origin main`))).toEqual(['change']);
    await succeeds(box, 'git rebase -q -f -S --root; git push origin main');
  });

  test('an unknown key, a missing program and an altered commit each fail', async () => {
    const box = await published();
    const stranger = `git -c user.signingKey=$OUT/other commit -q --allow-empty -S -m theirs;`;
    expect(await isStopped(box, `${stranger} git push origin main`)).toContain('No principal matched');
    await succeeds(box, 'git commit -q --amend --allow-empty -S -m mine; git push --dry-run origin main');
    expect(await isStopped(box, 'git -c gpg.ssh.program=absent-program push origin main')).toContain('absent-program');
    const altered = '$(git cat-file commit HEAD | sed s/^mine/altered/ | git hash-object -t commit -w --stdin)';
    expect(blamed(await isStopped(box, `git push origin ${altered}:main`))).toEqual(['altered']);
  });

  test('a pass is not remembered once the key is no longer trusted', async () => {
    const box = (await published({ cache: true })).forcingShortcuts();
    await succeeds(box, `${signed('one')} git push --dry-run origin main`);
    expect(blamed(await isStopped(box, ': >signers; git push origin main'))).toEqual(['one']);
  });

  test('a merge needs no signature, but the new commits that it brings do', async () => {
    const box = await published();
    const merge = (commit) =>
      `git checkout -qB side; ${commit} git checkout -q main; git merge -q --no-ff side -m merge;`;
    await succeeds(box, `${merge(signed('one'))} git push origin main`);
    expect(blamed(await isStopped(box, `${merge(unsigned('two'))} git push origin main`))).toEqual(['two']);
  });

  test('every ref of a push is checked, whether or not it is checked out', async () => {
    const box = await published();
    await succeeds(
      box,
      `git checkout -qb a; ${signed('a')} git checkout -qb b main; ${unsigned('b')} git checkout -q main`,
    );
    expect(blamed(await isStopped(box, 'git push origin a b'))).toEqual(['b']);
    expect(blamed(await isStopped(box, 'git tag -am v v b; git push origin a v'))).toEqual(['b']);
    await succeeds(box, 'git push origin a');
  });

  test("others' commits do not count when a branch is rebased on them, but do when a ref moves up to them", async () => {
    const box = await published();
    await succeeds(
      box,
      `git checkout -qb topic; ${signed('mine')} git push origin topic main:release; git checkout -q main`,
    );
    await succeeds(box, `${unsigned('theirs')} git push --no-verify origin main`);
    await succeeds(box, 'git rebase -q -S main topic; git push -f origin topic');
    expect(blamed(await isStopped(box, 'git push origin main:release'))).toEqual(['theirs']);
    await succeeds(box, `git checkout -q release; ${signed('fix')} git push origin release`);
    expect(blamed(await isStopped(box, 'git push -f origin main:release'))).toEqual(['theirs']);
  });

  test('deleting a ref checks nothing, and excuses no other ref', async () => {
    const box = await published();
    await succeeds(box, `git push origin main:a main:b; ${unsigned('one')} git push origin :a`);
    expect(blamed(await isStopped(box, 'git push origin :b main'))).toEqual(['one']);
  });

  test('only_new excuses no commit, and a long list is cut', async () => {
    const box = await published({ only_new: true });
    const output = await isStopped(box, `${unsigned('bad').repeat(23)} git push origin main`);
    expect(blamed(output)).toHaveLength(20);
    expect(output).toContain('and 3 more');
  });

  test('by hand it checks HEAD, or the commits of a range or a branch', async () => {
    const box = await published();
    const run = async (flags, exitCode) =>
      blamed((await box.prek(`run check-signed-commit ${flags}`, exitCode)).stdout);
    expect(await run('--stage manual', 1)).toEqual(['change']);
    await succeeds(box, `${unsigned('one')} ${signed('two')}`);
    await run('--all-files', 0);
    await run('--last-commit', 0);
    expect(await run('--from-ref origin/main', 1)).toEqual(['one']);
    expect(await run('--changed --base origin/main', 1)).toEqual(['one']);
    const emptyTree = await succeeds(box, 'git mktree </dev/null');
    expect(await run(`--from-ref ${emptyTree} --to-ref HEAD~`, 1)).toEqual(['one', 'change']);
  });
});

test.skipIf(!has('gpg'))(
  "an OpenPGP signature passes with its key, in the keyring that the hook's env names",
  async () => {
    const box = new Sandbox();
    const env = { GNUPGHOME: box.path('../keys') };
    onTestFinished(() => box.sh('gpgconf --kill gpg-agent', { env }));
    await readyToPush(box, [builtin('check-signed-commit')]);
    const makeKey =
      "mkdir -m 700 ../keys; gpg -q --batch --passphrase '' --quick-gen-key 'Test <test@example.com>' ed25519;";
    await succeeds(box, `${makeKey} git commit -q --amend -S -m one; git push --dry-run origin main`, { env });
    expect(await isStopped(box, 'git push origin main')).toContain('No public key');
    expect(await isStopped(box, 'git -c gpg.program=absent-program push origin main', { env })).toContain(
      'absent-program',
    );
    await succeeds(box.config([builtin('check-signed-commit', { env })]), 'git commit -qa -S -m two', { env });
    await succeeds(box, 'git push origin main');
  },
);
