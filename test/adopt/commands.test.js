import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandsOf } from '../../src/adopt/scripts/commands.ts';
import { idOf } from '../../src/adopt/scripts/launchers.ts';
import { seeded, times } from '../helpers/random.js';

const texts = (script, errexit = true) => commandsOf(script, errexit)?.map(({ text }) => text);

test('a list of commands is taken apart', () => {
  expect(texts('# why\necho "Checking"\na \\\n  "x y" # z\n\nb || exit 1\nc &&\n  d')).toEqual([
    'a "x y"',
    'b',
    'c',
    'd',
  ]);
  expect(texts('set -e\na\nb\nexit 0', false)).toEqual(['a', 'b']);
  expect(texts('exit 0')).toEqual([]);
});

test.each([
  'cd web\na',
  'X=1\na',
  'a | b',
  'a || true',
  'a && b\nc',
  '[ -n "$CI" ] && exit 0\na',
  'a "$(b)"',
  'a\ngit add .',
  'a > log',
  'echo Remember to install',
  "a 'open",
])('%j stays whole', (script) => {
  expect(texts(script)).toBeUndefined();
});

test('a script and its commands run the same and have the same verdict', () => {
  const { pick, many } = seeded('script commands');
  const programs = 'ok() { printf "<%s>" "$@" "$X" >&3; }; no() { ok no "$@"; return 1; }; exec 3>&1 >/dev/null\n';
  const run = (script, flag) => spawnSync('sh', [flag, programs + script], { encoding: 'utf8' });
  const word = () => pick(['a', "'b  #c'", '"d && e"', '\\;', '$X', 'f#g', '\\\n h']);
  const command = () =>
    pick([1, 1, 1, 0])
      ? [pick(['ok', 'ok', 'no']), ...many(2, word)].join(' ')
      : pick(['echo hi', 'X=1', 'set -e', 'set +e', 'exit 0', '! ok', '# ok']);
  const joint = () => pick(['\n', '\n', '\n', ' && ', ' &&\n', ' || exit 1\n', ' || exit 0\n', ' || ', '; ', ' # c\n']);
  const cases = times(400, () => [many(3, () => command() + joint()).join('') + command(), pick([true, false])]);
  const split = cases.filter(([script, errexit]) => commandsOf(script, errexit));
  expect(split.length).toBeGreaterThan(80);
  for (const [script, errexit] of split) {
    const whole = run(script, errexit ? '-ec' : '-c');
    const apart = run(
      texts(script, errexit)
        .map((text) => `(${text}) || exit 1`)
        .join('\n'),
      '-c',
    );
    expect([apart.status, apart.stdout], script).toEqual([whole.status, whole.stdout]);
  }
});

test.each([
  ['npm run -s lint:css', 'lint-css'],
  ['npx --no -- commitlint --edit', 'commitlint'],
  ['CI=1 pnpm test', 'test'],
  ['node scripts/verify-commit.mjs', 'verify-commit'],
  ['./+', 'command'],
])('the hook for `%s` is %s', (command, id) => {
  expect(idOf(command.split(' '))).toBe(id);
});
