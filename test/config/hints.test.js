import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.ts';
import { allTags, tagSynonyms } from '../../src/files/tags.ts';
import { temporaryFolder } from '../helpers/folder.js';

const YAML = `repos:
  - repo: local
    hooks:
      - id: a
        name: a
        entry: a
        language: system
        args: [x]
`;
const TOML = `[[repos]]
repo = "local"
[[repos.hooks]]
id = "a"
name = "a"
entry = "a"
language = "system"
`;

/** The first warning or error. */
async function complaintAbout(text, ending = 'yaml') {
  const file = join(temporaryFolder(), `config.${ending}`);
  writeFileSync(file, text);
  const all = [];
  await loadConfig(file, (warning) => all.push(warning)).catch((error) => all.push(error));
  return all[0];
}

test.for(
  Object.entries({
    typescript: 'ts',
    TypeScript: 'ts',
    typscript: 'ts',
    '*.ts': 'ts',
    js: 'javascript',
    node: 'javascript',
    py: 'python',
    yml: 'yaml',
    jpg: 'jpeg',
    cpp: 'c++',
    golang: 'go',
    pyhton: 'python',
  }),
)('the type %s leads to %s', async ([word, tag]) => {
  expect((await complaintAbout(`${YAML}        types: ["${word}"]\n`)).hint).toBe(`Did you mean \`${tag}\`?`);
});

test('every synonym leads to a tag', () => {
  expect([...tagSynonyms('').values()].filter((tag) => !allTags().has(tag))).toEqual([]);
});

test.for([
  ['yaml', `${YAML}files: "*.ts"`, '`{ glob: "*.ts" }`'],
  ['toml', `${TOML}files = "*.ts"`, '`{ glob = "*.ts" }`'],
  ['yaml', `${YAML}        types: ts`, '`[first, second]`'],
  ['toml', `${TOML}types = "ts"`, '`["first", "second"]`'],
  ['yaml', `${YAML}        env: [A]`, '`key: value`'],
  ['toml', `${TOML}env = ["A"]`, '`{ key = "value" }`'],
  ['yaml', 'repos:\n  repo: local', '`- `'],
  ['toml', TOML.replace('[[repos.hooks]]', '[repos.hooks]'), '`[[repos.hooks]]`'],
  ['yaml', `${YAML}files: "\\.py$"`, 'single quotes'],
  ['toml', `${TOML}files = "\\.py$"`, 'single quotes'],
  ['yaml', 'repos = []', 'is YAML'],
  ['toml', `${TOML}files: x`, 'is TOML'],
])('a hint suits its file: %s %#', async ([ending, text, hint]) => {
  expect((await complaintAbout(text, ending)).hint).toContain(hint);
});

test('a repo in the wrong case is named, unless it has a rev', async () => {
  expect(await complaintAbout(YAML.replace('local', 'LOCAL'))).toMatchObject({
    message: expect.stringContaining('`LOCAL` is not `local`'),
    location: { line: 2, column: 11 },
  });
  expect((await complaintAbout(TOML.replace('local', 'Builtin'), 'toml')).hint).toContain('`builtin`');
  expect(await complaintAbout(YAML.replace('local', 'LOCAL\n    rev: v1.0'))).toBeUndefined();
});

test.for([
  ['yaml', YAML],
  ['toml', TOML],
])('in %s, a no-break space is named wherever it replaces a space or follows a key', async ([ending, text]) => {
  for (const { 0: found, index } of text.matchAll(/ |(?=:)|(?<=:)$/gm)) {
    const spoilt = `${text.slice(0, index)}\u00a0${text.slice(index + found.length)}`;
    const { message, location } = (await complaintAbout(spoilt, ending)) ?? {};
    expect(message, spoilt).toContain('no-break space');
    expect(location.text[location.column - 1], spoilt).toBe('\u00a0');
  }
});

test('one that would pass for part of a pattern gets a warning', async () => {
  for (const line of ['files: \u00a0^src', 'files: ^src\u00a0'])
    expect((await complaintAbout(YAML + line)).message).toContain('is not `^src`, because of a no-break space');
});

test('a no-break space in a value is not blamed for another fault', async () => {
  const french = YAML.replace('name: a', 'name: "Note\u00a0: a"');
  expect(await complaintAbout(french)).toBeUndefined();
  for (const fault of ['files: [', 'files: "(\u00a0:"'])
    expect((await complaintAbout(french + fault)).message).not.toContain('no-break');
});
