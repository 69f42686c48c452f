import { expect, test } from 'vitest';
import { read } from '../helpers/graph.js';

test('a project that is no package depends on the nearest package, and a package does not', async () => {
  const files = {
    'package.json': { workspaces: ['core'] },
    'core/package.json': {},
    'core/test/tsconfig.json': {},
    'core/example/package.json': {},
  };
  const { edges, graph } = await read(files, {}, ['core/test/unit/', 'core/example/']);
  expect(edges).toEqual(['core/test/>core/', 'core/test/unit/>core/']);
  expect(graph.get('core/test/').container).toBeUndefined();
});

test.each([
  ['a package.json with no entry point', '', { 'package.json': { private: true } }],
  ['an npm workspace', '', { 'package.json': { main: 'a.js', workspaces: ['a'] }, 'a/package.json': {} }],
  [
    'a pnpm workspace',
    'r/',
    { 'r/package.json': {}, 'r/pnpm-workspace.yaml': 'packages: [a]', 'r/a/package.json': {} },
  ],
  ['a pyproject.toml of settings', '', { 'pyproject.toml': '[tool.ruff]' }],
  ['a uv workspace', 'r/', { 'r/pyproject.toml': 'tool.uv.workspace.members = ["a"]', 'r/a/pyproject.toml': '' }],
  ['a Cargo workspace', '', { 'Cargo.toml': '[workspace]', 'a/Cargo.toml': '[package]' }],
  ['a go.work', '', { 'go.work': 'use ./a', 'a/go.mod': 'module a' }],
])('%s is a container', async (_, root, files) => {
  const { graph } = await read(files, {}, [`${root}docs/`]);
  expect(graph.get(`${root}docs/`)).toMatchObject({ container: root, dependencies: [], pins: graph.get(root).pins });
});

test.each([
  { 'package.json': { exports: './a.js' } },
  { 'package.json': { bin: 'a.js', workspaces: ['none/*'] } },
  { 'pyproject.toml': '[project]' },
  { 'Cargo.toml': '[package]\n[workspace]' },
  { 'go.mod': 'module a', 'go.work': 'use .' },
])('%j is none', async (files) => {
  const { edges, graph } = await read(files, {}, ['docs/']);
  expect(edges).toEqual(['docs/>']);
  expect(graph.get('docs/').container).toBeUndefined();
});

test("a container gives what its manifest says, and not its tsconfig's edges or fault", async () => {
  const files = {
    'package.json': { workspaces: ['p/*'], devDependencies: { a: '*' } },
    'tsconfig.json': { references: [{ path: 'p/b' }] },
    'tsconfig.old.json': '{',
    'p/a/package.json': {},
    'p/b/package.json': {},
    'e2e/tsconfig.json': {},
  };
  const { graph, pins } = await read(files);
  expect(graph.get('e2e/')).toMatchObject({ dependencies: ['p/a/'], unreadable: [] });
  expect(pins['e2e/']).toEqual(expect.arrayContaining(['package.json', 'yarn.lock']));
  expect(pins['e2e/']).not.toContain('tsconfig.json');
  expect((await read({ ...files, 'package.json': '{' })).graph.get('e2e/').unreadable).toEqual(['npm']);
});

test('a tsconfig gets its npm package, past one of another language', async () => {
  const files = { 'app/package.json': {}, 'app/rust/Cargo.toml': '[package]', 'app/rust/web/tsconfig.json': {} };
  expect((await read(files)).edges).toEqual(['app/rust/web/>app/', 'app/rust/web/>app/rust/']);
});
