import { expect, test } from 'vitest';
import { compare } from '../../src/findings/compare.ts';
import { jsonReport } from '../../src/findings/format.ts';
import { SARIF } from '../../src/findings/sarif.ts';
import { readText } from '../../src/findings/text.ts';
import { USUAL_FORMS } from '../../src/findings/usual-forms.ts';
import { seeded, times } from '../helpers/random.js';

const NAMES = ['a.txt', 'a b/c.ts', 'x:1:y.rs', '(group)/[id].tsx', 'é (1).py'];
const WORDS = ['bad', 'a.txt', ':', '3', '(1,2)', '-->', 'é', '|', '"'];
const read = (text) => readText(text, USUAL_FORMS, { isFile: (name) => NAMES.includes(name), given: [] });

const WRITERS = [
  ({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`,
  ({ file, line, column, message }) => `${file}:${line}:${column}: error: ${message}\nf(a.b)\n  ^~~`,
  ({ file, line, column, message }) => `${file}(${line},${column}): error TS2322: ${message}`,
  ({ file, line, column, message }) =>
    `error[E12]: ${message}\n  --> ${file}:${line}:${column}\n   |\n${line} | a.txt:1: b\n`,
];

test('findings are read back from any mixture of the usual forms, and no other line is lost among them', () => {
  const random = seeded('usual forms');
  for (let round = 0; round < 500; round++) {
    const items = random.many(6, (i) =>
      random.below(4) === 0
        ? `crash ${i}`
        : {
            file: random.pick(NAMES),
            line: 1 + random.below(200),
            column: 1 + random.below(80),
            message: ['said', ...random.many(4, () => random.pick(WORDS))].join(' '),
          },
    );
    const text = items.map((item) => (item.file ? random.pick(WRITERS)(item) : item)).join('\n');
    const { findings, rest } = read(random.below(2) ? text : text.replaceAll('\n', '\r\n'));
    expect(findings, text).toMatchObject(items.filter((item) => item.file));
    expect(rest, text).toEqual(items.filter((item) => !item.file));
  }
});

test('each line of damaged output is in the text of a finding, or is left over', () => {
  const random = seeded('damaged output');
  const pieces = [...NAMES, ...WORDS, '\n', '\n  ', '^', ':1', ' --> ', 'help: '];
  for (let round = 0; round < 1000; round++) {
    const text = random.text(pieces, 30);
    const { findings, rest } = read(text);
    const filled = (lines) =>
      lines
        .map((line) => line.trim())
        .filter(Boolean)
        .sort();
    expect(filled([...findings.flatMap((one) => one.text.split('\n')), ...rest]), text).toEqual(
      filled(text.split('\n')),
    );
  }
});

test('a JSON report is found between other lines, and one that is cut off is never taken for whole', () => {
  const random = seeded('json report');
  const readList = jsonReport(['stdout'], (list) => list);
  for (let round = 0; round < 300; round++) {
    const list = times(1 + random.below(3), () => ({ message: random.text([...WORDS, ']\n', '}\n{'], 5) }));
    const document = JSON.stringify(list, null, random.below(3));
    const stdout = `[warn] first\n${document}\nlast\n`;
    expect(readList({ stdout, stderr: 'more', file: '' })).toMatchObject({
      findings: list,
      rest: expect.arrayContaining(['[warn] first', 'last', 'more']),
    });
    const cut = document.slice(0, 6 + random.below(document.length - 6));
    expect(() => readList({ stdout: cut, stderr: '', file: '' }), cut).toThrow();
  }
});

test('SARIF: rules and files by index, messages by id, and results that are no faults', () => {
  const at = (artifactLocation) => [{ physicalLocation: { artifactLocation, region: { startLine: 2 } } }];
  const run = {
    tool: {
      driver: {
        rules: [{ id: 'R', defaultConfiguration: { level: 'note' }, messageStrings: { m: { text: 'no {0}' } } }],
      },
    },
    artifacts: [{ location: { uri: 'a%20b%.txt' } }],
    invocations: [{ executionSuccessful: false }],
    results: [
      { ruleIndex: 0, message: { id: 'm', arguments: ['x'] }, locations: at({ index: 0 }) },
      { message: { text: 'fine' }, kind: 'pass' },
      { message: { text: 'waived' }, suppressions: [{ kind: 'inSource' }] },
    ],
  };
  expect(SARIF.report.read({ stdout: JSON.stringify({ runs: [run] }), stderr: '', file: '' })).toMatchObject({
    findings: [{ file: 'a b%.txt', line: 2, rule: 'R', message: 'no x', severity: 'note' }],
    isIncomplete: true,
  });
});

test("as many findings of a kind are new as there are more than the base's", () => {
  const random = seeded('compare');
  const draw = () =>
    random.many(8, () =>
      Object.fromEntries(['file', 'rule', 'message', 'source', 'context'].map((key) => [key, random.pick(['a', 'b'])])),
    );
  const kindOf = ({ file, rule, message, source }) => file + rule + message + source;
  for (let round = 0; round < 500; round++) {
    const [now, base] = [draw(), draw()];
    const { findings, mended } = compare(now, base, new Map());
    const count = (list, kind) => list.filter((one) => kindOf(one) === kind).length;
    const fresh = findings.filter(({ isNew }) => isNew);
    for (const kind of now.map(kindOf))
      expect(count(fresh, kind)).toBe(Math.max(0, count(now, kind) - count(base, kind)));
    expect(fresh.length - mended).toBe(now.length - base.length);
  }
});
