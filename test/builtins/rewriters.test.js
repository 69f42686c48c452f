import { describe, expect, test } from 'vitest';
import { inspector, utf8 } from '../helpers/inspect.js';
import { seeded, times } from '../helpers/random.js';

const BOM = '\xef\xbb\xbf';
const PIECES = [
  'a',
  'a',
  'b',
  ' ',
  '  ',
  '\t',
  '\t',
  '\n',
  '\n',
  '\r\n',
  '\r',
  '\f',
  '\xe9',
  '\xc3',
  utf8('é'),
  utf8('😀'),
];
const texts = (random) => times(1000, () => random.pick(['', '', BOM]) + random.text(PIECES, 14));

describe('normalize-indentation', () => {
  test.each([
    [[], '\ta\tb\n \t c\r\n\t\n \t\r\n\t\xe9', '    a\tb\n     c\r\n\t\n \t\r\n    \xe9'],
    [['--tab-size', '1'], '\t\ta\n', '  a\n'],
    [['--indent=tabs'], '      a    b\n  \tc\n   d\n    ', '\t  a    b\n\tc\n   d\n    '],
    [[], `${BOM}\ta\n`, `${BOM}    a\n`],
    [[], `\ta${'x'.repeat(9000)}\0`, `\ta${'x'.repeat(9000)}\0`],
  ])('case %#, with %j', async (args, before, after) => {
    expect((await inspector('normalize-indentation', args))(before)).toMatchObject({ after, failed: after !== before });
  });

  test.each(['--indent=tab', '--tab-size=0', '--tab-size=256', '--tab-size=2.5', '--tab-size='])(
    '%s is refused',
    async (arg) => {
      await expect(inspector('normalize-indentation', [arg])).rejects.toThrow(`\`${arg.split('=')[0]}\` takes`);
    },
  );

  test.each([
    ['spaces', 4, /^ *$/],
    ['tabs', 3, /^\t* {0,2}$/],
  ])('with %s, each line keeps its width and its text', async (style, size, shape) => {
    const inspect = await inspector('normalize-indentation', [`--indent=${style}`, `--tab-size=${size}`]);
    const linesOf = (text) =>
      text
        .replace(BOM, '')
        .split('\n')
        .map((line) => /^([ \t]*)([\s\S]*)/.exec(line).slice(1));
    const widthOf = (indent) =>
      [...indent].reduce((at, char) => (char === ' ' ? at + 1 : (Math.floor(at / size) + 1) * size), 0);
    const outline = (text) => linesOf(text).map(([indent, rest]) => [rest.trim() ? widthOf(indent) : indent, rest]);
    for (const before of texts(seeded(style))) {
      const { after, failed } = inspect(before);
      expect(outline(after), JSON.stringify(before)).toEqual(outline(before));
      expect([failed, after.startsWith(BOM), inspect(after).failed]).toEqual([
        after !== before,
        before.startsWith(BOM),
        false,
      ]);
      for (const [indent, rest] of linesOf(after)) if (rest.trim()) expect(indent).toMatch(shape);
    }
  });
});

describe('replace-pattern', () => {
  test.each([
    [['\\s+$', ''], 'a \r\n \nb\t', 'a\r\n\nb'],
    [['^', '> '], `${BOM}a\r\n\nb\n`, `${BOM}> a\r\n> \n> b\n`],
    [['^', '> '], BOM, BOM],
    [['a\\nb', 'c'], 'a\nb\n', 'a\nb\n'],
    [['-m', '^a.b$', 'c'], `${BOM}a\nb\na\nb`, `${BOM}c\nc`],
    [['-m', '\\A(?!#)', '# top\n'], '', '# top\n'],
    [['-i', 'É', 'ü'], `\xff${utf8('é')}\xe9`, `\xff${utf8('ü')}\xe9`],
    [['(.)x', '$1'], '\xe9x', '\xe9'],
    [['--', '-a', '--check'], '-a\n', '--check\n'],
  ])('%j on %j', async (args, before, after) => {
    expect((await inspector('replace-pattern', args))(before)).toMatchObject({ after, failed: after !== before });
  });

  test.each([[[]], [['a']], [['a', 'b', 'c']]])('%j is not a pattern and a replacement', async (args) => {
    await expect(inspector('replace-pattern', args)).rejects.toThrow('one pattern and one replacement');
  });

  test.each([[[]], [['-m']]])('with %j, no byte but those of a match changes', async (flags) => {
    const swap = await inspector('replace-pattern', [...flags, '(a)(b)', '$2$1']);
    const keep = await inspector('replace-pattern', [...flags, '.', '$0']);
    for (const before of texts(seeded('replace-pattern'))) {
      expect(swap(before)).toMatchObject({ after: before.replaceAll('ab', 'ba'), failed: before.includes('ab') });
      expect(keep(before)).toMatchObject({ after: before, failed: false });
    }
  });
});

test('both give the same wherever the blocks of a large file are cut', async () => {
  const [indent, replace] = [
    await inspector('normalize-indentation'),
    await inspector('replace-pattern', ['^\t+', '>']),
  ];
  for (const shift of [0, 1, 2, 3, 4]) {
    const filler = `${BOM}${'x'.repeat(2 ** 20 - 3 - shift)}\r\n`;
    expect(indent(`${filler}\t\ty\n${BOM}\tz`).after === `${filler}        y\n${BOM}\tz`).toBe(true);
    expect(replace(`${filler}\t\ty\n${BOM}\tz`).after === `${filler}>y\n${BOM}\tz`).toBe(true);
  }
});
