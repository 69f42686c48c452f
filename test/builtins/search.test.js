import { expect, test } from 'vitest';
import { fastPathDefinition } from '../../src/builtins/fast-path.ts';
import { inspector, utf8 } from '../helpers/inspect.js';

const KEY_HEADER = ['BEGIN', 'OPENSSH', 'PRIVATE', 'KEY'].join(' ');
const LINK = (ref) => `https://github.com/a/b/blob/${ref}/c.py#L1`;

test.each([
  ['pygrep', ['-i', 'todo$'], 'a\nx TODO\ntodo\r\n', 'f:2:x TODO'],
  ['pygrep', ['^\\w+$'], utf8('é\n'), undefined],
  ['pygrep', ['--multiline', 'b.c'], 'a\nxb\ncd\n', 'f:2:xb\nc'],
  ['pygrep', ['--negate', 'c'], 'a\nb\n', 'f'],
  ['pygrep', ['--negate', '--multiline', 'a\\nb'], 'a\nb\n', undefined],
  ['deny-pattern', ['^b$', '^\\w$'], utf8('ab\r\nb\r\né'), 'f:2:b\nf:3:é'],
  ['deny-pattern', ['-m', 'z', 'b.c$'], 'a\nxb\nc\nz', 'f:2:b\nc'],
  ['deny-pattern', ['--', '--force'], 'a --force\n', 'f:1:a --force'],
  ['require-pattern', ['-i', 'copyright'], 'a\n# Copyright\n', undefined],
  ['require-pattern', ['copyright'], '', 'f: no pattern matched'],
  [
    'check-merge-conflict',
    [],
    `a\n${'='.repeat(7)}\r\n${'='.repeat(8)}\n`,
    'f:2: Merge conflict string "=======" found',
  ],
  [
    'check-vcs-permalinks',
    [],
    `${LINK('abc123')}\n${LINK('main')}\n`,
    `Non-permanent github link detected: f:2:${LINK('main')}`,
  ],
  ['detect-private-key', [], `-----${KEY_HEADER}-----\n`, 'Private key found: f'],
  ['detect-private-key', [], '-----BEGIN PUBLIC KEY-----\n', undefined],
  ['mixed-line-ending', ['--fix=no'], 'a\r\nb\n', 'f: mixed line endings'],
])('%s %j on %j', async (id, args, bytes, message) => {
  expect((await inspector(id, args))(bytes)).toMatchObject({ message, after: bytes });
});

test('a key is found across the edge of two blocks', async () => {
  expect((await inspector('detect-private-key'))(`${'x'.repeat(2 ** 20 - 9)}${KEY_HEADER}`).failed).toBe(true);
});

test('the report on a file with endless matches is cut short', async () => {
  expect((await inspector('pygrep', ['a']))('a\n'.repeat(5000)).message.split('\n')).toHaveLength(1001);
});

test.each([
  ['https://github.com/pre-commit/pre-commit-hooks', {}, true],
  ['https://token@www.GitHub.com/pre-commit/pre-commit-hooks.git/', {}, true],
  ['git@github.com:pre-commit/pre-commit-hooks.git', { args: ['--chars', 'x'] }, true],
  ['ssh://git@github.com/pre-commit/pre-commit-hooks', {}, true],
  ['https://github.com/pre-commit/pre-commit-hooks-fork', {}, false],
  ['https://example.com/github.com/pre-commit/pre-commit-hooks', {}, false],
  ...[
    { entry: 'x' },
    { language: 'python' },
    { args: ['--new'] },
    { args: ['a.txt'] },
    { id: 'check-ast' },
    { id: 'check-json5' },
  ].map((settings) => ['https://github.com/pre-commit/pre-commit-hooks', settings, false]),
])('fast path for %s %j: %s', (url, settings, taken) => {
  expect(fastPathDefinition(url, { id: 'trailing-whitespace', ...settings }) !== undefined).toBe(taken);
});
