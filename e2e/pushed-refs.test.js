import { expect, test } from 'vitest';
import { once, Sandbox, spy } from './helpers/sandbox.js';

const add = (name) => `echo more >>${name}; git add ${name}; git commit -qm ${name};`;

/** `main` and `topic`, two commits ahead of it, are both on the remote already. */
async function published() {
  const box = new Sandbox()
    .config([once('ref', 'echo $PRE_COMMIT_REMOTE_BRANCH $PRE_COMMIT_FROM_REF >>$OUT/log'), spy('s')])
    .write({ 'old.txt': '', 'other.txt': '' })
    .commit();
  await box.sh(
    `git init -q --bare ../origin; git remote add origin ../origin; git checkout -qb topic
    ${add('old.txt')} ${add('new.txt')} git push -q origin main topic`,
  );
  await box.prek('install -t pre-push');
  return box;
}

async function seen(box, script) {
  const { exitCode, all } = await box.sh(script);
  expect(exitCode, all).toBe(0);
  return box.takeLog().sort();
}

const facts = (box, ref, base, ...files) => [
  ...files.map((file) => `:s ${file}`),
  base ? `refs/${ref} ${box.git('rev-parse', base)}` : `refs/${ref}`,
];

test('a fast-forward checks what the ref gains, though the remote has it under another name', async () => {
  const box = await published();
  expect(await seen(box, 'git push origin topic:main')).toEqual(facts(box, 'heads/main', 'main', 'new.txt', 'old.txt'));
});

test('a fast-forward checks new commits too, and its base is the old tip', async () => {
  const box = await published();
  expect(await seen(box, `${add('more.txt')} git push origin topic:main`)).toEqual(
    facts(box, 'heads/main', 'main', 'more.txt', 'new.txt', 'old.txt'),
  );
});

test('a forced rewind checks what differs between the tips', async () => {
  const box = await published();
  expect(await seen(box, 'git push -f origin main:topic')).toEqual(facts(box, 'heads/topic', 'topic', 'old.txt'));
});

test('a forced move with new commits checks those', async () => {
  const box = await published();
  expect(await seen(box, `git checkout -q main; ${add('more.txt')} git push -f origin main:topic`)).toEqual(
    facts(box, 'heads/topic', 'main~', 'more.txt'),
  );
});

test('a moved tag runs hooks, even if only its message changes', async () => {
  const box = await published();
  expect(await seen(box, 'git tag -am one v main; git push origin v')).toEqual([]);
  expect(await seen(box, 'git tag -fam two v topic; git push -f origin v')).toEqual(
    facts(box, 'tags/v', 'main', 'new.txt', 'old.txt'),
  );
  expect(await seen(box, 'git tag -fam three v topic; git push -f origin v')).toEqual(facts(box, 'tags/v', 'topic'));
});

test('all files are checked when the old tip is unknown and no commit is new', async () => {
  const box = await published();
  await seen(box, `git clone -q ../origin ../theirs; cd ../theirs; ${add('theirs.txt')} git push -q`);
  expect(await seen(box, 'git push -f origin topic:main')).toEqual(
    facts(box, 'heads/main', undefined, 'new.txt', 'old.txt', 'other.txt'),
  );
});

test('a new ref with no new commit, a deletion, and a ref that stays run nothing', async () => {
  expect(await seen(await published(), 'git push origin topic:copy :topic main')).toEqual([]);
});
