import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { versionsLocked } from '../../src/ecosystems/installed/locked.ts';
import { temporaryFolder } from '../helpers/folder.js';
import { seeded, times } from '../helpers/random.js';

const lines = (entry) => (packages) => packages.map(([name, version]) => entry(name, version)).join('\n');
const table = (section, entry) => (packages) =>
  JSON.stringify({ [section]: Object.fromEntries(packages.map(([name, version]) => entry(name, version))) });
const quoted = (key) => (key.startsWith('@') ? `'${key}'` : key);

const FORMATS = [
  [
    'uv.lock',
    lines((name, it) => `[[package]]\nname = "${name}"\nversion = "${it}"\ndependencies = [{ name = "a" }]\n`),
  ],
  ['Pipfile.lock', table('develop', (name, it) => [name, { version: `==${it}` }])],
  ['package-lock.json', table('packages', (name, version) => [`web/node_modules/${name}`, { version }])],
  ['npm-shrinkwrap.json', table('dependencies', (name, version) => [name, { version }])],
  [
    'pnpm-lock.yaml',
    lines((name, it) => `  ${quoted(`${name}@${it}`)}: {}\n  ${quoted(`${name}@${it}(a@9.9.9)`)}: {}`),
  ],
  ['pnpm-lock.yaml', lines((name, it) => `  /${name}/${it}_a@9.9.9:\n    dependencies:\n      a: 9.9.9`)],
  ['yarn.lock', lines((name, it) => `"${name}@^1", "${name}@*":\n  version "${it}"\n  dependencies:\n    a "^9"\n`)],
  ['yarn.lock', lines((name, it) => `"${name}@npm:^1":\n  version: ${it}\n`)],
  ['bun.lock', lines((name, it) => `    "${name}": ["${name}@${it}", "", { "dependencies": { "a": "9.9.9" } }],`)],
];
const NAMES = ['a', 'a-b', 'a.b', 'b-a', '@a/a', '@a/b', 'b'];

test.for(FORMATS)('%s gives each package its own version, and none of a like name', ([name, write]) => {
  const { below, pick, mutate } = seeded(name);
  const file = join(temporaryFolder(), name);
  times(40, () => {
    const version = () => `${below(20)}.${below(20)}.${below(20)}${pick(['', '-rc.1', 'b2'])}`;
    const packages = new Map(NAMES.filter(() => below(2)).map((it) => [it, version()]));
    const text = write([...packages]).replaceAll('\n', pick(['\n', '\r\n']));
    writeFileSync(file, text);
    for (const it of NAMES) expect(versionsLocked(file, it), text).toEqual(packages.has(it) ? [packages.get(it)] : []);

    writeFileSync(file, pick([mutate(text, ['"', '{', '\n', 'null']), 'null', '{"packages": {"a": null}}']));
    expect(versionsLocked(file, 'a').length).toBeLessThanOrEqual(2);
  });
});
