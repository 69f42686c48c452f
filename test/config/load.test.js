import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify as toToml } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { stringify as toYaml } from 'yaml';
import { loadConfig, loadManifest } from '../../src/config/load.ts';
import { PrekError } from '../../src/support/errors.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

async function load(content, { name = 'c.yaml', folder = temporaryFolder(), loader = loadConfig } = {}) {
  const file = join(folder, name);
  writeFileSync(file, content);
  const warnings = [];
  try {
    return { config: await loader(file, (warning) => warnings.push(warning)), warnings };
  } catch (error) {
    expect(error).toBeInstanceOf(PrekError);
    return { error, warnings };
  }
}

const withHook = (lines) =>
  `repos:\n- repo: local\n  hooks:\n  - id: a\n    name: a\n    entry: a\n    language: system\n${lines}`;
const hookOf = ({ config }) => config.repos[0].hooks[0];
const placeOf = ({ location }) => `${location.line}:${location.column}`;

describe('YAML as PyYAML reads it', () => {
  test.each([
    ['    always_run: yes\n    verbose: Off\n', { always_run: true, verbose: false }],
    ['    args: [1.10, no, 010, -]\n', { args: ['1.10', 'no', '010', '-'] }],
    ['    args: [\n  a,\n]\n', { args: ['a'] }],
    ['    description: "two\n    lines"# why\n', { description: 'two lines' }],
    ['    description:\n    |\n      "text\n', { description: '"text\n' }],
    ['    <<: [{alias: x, name: no}, {alias: y, verbose: on}]\n', { alias: 'x', name: 'a', verbose: true }],
  ])('%j', async (lines, expected) => {
    const loaded = await load(withHook(lines));
    expect(hookOf(loaded)).toMatchObject(expected);
    expect(loaded.warnings).toEqual([]);
  });

  test('a repeated key warns, and its last value wins', async () => {
    const loaded = await load(withHook('    name: again\n'));
    expect(hookOf(loaded).name).toBe('again');
    expect(loaded.warnings.map(placeOf)).toEqual(['8:5']);
  });
});

describe('encodings', () => {
  const text = withHook('    alias: café\n').replaceAll('\n', '\r\n');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ])('%s', async (_, bytes) => {
    expect(hookOf(await load(bytes)).alias).toBe('café');
  });

  test('a legacy code page is refused at its first odd byte', async () => {
    const { error } = await load(Buffer.from(text, 'latin1'));
    expect([placeOf(error), error.hint]).toEqual(['8:15', 'Save the file as UTF-8.']);
  });
});

describe('errors name the place', () => {
  test.each([
    ['    types: [text, pyton]\n', '8:19', /Did you mean `python`/],
    ['    files: "*.py"\n', '8:12', /glob/],
    ['    args: [\n x\n]\n    priority: -1\n', '11:15', /0 or more/],
    ['    priority: first\n', '8:15', /not declared/],
    ['    stages: [comit]\n', '8:14', /Did you mean `commit`/],
    ['    args: --fix\n', '8:11', /must be a list/],
    ['    minimum_prek_version: 0.6.2\n', '8:27', /0\.6\.2 or newer/],
    ['    files: *.py\n', '8:12', /Quote text/],
    ['  - id: b\n', '8:5', /lacks `name`, `entry`, `language`/],
    ['---\nrepos: []\n', '9:1', /more than one/],
  ])('%j', async (lines, place, words) => {
    const { error } = await load(withHook(lines));
    expect(placeOf(error)).toBe(place);
    expect(`${error.message} ${error.hint}`).toMatch(words);
  });

  test('in TOML 1.1', async () => {
    const text = '[[repos]]\nrepo = "builtin"\nhooks = [\n  {\n    id = "check_yaml",\n    exlude = "x",\n  },\n]\n';
    const { error, warnings } = await load(text, { name: 'prek.toml' });
    expect(error).toMatchObject({
      hint: 'Did you mean `check-yaml`?',
      location: { line: 5, column: 10, text: '    id = "check_yaml",' },
    });
    expect(warnings).toMatchObject([{ hint: 'Did you mean `exclude`?', location: { line: 6, column: 5 } }]);
  });

  test('in a manifest', async () => {
    const { error } = await load('- {id: a, name: a, entry: a, language: pyton}\n', { loader: loadManifest });
    expect(placeOf(error)).toBe('1:40');
  });
});

test.each([
  ['c.yaml', `repos: []\n#${'x'.repeat(2 ** 21)}`, /2 MiB/],
  ['c.yaml', `repos: ${'['.repeat(10_000)}`, /64 levels/],
  ['c.toml', `repos = ${'['.repeat(10_000)}`, /64 levels/],
  ['c.toml', `${'a.'.repeat(10_000)}a = 1`, /64 levels/],
  [
    'c.yaml',
    `x-0: &a0 [x]\n${times(40, (i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}]\n`).join('')}`,
    /500000 values/,
  ],
])('limit %#', async (name, text, reason) => {
  expect((await load(text, { name })).error.message).toMatch(reason);
});

test('any text that another library writes is read back the same, in both formats', async () => {
  const random = seeded('configs');
  const folder = temporaryFolder();
  const text = () =>
    random.text(['a', ' ', '\n', ': ', ' #', '"', "'", '\\', 'é', '- ', '[', '}', ',', '1.0', 'no', '~', '*', '\t'], 6);
  for (let round = 0; round < 300; round++) {
    const hook = {
      id: text(),
      name: text(),
      entry: text(),
      language: 'system',
      args: times(3, text),
      env: { A: text() },
    };
    const config = { repos: [{ repo: 'local', hooks: [hook] }] };
    const yaml = toYaml(config, {
      collectionStyle: random.pick(['block', 'flow']),
      indentSeq: random.pick([true, false]),
    });
    expect((await load(yaml, { folder })).config, yaml).toEqual(config);
    expect((await load(toToml(config), { folder, name: 'c.toml' })).config).toEqual(config);
  }
});

test('a damaged config gives a located error or loads, and never crashes', async () => {
  const random = seeded('damage');
  const folder = temporaryFolder();
  const originals = {
    'c.yaml': withHook('    args: &x [a, "b"]\n    env: {A: b}\n    types: []\n    groups: *x\n'),
    'c.toml': '[[repos]]\nrepo = "local"\nhooks = [{ id = "a", name = "a", entry = "a", language = "system" }]\n',
  };
  for (let round = 0; round < 1000; round++) {
    const name = random.pick(Object.keys(originals));
    const text = random.mutate(originals[name], ['', ...'\n\t :=-[]{}"\'#&*!?|,.']);
    const { config, error } = await load(text, { folder, name });
    if (error) expect(text.split('\n')[error.location.line - 1], text).toBe(error.location.text);
    else expect(config.repos).toBeInstanceOf(Array);
  }
});
