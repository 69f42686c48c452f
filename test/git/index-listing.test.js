import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indexEntries, listByGit, markedEntries, searchIndex } from '../../src/git/index-listing.ts';
import { readIndex } from '../../src/git/index-reader.ts';
import { Repository } from '../../src/git/repository.ts';
import { decodeBytes, encodeText } from '../../src/support/bytes.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };

function newRepository(context, format = 'sha1') {
  const root = temporaryFolder(context);
  const git = (args, input = '') =>
    decodeBytes(execFileSync('git', args.split(' '), { cwd: root, env, input: encodeText(input), stdio: 'pipe' }));
  git(`init -q --object-format=${format}`);
  const add = (name) => {
    mkdirSync(join(root, name, '..'), { recursive: true });
    writeFileSync(join(root, name), `${name}\n`);
    git(`add ${name}`);
  };
  const listedByGit = () =>
    [...git('ls-files --stage -v -z').matchAll(/(.) (\d+) (\w+) \d\t([^\0]*)\0/g)]
      .map(([, tag, mode, id, path]) => ({
        path,
        mode,
        id,
        watched: tag === 'H',
        marks: { h: ['assume-unchanged'], S: ['skip-worktree'] }[tag] ?? [],
      }))
      .filter(({ path }, i, all) => all[i - 1]?.path !== path);
  return { repo: new Repository(root, join(root, '.git'), join(root, '.git'), env), git, add, listedByGit };
}

const plain = (entries) => entries.map(({ path, mode, id, watched, marks }) => ({ path, mode, id, watched, marks }));

function fillAtRandom({ git }, random) {
  const id = git('hash-object -w --stdin', 'x').trim();
  const pieces = ['a', 'B', 'é', '\udcff', ' ', '\t', '\n', 'd/e', '.toml', 'long'.repeat(40), 'x'.repeat(4100)];
  const paths = times(80, (i) => `n${random.text(pieces, 4)}${i}${random.pick(['', '.toml'])}`);
  const stagesOf = (i) => (i < 70 ? [0] : random.pick([[1, 2, 3], [2, 3], [3]]));
  const modes = ['100644', '100644', '100755', '120000', '160000'];
  const lines = paths.flatMap((path, i) =>
    stagesOf(i).map((stage) => `${random.pick(modes)} ${id} ${stage}\t${path}\0`),
  );
  git('update-index -z --index-info', lines.join(''));
  git('update-index --assume-unchanged -z --stdin', `${paths[0]}\0`);
  return paths;
}

test.for([
  [2, 'sha1'],
  [3, 'sha1'],
  [4, 'sha1'],
  [3, 'sha256'],
  [4, 'sha256'],
])('an index of version %i with %s is read as git lists it', async ([version, format], context) => {
  const made = newRepository(context, format);
  const { repo, git, listedByGit } = made;
  const paths = fillAtRandom(made, seeded(`index ${version} ${format}`));
  if (version > 2) git('update-index --skip-worktree -z --stdin', `${paths[1]}\0`);
  git(`update-index --index-version ${version}`);
  expect(readFileSync(repo.indexPath).readUInt32BE(4)).toBe(version);
  for (const listing of [readIndex(repo), await listByGit(repo)])
    expect(plain(listing.paths.map((_, place) => listing.entryAt(place)))).toEqual(listedByGit());
  expect(plain(await markedEntries(repo))).toEqual(listedByGit().filter(({ marks }) => marks.length > 0));
  expect(listedByGit()).toHaveLength(paths.length);
});

test('a search finds each path that matches, once', async (context) => {
  const made = newRepository(context);
  fillAtRandom(made, seeded('search'));
  const paths = made.listedByGit().map(({ path }) => path);
  for (const pattern of [/\.toml/g, /[B\x80-\uffff]/g, /\n/g]) {
    const matching = paths.filter((path) => path.search(pattern) >= 0);
    expect([await searchIndex(made.repo, pattern), matching.length > 0]).toEqual([matching, true]);
  }
});

test.for([
  ['split', 'update-index --split-index'],
  ['sparse', 'sparse-checkout set --cone --sparse-index kept'],
])('a %s index is left to git', async ([, command], context) => {
  const { repo, git, add, listedByGit } = newRepository(context);
  for (const name of ['kept/a', 'other/b']) add(name);
  git('-c user.name=t -c user.email=t@example.com commit -qm first');
  git(command);
  expect(readIndex(repo)).toBeUndefined();
  expect(plain(await indexEntries(repo))).toEqual(listedByGit());
  expect(listedByGit().map(({ path }) => path)).toEqual(['kept/a', 'other/b']);
});

test('an index that is cut short is never taken for a shorter list', (context) => {
  const { repo, add } = newRepository(context);
  for (const name of ['a', 'b/c']) add(name);
  const whole = readFileSync(repo.indexPath);
  for (let length = 0; length < whole.length; length++) {
    writeFileSync(repo.indexPath, whole.subarray(0, length));
    expect(readIndex(repo), `${length} bytes`).toBeUndefined();
  }
});

test('a signature holds the stat data that git stored', (context) => {
  const { repo, add } = newRepository(context);
  add('a');
  const { ctimeNs, mtimeNs, ino, size } = statSync(join(repo.root, 'a'), { bigint: true });
  const expected = [ctimeNs / 10n ** 9n, ctimeNs % 10n ** 9n, mtimeNs / 10n ** 9n, ino % 2n ** 32n, size];
  expect([...readIndex(repo).signatures()]).toEqual(expected.map(Number));
});

test('the listing outlasts a refresh only until the index is written', async (context) => {
  let { repo, add } = newRepository(context);
  add('a');
  await expect
    .poll(async () => {
      const before = await indexEntries(repo);
      repo = repo.refreshed();
      return before === (await indexEntries(repo));
    })
    .toBe(true);
  add('b');
  expect((await indexEntries(repo.refreshed())).map(({ path }) => path)).toEqual(['a', 'b']);
});
