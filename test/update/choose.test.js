import { expect, test } from 'vitest';
import { chooseTag } from '../../src/update/choose.ts';
import { withFrozenTag } from '../../src/update/frozen.ts';

const DAY = 86_400_000;

/** Tags are listed oldest first, a day apart; `a=b` puts two on one commit. `history` is what lies behind the pin. */
function choose(rev, list, { cooldownDays = 0, history = '', wanted = /./ } = {}) {
  const commits = list.split(' ');
  const tags = commits.flatMap((names, i) =>
    names.split('=').map((name) => ({ name, commit: `c${i}`, date: i * DAY })),
  );
  const pin = { rev, commit: tags.find(({ name }) => name === rev)?.commit, history: new Set(history.split(' ')) };
  return chooseTag(tags, pin, { now: commits.length * DAY, cooldownDays, isWanted: (name) => wanted.test(name) });
}

test.each([
  ['v2.0.0', 'v1.0.0 v2.0.0 v1.0.1', 'v2.0.0'],
  ['v1.9.0', 'v1.9.0 v1.10.0 v1.9.1', 'v1.10.0'],
  ['v1.0.0', 'v1.0.0 v1.1.0 nightly v2.0.0-rc1 2.0b1 dict-v9.0.0 v3.0.0-alpine', 'v1.1.0'],
  ['s3-v1.0', 's3-v1.0 s3-v1.1 v7.0 s4-v2.0', 's3-v1.1'],
  ['v2.0.0-rc.2', 'v2.0.0-rc.2 v2.0.0-rc.10 v2.0.0-beta.11', 'v2.0.0-rc.10'],
  ['19.10b0', '19.10b0 22.1.0 23.1a1', '22.1.0'],
  ['2024.9.1', '2024.9.1 2024.10.0 2024.02.30', '2024.10.0'],
  ['2024-09-01', '2024-09-01 2024-10-01 2023-12-31', '2024-10-01'],
  ['v0.9.0.5', 'v0.9.0.5 v0.10.0.1 v0.10.0', 'v0.10.0.1'],
  ['1.0', '1.0 1.0.post1 1.0.dev9', '1.0.post1'],
  ['v3.8.0-1', 'v3.8.0-1 v3.8.0-2 v3.8.0', 'v3.8.0-2'],
  ['v1.0.0', 'v1.0.0 v2=v2.1=v2.1.0', 'v2.1.0'],
  ['v1', 'v1.0.0 v1=v1.2.3', 'v1.2.3'],
  ['1.0', '1.0 v1.1=1.1', '1.1'],
  ['main', 'v1.0 v1.1 cli-v5.0 v2.0rc1', 'v1.1'],
  ['lynx', 'koala lynx moose', 'moose'],
  ['v5.0.0', 'v1.0.0 v2.0.0', undefined],
])('%s among %s', (rev, tags, chosen) => {
  expect(choose(rev, tags).tag?.name).toBe(chosen);
});

test('a higher number that lies behind the pin is no update', () => {
  expect(choose('v1.0', '2019.1 v1.0', { history: '2019.1 v1.0' }).tag.name).toBe('v1.0');
});

test.each([
  ['v2.0', 'v1.0 v1.1 v2.0', /^v1/, 'v1.1'],
  ['v2.0', 'v1.0 v2.0 v2.1', /^v(1|2.1)/, 'v2.1'],
  ['v2.0', 'v1.0 v2.0 v3.0rc1 cli-v4.0', /^(?!v2)/, 'v1.0'],
  ['cli-v2.0', 'cli-v1.0 cli-v2.0 v3.0', /^(?!cli-v2)/, 'cli-v1.0'],
  ['v2.0', 'cli-v1.0 cli-v1.1 v2.0', /^cli/, 'cli-v1.1'],
  ['v2.0', 'v2.0 v3.0rc1', /rc/, 'v3.0rc1'],
  ['v2.0', 'stable v2.0', /stable/, 'stable'],
  ['moose', 'koala lynx moose', /^[kl]/, 'lynx'],
  ['v9.0', 'v1.0 v2.0', /^v1/, 'v1.0'],
  ['v2.0', 'v1.0 v2.0', /^v3/, undefined],
])('%s among %s is left out by %s', (rev, tags, wanted, chosen) => {
  const history = tags.slice(0, tags.indexOf(rev) + rev.length);
  expect(choose(rev, tags, { wanted, history }).tag?.name).toBe(chosen);
});

test('the cooldown holds a release back until the day, and never causes a step back', () => {
  expect(choose('v1.0', 'v1.0 v1.1 v1.2', { cooldownDays: 2 })).toMatchObject({
    tag: { name: 'v1.1' },
    heldBack: { tag: { name: 'v1.2' }, eligibleAt: 4 * DAY },
  });
  expect(choose('v1.2', 'v1.0 v1.1 v1.2', { cooldownDays: 2 })).toEqual({ tag: undefined });
});

test.each([
  ['', 'v2', '  # frozen: v2'],
  [' # why', 'v2', '  # frozen: v2 # why'],
  ['   #frozen: v1 # why', 'v2', '   #frozen: v2 # why'],
  ['  # frozen: v1 # why', undefined, ' # why'],
  ['  # frozen: v1 for now', undefined, '  # for now'],
  ['  # frozen: v1', undefined, ''],
])('the comment %j with %s', (comment, tag, expected) => {
  expect(withFrozenTag(comment, tag)).toBe(expected);
});
