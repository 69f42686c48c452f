import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse as parseYaml, stringify as toYaml } from 'yaml';
import { ConfigEditor } from '../../src/config/edit/editor.ts';
import { migrateConfig } from '../../src/config/edit/migrate.ts';
import { yamlToToml } from '../../src/config/edit/to-toml.ts';
import { loadConfig } from '../../src/config/load.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

// `@` stands for the value of the second repository's `rev`.
const LAYOUTS = [
  [
    'yaml',
    '# rev: old é😀\nrepos:\n- {repo: a, rev: old, hooks: []}\n-   repo: b\n    rev:   @   # old\n    hooks: []\n',
  ],
  ['yaml', 'repos: [{repo: a, rev: old, hooks: []}, {"rev": @, hooks: [], repo: b}]'],
  [
    'yaml',
    'repos:\n  - repo: a\n    rev: old\n    hooks: [\n  {id: "x\n y"},\n]\n  - hooks: []\n    rev:\n      @\n    repo: b\n',
  ],
  ['yaml', 'x-v: &v @\nrepos:\n- {repo: a, rev: old, hooks: []}\n- {repo: b, rev: *v, hooks: []}\n'],
  [
    'toml',
    '# rev = "old" é😀\n[[repos]]\nrepo = "a"\nrev = "old"\nhooks = []\n\n[[repos]]\n"rev"=@ # old\nrepo = "b"\n[[repos.hooks]]\nid = "old"\n',
  ],
  [
    'toml',
    'repos = [\n  { repo = "a", rev = "old", hooks = [] },\n  {\n    rev = @,\n    repo = "b", hooks = [],\n  },\n]\n',
  ],
];
const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

test('setting a value changes that value and no other byte', async () => {
  const random = seeded('edit');
  const folder = temporaryFolder();
  for (let round = 0; round < 500; round++) {
    const [extension, layout] = random.pick(LAYOUTS);
    const quote = random.pick(extension === 'yaml' ? ['', '"', "'"] : ['"', "'", '"""', "'''"]);
    const encode = random.pick(ENCODERS);
    const value =
      random.pick(['v', '1', '0', 'no', '12e3']) +
      random.text(['1', '0', '.', '.', '_', '-', 'e', 'x', "'", '"', ',', '#', '}', 'é'], 4);
    const file = join(folder, `c.${extension}`);
    writeFileSync(file, encode(layout.replace('@', `${quote}old${quote}`)));

    const editor = await ConfigEditor.open(file);
    await editor.setText(['repos', 1, 'rev'], value);
    await editor.save(() => true);

    const spelling = [quote + value + quote, JSON.stringify(value)].find((text) =>
      readFileSync(file).equals(encode(layout.replace('@', text))),
    );
    expect(spelling, `${layout} ${value}`).toBeDefined();
    expect((await loadConfig(file, () => {})).repos.map(({ rev }) => rev)).toEqual(['old', value]);
    // Another reader, with either version of YAML, must also see text.
    if (extension === 'yaml')
      for (const version of ['1.1', '1.2']) expect(parseYaml(spelling, { version })).toBe(value);
  }
});

test.each([
  [
    '# top\n---\n# first\n-   repo: x\n    sha: v1.0  # why\n    hooks:\n    -   {id: commit, stages: ["commit", push], language: python_venv}\n',
    '# top\n---\n# first\nrepos:\n-   repo: x\n    rev: v1.0  # why\n    hooks:\n    -   {id: commit, stages: ["pre-commit", pre-push], language: python}\n',
  ],
  ['[{repo: x, "sha": v1.0, hooks: []}]\r\n', 'repos: [{repo: x, "rev": v1.0, hooks: []}]\r\n'],
  ['default_stages: [merge-commit]\nrepos: []\n', 'default_stages: [pre-merge-commit]\nrepos: []\n'],
])('migrates %j', async (before, after) => {
  const file = join(temporaryFolder(), 'c.yaml');
  writeFileSync(file, before);
  expect([await migrateConfig(file), readFileSync(file, 'utf8'), await migrateConfig(file)]).toEqual([
    true,
    after,
    false,
  ]);
});

test('a config converted to TOML loads the same', async () => {
  const random = seeded('to toml');
  const [yaml, toml] = ['c.yaml', 'c.toml'].map((name) => join(temporaryFolder(), name));
  const text = () => random.text(['a', ' ', '\n', '"', "'", "'''", '\\', 'é', '1.10', '\t', '\r', '#'], 6);
  for (let round = 0; round < 200; round++) {
    const hooks = random.many(2, () => ({
      id: text(),
      args: times(2, text),
      env: { [text()]: text() },
      verbose: true,
      priority: 1,
    }));
    writeFileSync(yaml, toYaml({ repos: random.many(2, () => ({ repo: 'x', rev: '1.10', hooks })), fail_fast: true }));
    writeFileSync(toml, await yamlToToml(yaml, () => {}));
    expect(await loadConfig(toml, () => {})).toEqual(await loadConfig(yaml, () => {}));
  }
});

test('conversion keeps comments and keys that are not ours', async () => {
  const file = join(temporaryFolder(), 'c.yaml');
  writeFileSync(
    file,
    '# top\n\nci: {autofix_prs: no}\nrepos:\n# why\n- repo: x\n  rev: abcdef12  # frozen: v1\n  hooks:\n  # how\n  - id: h\n    files: \\.py$\n# end\n',
  );
  expect(await yamlToToml(file, () => {})).toBe(
    `# top\nci = { autofix_prs = false }\n\n# why\n[[repos]]\nrepo = "x"\nrev = "abcdef12"  # frozen: v1\n\n# how\n[[repos.hooks]]\nid = "h"\nfiles = '\\.py$'\n\n# end\n`,
  );
});

test.for([
  ['23.12.1', '23.12.1'],
  ['0.9.0.5', '0.9.0.5'],
  ['23.10', '"23.10"'],
  ['1_000', '"1_000"'],
  ['1234e56', '"1234e56"'],
  ['2024-10-01', '"2024-10-01"'],
])('%s is written as %s', async ([value, written]) => {
  const file = join(temporaryFolder(), 'c.yaml');
  writeFileSync(file, 'rev: old\n');
  const editor = await ConfigEditor.open(file);
  await editor.setText(['rev'], value);
  await editor.save(() => true);
  expect(readFileSync(file, 'utf8')).toBe(`rev: ${written}\n`);
});
