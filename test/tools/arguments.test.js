import { expect, test } from 'vitest';
import { HookArguments } from '../../src/tools/arguments.ts';
import { commandMaker } from '../../src/tools/command-line.ts';
import { TOOLS, toolById } from '../../src/tools/table.ts';
import { isToldToWrite } from '../../src/tools/tool.ts';
import { seeded, times } from '../helpers/random.js';

/** A row with no table of flags. */
const BARE = { fix: ['run', '--fix', '--style=a'], check: ['run', '--format', 'text', '--style=a'], scope: 'files' };

function wordsOf(tool, words, isFixing) {
  const args = new HookArguments(tool, words);
  const call = { tool, program: '', args, directory: '/absent', isFixing, passesNames: true };
  return commandMaker(call, [])().argv.slice(1);
}

test.each([
  ['run --fix', 'run --format text --style=a'],
  ['--style b', 'run --format text --style b --'],
  ['--style=b --cache', 'run --format text --style=b --'],
  ['--format json', 'run --style=a --format json --'],
  ['--format=json', 'run --style=a --format=json --'],
  ['--no-style', 'run --format text --no-style --'],
  ['-- --list a b --', 'run --format text --style=a --list a b --'],
])('a row with no table checks with `%s` as `%s`', (args, expected) => {
  expect(wordsOf(BARE, args.split(' '), false).join(' ')).toBe(expected);
});

test('`--no-fix` turns fixing off, and another value for a flag of the checking form does not', () => {
  const asksToCheck = (...args) => new HookArguments(BARE, args).asksToCheck;
  expect([asksToCheck('--no-fix'), asksToCheck('--format', 'json')]).toEqual([true, false]);
});

test("a setting adds to the row's, and what follows Cargo's `--` stays there", () => {
  expect(wordsOf(toolById('rustfmt'), ['--config=a=b'], false)).toContain('--config=skip_children=true');
  expect(wordsOf(toolById('clippy'), ['--', '-A', 'x'], false).join(' ')).toMatch(/ -- -A x$/);
});

test.each([
  ['eslint', '--fix-type layout -f json', false],
  ['eslint', '-o report', true],
  ['prettier', '-w', false],
  ['codespell', '-fw', true],
  ['yamllint', '-f parsable', false],
  ['knip', '-nf', true],
  ['ty', '--add-ignore', true],
  ['mypy', '--junit-xml out.xml', true],
  ['uv-lock', '-f wheels', false],
])('%s with `%s` writes where its row would not: %s', (id, args, expected) => {
  expect(isToldToWrite(toolById(id), args.split(' '))).toBe(expected);
});

test.each([
  ['go-vet', '-tags src', 'vet -tags src ./...'],
  ['go-vet', '-fix -nilfunc', 'vet -nilfunc ./...'],
  ['go-vet', '--tags x example.com/a/...', 'vet --tags x example.com/a/...'],
  ['golangci-lint', '--fix -E test', 'run --allow-parallel-runners --fix=false -E test ./...'],
  ['mypy', '--always-true src', '--always-true src .'],
  ['mypy', '--strict src', '--strict src'],
  ['ty', '--add-ignore --fix', 'check'],
])('%s checks with `%s` as `%s`', (id, words, expected) => {
  const tool = toolById(id);
  const args = new HookArguments(tool, words.split(' '));
  const call = { tool, program: '', args, directory: process.cwd(), isFixing: false, passesNames: false };
  expect(commandMaker(call, [])().argv.slice(1).join(' ')).toBe(expected);
});

test('`--fix=false` turns fixing off', () => {
  const { asksToCheck, asksToFix } = new HookArguments(toolById('golangci-lint'), ['--fix=false']);
  expect([asksToCheck, asksToFix]).toEqual([true, false]);
});

test('no fixing flag reaches a checking form, and unknown words keep their order', () => {
  const { pick, many } = seeded('arguments');
  const tools = TOOLS.filter(({ flags, scope }) => flags && scope === 'files');
  times(500, () => {
    const tool = pick(tools);
    const spellings = (entries = []) => entries.flatMap((entry) => entry.replace(/=$/, '').split(' '));
    const known = spellings(Object.values(tool.flags).flat()).filter((word) => word.startsWith('-'));
    const args = many(6, (i) => pick([pick(known), pick(known), '--', `--unknown-${i}=x`]));
    const words = wordsOf(tool, args, false);
    const isUnknown = (word) => word.startsWith('--unknown');
    expect(words.filter(isUnknown), args.join(' ')).toEqual(args.filter(isUnknown));
    expect(words.filter((word) => spellings(tool.flags.fixing).includes(word))).toEqual([]);
    expect(words.slice(0, -1), args.join(' ')).not.toContain('--');
  });
});
