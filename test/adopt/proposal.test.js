import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { cover, globsPattern } from '../../src/adopt/proposal/patterns.ts';
import { commandsIn } from '../../src/adopt/proposal/shell.ts';
import { compilePattern } from '../../src/files/pattern.ts';
import { quoteWord } from '../../src/syntax/shell-words.ts';
import { seeded, times } from '../helpers/random.js';

const found = (text) =>
  commandsIn(text, '').map(({ folder, words, mayFail }) => `${folder ?? '?'}:${words.join(' ')}${mayFail ? '?' : ''}`);

test.each([
  ['(cd web && npx -y tsc@5 -b); ruff check # mypy', ['web/:tsc -b', ':ruff check']],
  ['uv run --project a --directory b ty check || true', ['b/:ty check?', ':true']],
  ['test -z "" || exit 1; diff <(gofmt -d .) x', [':test -z ', ':exit 1', ':diff', ':gofmt -d .', ':x']],
  ['pnpm --filter web exec eslint . > out', ['?:eslint .']],
  ['cd $DIR; mypy\ncd /tmp; mypy', ['?:mypy', '?:mypy']],
  ['A="src tests"\nblack \\\n  $A $B', [':black src tests $B']],
])('the commands of %j', (text, commands) => {
  expect(found(text)).toEqual(commands);
});

test('quoted words stay words, whatever operators they hold', () => {
  const random = seeded('proposal words');
  const pieces = ['a', ' ', '&&', ';', '|', '(', ')', '#', '"', "'", '`', '>', '\n', '\\', '*'];
  for (const words of times(500, () => random.many(4, () => random.text(pieces, 5)))) {
    const text = `tool ${words.map(quoteWord).join(' ')} && next`;
    expect(commandsIn(text, '').map((command) => command.words)).toEqual([['tool', ...words], ['next']]);
  }
});

test('the pattern for a glob matches what the glob does', () => {
  const random = seeded('proposal globs');
  const folders = ['a', 'b', '*', '**', '{a,b}'];
  const names = ['*', '**', '*.js', '*.{js,ts}', 'a.[jt]s?(x)', '?.js', '*.@(js|ts)'];
  for (const glob of times(300, () => [...random.many(2, () => random.pick(folders)), random.pick(names)].join('/'))) {
    const matches = compilePattern(globsPattern([glob]));
    const pathOf = () => [
      ...random.many(3, () => random.pick(['a', 'b', 'c'])),
      random.pick(['a.js', 'bb.ts', 'a.tsx']),
    ];
    // To picomatch, `*/**` may also match a file at the top.
    for (const path of times(10, () => pathOf().join('/')).filter(() => !/\*\/\*\*$/.test(glob)))
      expect([glob, path, matches(path)]).toEqual([glob, path, picomatch.isMatch(path, glob)]);
  }
});

test('a cover matches every unwanted file', () => {
  const random = seeded('proposal covers');
  const name = () => random.text(['a', 'b', '.', '+', ' ', '(', '$', 'é'], 2) + random.pick(['x', '.svg', '.c++']);
  for (const all of times(300, () => [
    ...new Set(random.many(40, () => [...random.many(2, name), name()].join('/'))),
  ])) {
    const unwanted = all.filter(() => random.below(3) === 0);
    const { pattern = '^$' } = cover(unwanted, all);
    expect(unwanted.filter(compilePattern(pattern))).toEqual(unwanted);
  }
});
