import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { GithubLog, githubSummaryOf } from '../../src/report/github.ts';
import { junitOf } from '../../src/report/junit.ts';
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
const random = seeded('escaping');
const text = () => random.text(PIECES, 8);
const records = times(500, () => ({
  ...{ project: text(), id: text(), output: text(), modified_files: [] },
  ...{ status: random.pick(['failed', 'passed']), exit_code: 1, duration_ms: 1 },
}));

test('JUnit is well-formed whatever a hook is called or prints, and gives the output back', () => {
  for (const hook of records) {
    const parser = new SaxesParser();
    let content = '';
    parser.on('text', (part) => {
      if (/failure|system-out/.test(parser.tags.at(-1)?.name)) content += part;
    });
    parser.write(junitOf({ hooks: [hook], duration_ms: 1 })).close();
    expect(content).toBe(hook.output.replace(/[\0\x1b]/g, '\ufffd'));
  }
});

test('no hook can issue a workflow command, or put markup in the summary', () => {
  for (const record of records) {
    const github = new GithubLog();
    const log = github.add([{ project: { directory: '/nowhere', prefix: '' }, record }]) + github.ending({});
    expect(log).not.toMatch(/^\s*::(?!group::|endgroup::$|error title=)|##\[/m);
    expect(githubSummaryOf({ passed: false, hooks: [record] })).not.toMatch(/<b>|\[/);
  }
});
