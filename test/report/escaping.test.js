import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { githubEndingOf, githubGroupsOf, githubSummaryOf } from '../../src/report/github.ts';
import { asJson } from '../../src/report/json.ts';
import { junitOf } from '../../src/report/junit.ts';
import { inert } from '../../src/report/workflow-commands.ts';
import { seeded, times } from '../helpers/random.js';

const PIECES = [
  'a',
  ' ',
  '\n',
  '\r',
  '::warning::',
  '##[x]',
  '#',
  '[',
  ']]>',
  '<b>',
  '&',
  '"',
  '\0',
  '\x1b',
  '😀',
  '%',
];
const COMMAND = /^\s*::warning::|##\[/m;
const random = seeded('escaping');
const text = () => random.text(PIECES, 8);
const records = times(500, () => ({
  ...{ project: text(), id: text(), output: text(), modified_files: [], findings: [] },
  ...{ status: random.pick(['failed', 'passed']), exit_code: 1, duration_ms: 1 },
}));
// Long texts are written in pieces, which may end in the middle of anything.
for (const record of records.slice(0, 100))
  record.output = `${'a'.repeat(2 ** 16 - random.below(12))}${text()}${text()}`;

test('JUnit is well-formed whatever a hook is called or prints, and gives the output back', () => {
  for (const hook of records) {
    const xml = [...junitOf({ hooks: [hook], duration_ms: 1 })].join('');
    const parser = new SaxesParser();
    let content = '';
    parser.on('text', (part) => {
      if (/failure|system-out/.test(parser.tags.at(-1)?.name)) content += part;
    });
    parser.write(xml).close();
    expect(xml).not.toMatch(COMMAND);
    expect(content).toBe(hook.output.replace(/[\0\x1b]/g, '\ufffd'));
  }
});

test('no hook can issue a workflow command, or put markup in the summary', () => {
  for (const record of records) {
    const findings = random.many(2, () => ({ file: `a${text()}`, rule: text(), message: text(), severity: 'error' }));
    const log = [...githubGroupsOf([{ record }]), ...githubEndingOf({ hooks: [{ ...record, findings }] })].join('');
    expect(log).not.toMatch(/^\s*::(?!group::|endgroup::$|(error|warning) (file|title)=)|##\[/m);
    expect(githubSummaryOf({ passed: false, hooks: [record] })).not.toMatch(/<b>|\[/);
  }
});

test('JSON gives every value back, and holds no workflow command', () => {
  const json = asJson({ records, missing: undefined });
  expect(JSON.parse(json)).toEqual({ records });
  expect(json).not.toMatch(COMMAND);
  const plain = { a: [], b: {}, c: [1, null, { d: 'é"', e: undefined }], f: true };
  expect(asJson(plain)).toBe(`${JSON.stringify(plain, null, 2)}\n`);
});

test('inert text holds no workflow command, and differs only by spaces', () => {
  for (const line of times(3000, text)) {
    expect(inert(line)).not.toMatch(COMMAND);
    expect(inert(line).replaceAll(' ', '')).toBe(line.replaceAll(' ', ''));
  }
  expect(inert('  ::before {\nstd::a::b')).toBe('  ::before {\nstd::a::b');
});
