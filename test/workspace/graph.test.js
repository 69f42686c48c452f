import { describe, expect, test } from 'vitest';
import { edges, read } from '../helpers/graph.js';
import { seeded, times } from '../helpers/random.js';

const project = (name, rest = '') => `[project]\nname = "${name}"\n${rest}\n`;
const crate = (name, rest = '') => `[package]\nname = "${name}"\n${rest}\n`;

describe('Node', () => {
  const workspace = (dependencies, root) => ({
    'js/package.json': { workspaces: ['p/*'], ...root },
    'js/p/a/package.json': { name: '@x/a' },
    'js/p/b/package.json': { name: 'b', dependencies },
  });

  test.each([
    ...['*', '^9', 'workspace:*', 'workspace:^', 'workspace:~1.0.0', 'catalog:', null].map((spec) => [
      { '@x/a': spec },
    ]),
    ...[
      'workspace:@x/a@*',
      'npm:@x/a@1',
      'npm:@x/a',
      'workspace:../a',
      'workspace:p/a',
      'file:../a/',
      'file://../a',
      'link:..\\a',
      'portal:./../a',
      '../a',
    ].map((spec) => [{ other: spec }]),
    [{ other: 'catalog:' }, { catalog: { other: 'npm:@x/a@1' } }],
    [{ other: 'catalog:old' }, { workspaces: { packages: ['p/*'], catalogs: { old: { other: 'workspace:@x/a@*' } } } }],
    [{ other: '1' }, { resolutions: { '**/other': 'portal:./p/a' } }],
    [{ '@y/z': '1' }, { pnpm: { overrides: { 'b@1>@y/z@>1': 'link:p/a' } } }],
    [{ other: '1' }, { overrides: { other: 'p/a/.' } }],
    [{ other: '1' }, { overrides: { b: { other: 'file:p/a' } } }],
  ])('%j is an edge', async (dependencies, root) => {
    expect(await edges(workspace(dependencies, root))).toEqual(['js/p/b/>js/p/a/']);
  });

  test.each([
    { a: '*' },
    { a: 'file:../../../../a' },
    { a: 'file:/js/p/a' },
    { a: 'user/repo#fix/a' },
    { constructor: '*' },
  ])('%j is none', async (one) => {
    expect(await edges(workspace(one))).toEqual([]);
  });

  test('a build output means its package too, and a tarball is a pin', async () => {
    const graph = await read(workspace({ a: 'link:../a/dist', c: 'file:../../c.tgz' }));
    expect(graph.edges).toEqual(['js/p/b/>js/p/a/', 'js/p/b/>js/p/a/dist/']);
    expect(graph.pins['js/p/b/']).toEqual(expect.arrayContaining(['js/c.tgz', 'js/yarn.lock', 'js/p/b/package.json']));
    expect(graph.pins['js/p/b/']).not.toContain('js/package.json');
  });

  test.each([
    [['p/{a,b}'], 1],
    [['**'], 1],
    [['p\\*'], 1],
    [['p/*', '!p/a'], 0],
    [['p/*', '!**/a/**'], 0],
    [['p/*', '!p/*', 'p/b'], 1],
    [['p/b', 'q/*'], 0],
    [['*'], 0],
  ])('the globs %j give %i edges', async (workspaces, count) => {
    expect(await edges(workspace({ '@x/a': '*' }, { workspaces }))).toHaveLength(count);
  });

  test('workspaces keep their names to themselves, unless one is a member of the other', async () => {
    const files = { ...workspace({ c: '*' }), 'c/package.json': { name: 'c' } };
    expect(await edges({ ...files, 'pnpm-workspace.yaml': 'packages: [c]' })).toEqual([]);
    expect(await edges({ ...files, 'package.json': { workspaces: ['*'] } })).toEqual(['js/p/b/>c/']);
  });

  test('a package that is taken in by a path gets the members, but is not one', async () => {
    const graph = await read({
      ...workspace({ c: 'file:../../c' }),
      'js/c/package.json': { name: 'c', dependencies: { d: 'file:../d' } },
      'js/d/package.json': { name: 'd', dependencies: { '@x/a': '1', c: '1' } },
      'js/lone/package.json': { dependencies: { '@x/a': '1' } },
    });
    expect(graph.edges).toEqual(['js/c/>js/d/', 'js/d/>js/p/a/', 'js/p/b/>js/c/']);
    expect(graph.pins['js/d/']).not.toContain('js/yarn.lock');
  });

  test('an override needs no workspace', async () => {
    const app = { dependencies: { a: '1' }, pnpm: { overrides: { a: 'link:../fork' } } };
    expect(await edges({ 'app/package.json': app })).toEqual(['app/>fork/']);
  });

  test.each([
    ['package.json5', "// The core.\n{name: 'a', dependencies: {c: '*',},}"],
    ['package.yaml', 'name: a\ndependencies:\n  c: 1.0\n'],
  ])('%s is a manifest, unless a package.json is beside it', async (name, text) => {
    const files = {
      'pnpm-workspace.yaml': 'packages: [p/*]',
      [`p/core/${name}`]: text,
      'p/b/package.json': { dependencies: { a: 'workspace:*' } },
      'p/c/package.json': {},
    };
    const graph = await read(files);
    expect(graph.edges).toEqual(['p/b/>p/core/', 'p/core/>p/c/']);
    expect(graph.pins['p/core/']).toContain(`p/core/${name}`);
    expect(await edges({ ...files, 'p/core/package.json': {} })).toEqual([]);
    expect(await read({ ...files, [`p/core/${name}`]: '{' })).toMatchObject({
      edges: ['p/b/>p/core/'],
      unreadable: ['p/core/'],
    });
  });

  test("a package.yaml outside pnpm's workspaces may be in another dialect", async () => {
    expect((await read({ 'haskell/package.yaml': '<<: *defaults' })).graph.size).toBe(0);
  });

  test.each([
    ['js/pnpm-workspace.yaml', (settings) => ({ packages: ['p/*'], ...settings })],
    ['js/package.json', (pnpm) => ({ workspaces: ['p/*'], pnpm })],
    ['js/.yarnrc.yml', (settings) => settings],
  ])('packageExtensions in %s add to a member, or else to all', async (path, wrap) => {
    const extending = (selector) => ({
      ...workspace({}),
      'js/p/c/package.json': {},
      [path]: wrap({ packageExtensions: { [selector]: { dependencies: { '@x/a': 'workspace:*' } } } }),
    });
    expect(await edges(extending('b@*'))).toEqual(['js/p/b/>js/p/a/']);
    expect(await edges(extending('@far/plugin@>=1'))).toEqual(['js/>js/p/a/', 'js/p/b/>js/p/a/', 'js/p/c/>js/p/a/']);
  });

  test("Yarn's catalogs are followed", async () => {
    const files = { ...workspace({ other: 'catalog:' }), 'js/.yarnrc.yml': 'catalog:\n  other: npm:@x/a@1' };
    expect(await edges(files)).toEqual(['js/p/b/>js/p/a/']);
  });

  test('a member wins over a root of its name', async () => {
    expect(await edges(workspace({ '@x/a': '*' }, { name: '@x/a' }))).toEqual(['js/p/b/>js/p/a/']);
    expect(await edges(workspace({ top: '*' }, { name: 'top' }))).toEqual(['js/p/b/>js/']);
  });
});

describe('Python', () => {
  test.each([
    '[tool.poetry.dependencies]\npython = "^3"\na = {path = "../a", develop = true}',
    '[tool.poetry.dev-dependencies]\na.path = "../a"',
    '[tool.poetry.group.test.dependencies]\na = [{version = "1"}, {path = "../a"}]',
    '[tool.uv.sources]\na = {path = "../a"}',
    '[project]\ndependencies = ["a[x] @ ../a ; os_name == \'nt\'"]',
    '[project]\ndependencies = ["a @ {root:uri}/../a"]',
  ])('a path needs no workspace: %s', async (text) => {
    expect(await edges({ 'a/pyproject.toml': project('a'), 'b/pyproject.toml': text })).toEqual(['b/>a/']);
  });

  test('a project that is taken in by a path gets the members', async () => {
    const files = {
      'py/pyproject.toml': '[tool.uv]\nworkspace.members = ["*"]',
      'py/a/pyproject.toml': project('a'),
      'py/b/pyproject.toml': project('b', 'dependencies = ["v"]\n[tool.uv.sources]\nv.path = "../../v"'),
      'v/pyproject.toml': project('v', 'dependencies = ["a"]'),
    };
    expect(await edges(files)).toEqual(['py/b/>v/', 'v/>py/a/']);
  });

  test("a member inherits the root's sources, and all of them if its dependencies are dynamic", async () => {
    const graph = await read({
      'py/pyproject.toml': '[tool.uv]\nworkspace.members = ["*"]\nsources = {A_a.workspace = true, v.path = "../v"}',
      'py/a/pyproject.toml': project('a.a', 'dependencies = ["V>1", "requests"]'),
      'py/b/pyproject.toml': project('b', 'dynamic = ["dependencies"]'),
    });
    expect(graph.edges).toEqual(['py/>v/', 'py/a/>v/', 'py/b/>py/a/', 'py/b/>v/']);
    expect(graph.pins['py/a/']).toEqual(expect.arrayContaining(['py/uv.lock', 'py/pdm.lock']));
    expect(graph.pins['py/a/']).not.toContain('py/pyproject.toml');
  });
});

describe('Cargo', () => {
  test('a patch reaches each crate that has a dependency from elsewhere', async () => {
    const files = {
      'Cargo.toml': '[workspace]\n[patch.crates-io]\nlibc.path = "fork"',
      'a/Cargo.toml': crate('a', '[dependencies]\nrand = "1"'),
      'b/Cargo.toml': crate('b'),
    };
    expect(await edges(files)).toEqual(['a/>fork/']);
  });

  test('a path that leaves the workspace is a dependency from elsewhere', async () => {
    const files = {
      'r/Cargo.toml': '[workspace]\n[patch.crates-io]\nlibc.path = "../fork"',
      'r/a/Cargo.toml': crate('a', '[dependencies]\nv.path = "../../v"'),
      'r/b/Cargo.toml': crate('b', '[dependencies]\na.path = "../a"'),
      'v/Cargo.toml': crate('v', '[dependencies]\nlibc = "1"'),
    };
    expect(await edges(files)).toEqual(['r/a/>fork/', 'r/a/>v/', 'r/b/>r/a/']);
  });

  test('a crate belongs to the root that it names, or the nearest that does not exclude it', async () => {
    const { pins } = await read({
      'r/Cargo.toml': '[workspace]\nmembers = ["out/in"]\nexclude = ["out"]',
      'r/out/a/Cargo.toml': crate('a'),
      'r/out/in/Cargo.toml': crate('in'),
      'c/Cargo.toml': crate('c', 'workspace = "../r"'),
    });
    expect(pins['r/out/a/']).toEqual(['r/out/a/Cargo.toml', 'r/out/a/Cargo.lock']);
    for (const prefix of ['r/out/in/', 'c/'])
      expect(pins[prefix]).toEqual([`${prefix}Cargo.toml`, 'r/Cargo.toml', 'r/Cargo.lock']);
  });
});

describe('Go', () => {
  const modules = { 'a/go.mod': 'module x/a', 'b/go.mod': 'module x/b\nrequire x/a v1.0.0\nfuture (\nthing\n)' };

  test('a requirement is an edge only within a workspace', async () => {
    expect(await edges({ ...modules, 'go.work': 'use ./b' })).toEqual([]);
    const graph = await read({ ...modules, 'b/go.work': 'use (\n.\n../a\n)' });
    expect(graph.edges).toEqual(['b/>a/']);
    expect(graph.pins['b/']).toEqual(['b/go.mod', 'b/go.sum', 'b/go.work', 'b/go.work.sum']);
  });

  test("a module that replaces another gets the workspace's modules", async () => {
    const files = { ...modules, 'c/go.mod': 'module x/c\nreplace x/b => ../b', 'go.work': 'use ./a\nuse ./c' };
    const graph = await read(files);
    expect(graph.edges).toEqual(['b/>a/', 'c/>b/']);
    expect(graph.pins['b/']).not.toContain('go.work');
  });

  test('a tool from the workspace needs no requirement', async () => {
    const files = { ...modules, 'b/go.mod': 'module x/b\ntool x/a/cmd/gen', 'go.work': 'use ./a\nuse ./b' };
    expect(await edges(files)).toEqual(['b/>a/']);
  });

  test('text that only looks like an import does no harm', async () => {
    const sources = { 'a/x.go': ['return "/"', `return "${'a/'.repeat(50_000)}"`, 'return "a//b"'] };
    expect(await edges({ ...modules, 'go.work': 'use ./a\nuse ./b' }, sources)).toEqual(['b/>a/']);
  });
});

/** Each writes a workspace's root, and the manifest of `pN` with these dependencies and one from a registry. */
const WRITERS = {
  'package.json': {
    root: { 'package.json': '{"workspaces": ["*"]}' },
    member: (name, needs) =>
      JSON.stringify({ name, dependencies: Object.fromEntries([...needs, 'far'].map((one) => [one, '^1'])) }, null, 1),
  },
  'pyproject.toml': {
    root: { 'pyproject.toml': '[tool.uv.workspace]\nmembers = ["*"]' },
    member: (name, needs) => project(name, `dependencies = ${JSON.stringify([...needs, 'far'])}`),
  },
  'Cargo.toml': {
    root: { 'Cargo.toml': '[workspace]\nmembers = ["*"]' },
    member: (name, needs) =>
      crate(name, `[dependencies]\nfar = "1"\n${needs.map((one) => `${one}.path = "../${one}"\n`).join('')}`),
  },
  'go.mod': {
    root: { 'go.work': times(6, (i) => `use ./p${i}\n`).join('') },
    member: (name, needs) =>
      `module x/${name}\nrequire (\n${[...needs, 'far'].map((one) => `\tx/${one} v1.0.0\n`).join('')})\n`,
  },
};

describe.each(Object.entries(WRITERS))('any workspace of %s', (file, { root, member }) => {
  const random = seeded(file);
  const names = times(6, (i) => `p${i}`);
  function draw() {
    const needs = names.map((name) => names.filter((other) => other !== name && random.below(3) === 0));
    const members = names.map((name, i) => [`${name}/${file}`, member(name, needs[i])]);
    const expected = names.flatMap((name, i) => needs[i].map((other) => `${name}/>${other}/`));
    return { files: { ...root, ...Object.fromEntries(members) }, expected };
  }

  test.each([
    ['UTF-8', (text) => text],
    ['UTF-8 with a mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('gives its edges in %s', async (_, encode) => {
    for (const { files, expected } of times(20, draw)) {
      const encoded = Object.entries(files).map(([path, text]) => [path, encode(text)]);
      expect(await read(Object.fromEntries(encoded))).toMatchObject({ edges: expected, faults: [] });
    }
  });

  test('keeps the dependants of an unreadable member, and gains none', async () => {
    for (const { files, expected } of times(40, draw)) {
      const path = `p0/${file}`;
      const broken = random.pick([null, '<<<<<<< HEAD\n', `${files[path]}\n=======\n`, Buffer.of(0xff, 0xfe, 0)]);
      const graph = await read({ ...files, [path]: broken });
      expect(graph).toMatchObject({ edges: expected.filter((edge) => !edge.startsWith('p0')), unreadable: ['p0/'] });
      expect(graph.faults.map(({ message }) => message)).toEqual([expect.stringContaining(path)]);
    }
  });

  test('is affected throughout by an unreadable root, which is told once', async () => {
    const [[path, text]] = Object.entries(root);
    const graph = await read({ ...draw().files, [path]: `\n=======\n${text}` });
    expect(graph.unreadable).toEqual(['', ...names.map((name) => `${name}/`)]);
    expect(graph.faults).toMatchObject([{ location: { file: path, line: 2 } }]);
  });

  test('names only folders of the repository, whatever is typed into it', async () => {
    const pieces = [...'"\'`(){}[]=,.*!\\/\n\0', '', '../../', '=>', '__proto__', 'null', '1', '//'];
    for (const { files } of times(300, draw)) {
      for (const path of Object.keys(files)) files[path] = random.mutate(files[path], pieces);
      for (const edge of await edges(files)) expect(edge).not.toMatch(/^p\d\/>(\/|\.\.\/)/);
    }
  });
});

test('a member without even a name is linked to what may mean it', async () => {
  const needing = (name, spec) => ({ name: `@x/uses-${name}`, dependencies: { [name]: spec } });
  const files = {
    'package.json': { workspaces: ['*'] },
    'lost/package.json': '',
    'a/package.json': needing('one', 'workspace:^'),
    'b/package.json': needing('@x/two', '^1'),
    'c/package.json': needing('@y/the-lost', '^1'),
    'd/package.json': needing('react', '^1'),
  };
  expect(await edges(files)).toEqual(['a/>lost/', 'b/>lost/', 'c/>lost/']);
  const named = '{"author": {"name": "react"}, "name": "one",';
  expect(await edges({ ...files, 'lost/package.json': named })).toEqual(['a/>lost/']);
});

test('values of any shape, under the keys that are read, are no fault', async () => {
  const random = seeded('shapes');
  const keys =
    `name workspaces packages dependencies overrides catalogs pnpm project dynamic tool uv poetry sources workspace
    members exclude path package patch target __proto__ constructor`.split(/\s+/);
  const leaves = ['1', 'true', '""', '"*"', '"!"', '"/"', '"../a"', '"file:"', '"workspace:"', '"{[("', '"@"'];
  const table = (depth, sign) =>
    [...new Set(random.many(8, () => random.pick(keys)))].map((key) => `"${key}"${sign}${value(depth - 1, sign)}`);
  const value = (depth, sign) => {
    if (depth === 0 || random.below(3) === 0) return random.pick(sign === '=' ? leaves : [...leaves, 'null']);
    return random.below(3) ? `{${table(depth, sign)}}` : `[${random.many(3, () => value(depth - 1, sign))}]`;
  };
  for (let round = 0; round < 60; round++) {
    const files = ['', 'a/'].flatMap((prefix) => [
      ...['package.json', 'pnpm-workspace.yaml'].map((name) => [prefix + name, `{${table(3, ': ')}}`]),
      ...['pyproject.toml', 'Cargo.toml'].map((name) => [prefix + name, table(4, '=').join('\n')]),
    ]);
    expect((await read(Object.fromEntries(files))).faults).toEqual([]);
  }
});
