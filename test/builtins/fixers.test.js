// The expected bytes are those of pre-commit-hooks 6.0.0.
import { describe, expect, test } from 'vitest';
import { inspector, utf8 } from '../helpers/inspect.js';
import { seeded, times } from '../helpers/random.js';

const MARKDOWN = ['--markdown-linebreak-ext=.MD,txt'];

test.each([
  ['trailing-whitespace', [], 'caf\xe9 \r\nb\t\f\v\nc\r\r\n\xa0 ', 'caf\xe9\r\nb\nc\r\n\xa0'],
  ['trailing-whitespace', [], 'a \rb\r', 'a \rb'],
  ['trailing-whitespace', MARKDOWN, 'a   \nb \n  \nc\t  \r\n', 'a  \nb\n\nc  \r\n'],
  ['trailing-whitespace', ['--chars', 'x'], 'ax \naxx\n', 'ax \na\n'],
  ['end-of-file-fixer', [], 'a\r\nb', 'a\r\nb\n'],
  ['end-of-file-fixer', [], 'a\r\n\n\r', 'a\r\n'],
  ['end-of-file-fixer', [], 'a\r\r\n', 'a\r'],
  ['end-of-file-fixer', [], '\n', ''],
  ['end-of-file-fixer', [], '', ''],
  ['fix-byte-order-marker', [], '\xef\xbb\xbfa\r\n', 'a\r\n'],
  ['mixed-line-ending', [], 'a\r\nb\r\nc\nd', 'a\r\nb\r\nc\r\nd\r\n'],
  ['mixed-line-ending', [], 'a\rb\r\nc\n', 'a\nb\nc\n'],
  ['mixed-line-ending', [], 'a\r\nb', 'a\r\nb'],
  ['mixed-line-ending', ['-f=cr'], 'a\n', 'a\r'],
  ['file-contents-sorter', [], 'b\r\n \nB\n\xe9\na', 'B\na\nb\n\xe9\n'],
  ['file-contents-sorter', ['--ignore-case'], 'b\nB\na\n', 'a\nb\nB\n'],
  ['file-contents-sorter', ['--unique'], 'b\nb\r\na\n', 'a\nb\n'],
  ['requirements-txt-fixer', [], '# top\n\nb\n# why\nA>=2\n# end\n', '# top\n\n# why\nA>=2\nb\n# end\n'],
  [
    'requirements-txt-fixer',
    [],
    'z \\\n  --hash=1\n-e git+x#egg=M\npkg-resources==0.0.0\na\n# c\na',
    '# c\na\n-e git+x#egg=M\nz \\\n  --hash=1\n',
  ],
  ['requirements-txt-fixer', [], ' \n\n', ' \n\n'],
  ['sort-simple-yaml', [], '# top\nb: 1\nc: 1 \n\n\n# why\n"a": 1', '# top\n\n# why\n"a": 1\n\nb: 1\nc: 1\n'],
  ['sort-simple-yaml', [], 'a: 1 \r\n', 'a: 1 \r\n'],
  [
    'pretty-format-json',
    ['--autofix'],
    '{"2":1e-7,"10":[1E16,-0,2.50,{}]}',
    '{\n  "10": [\n    1e+16,\n    0,\n    2.5,\n    {}\n  ],\n  "2": 1e-07\n}\n',
  ],
  [
    'pretty-format-json',
    ['--autofix', '--indent=\t', '--top-keys=z', '--no-ensure-ascii'],
    '{"a":"\\u00e9","z":1}',
    utf8('{\n\t"z": 1,\n\t"a": "é"\n}\n'),
  ],
  ['pretty-format-json', ['--autofix'], '[\r\n  1\r\n]\r\n', '[\r\n  1\r\n]\r\n'],
])('%s %j on %j', async (id, args, before, after) => {
  const inspect = await inspector(id, args);
  expect(inspect(before, 'notes.md')).toMatchObject({ after, failed: after !== before });
});

test('the requirements fixer keeps a continued line that the original drops', async () => {
  expect((await inspector('requirements-txt-fixer'))('# c\nx \\\n\n  y\na\n').after).toContain('x \\\n  y\n');
});

describe.each([
  ['trailing-whitespace', []],
  ['trailing-whitespace', MARKDOWN],
  ['end-of-file-fixer', []],
  ['mixed-line-ending', []],
  ['mixed-line-ending', ['--fix=crlf']],
  ['file-contents-sorter', []],
  ['sort-simple-yaml', []],
])('%s %j', (id, args) => {
  test('keeps every visible character, and fails exactly when it changes something', async () => {
    const random = seeded(id);
    const inspect = await inspector(id, args);
    const visible = (text) => [...text.replace(/\s/g, '')].sort().join('');
    for (const before of times(1000, () =>
      random.text(['a', 'B', '#', ' ', '  ', '\t', '\n', '\n', '\r\n', '\r'], 12),
    )) {
      const { after, failed } = inspect(before, 'a.md');
      expect(visible(after)).toBe(visible(before));
      if (id !== 'sort-simple-yaml' || !failed) expect(failed, JSON.stringify(before)).toBe(after !== before);
    }
  });
});

test('a fix is the same wherever the blocks of a large file are cut', async () => {
  const [whitespace, endings] = [await inspector('trailing-whitespace'), await inspector('mixed-line-ending')];
  for (const shift of [0, 1, 2, 3, 4]) {
    const filler = 'x'.repeat(2 ** 20 - shift);
    expect(whitespace(`${filler}  \r\ny \n`).after === `${filler}\r\ny\n`).toBe(true);
    expect(endings(`${filler}\r\ny\r\nz\n`).after === `${filler}\r\ny\r\nz\r\n`).toBe(true);
  }
});
