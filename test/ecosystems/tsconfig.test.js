import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { edges, read } from '../helpers/graph.js';
import { seeded, times } from '../helpers/random.js';

const options = (compilerOptions) => ({ compilerOptions });
const alias = (target) => options({ paths: { x: [target] } });
/** `libs/a` is a project, and `shared` is none. */
const repository = (app, more) => ({
  'package.json': {},
  'libs/a/tsconfig.json': {},
  'libs/a/src/index.ts': '',
  'shared/util.ts': '',
  'app/tsconfig.json': app,
  ...more,
});

describe('edges', () => {
  test.each([
    { references: [{ path: '../libs/a' }] },
    { references: [{ path: '..\\libs\\a\\tsconfig.json' }] },
    ...['../libs/a', '../libs/a/src/index.ts', '../libs/a/src/*', '../libs/a/dist/index', '${configDir}/../libs/a'].map(
      alias,
    ),
    options({ baseUrl: 'src', paths: { x: ['missing', '../../libs/a/src'] } }),
    options({ baseUrl: '../libs/a/src' }),
    options({ rootDirs: ['.', '../libs/a/src'] }),
    options({ typeRoots: ['../libs/a/types', '../node_modules/@types'] }),
    options({ types: ['node', '../libs/a/src'] }),
    { include: ['src', '../libs/a/**/*.ts'] },
    { files: ['../libs/a/src/index.ts'] },
    '\ufeff// The app.\r{"references": [{"path": "../libs/a", /* "x" */},],}',
  ])('%j leads to the project', async (config) => {
    expect(await edges(repository(config))).toEqual(['app/>libs/a/']);
  });

  test.each(['../shared', '../shared/*', '../shared/util', '../shared/util.js', '../shared/gone.ts'])(
    '%s leads to its folder, and not to the package at the top',
    async (target) => {
      const graph = await read(repository(alias(target), { 'package.json': { main: 'a.js' }, 'app/package.json': {} }));
      expect(graph.edges).toEqual(['app/>shared/', 'libs/a/>']);
      expect(graph.pins['app/']).toContain('yarn.lock');
    },
  );

  test.each([
    '',
    '// Nothing yet.',
    alias('./src/*'),
    alias('../../outside'),
    alias('/libs/a'),
    options({ baseUrl: '.', outDir: '../libs/a' }),
    { extends: '@tsconfig/node20', exclude: ['../libs/a'] },
    { extends: './.generated/tsconfig.json' },
  ])('%j is neither an edge nor a fault', async (config) => {
    expect(await read(repository(config))).toMatchObject({ edges: [], faults: [] });
  });

  test('a `baseUrl` at the top leads to the whole repository', async () => {
    expect(await edges(repository(options({ baseUrl: '..', paths: { x: ['libs/a'] } })))).toEqual(['app/>']);
  });

  test('a file in a folder above is a pin', async () => {
    const graph = await read(repository({ files: ['../global.d.ts'] }));
    expect(graph.edges).toEqual([]);
    expect(graph.pins['app/']).toContain('global.d.ts');
  });

  test('a file that is named without its extension is still a pin when it is gone', async () => {
    expect((await read(repository(alias('../shared/gone')))).pins['app/']).toContain('shared/gone.ts');
  });

  test('an alias or a reference leads to the projects below, but `include` does not', async () => {
    const top = (config) => edges(repository({}, { 'tsconfig.json': config }));
    expect(await top(alias('./libs/*/src'))).toEqual(['>libs/a/']);
    expect(await top({ references: [{ path: 'app' }] })).toEqual(['>app/']);
    expect(await top({ include: ['libs/a'] })).toEqual([]);
  });

  test.each(['jsconfig.json', 'tsconfig.app.json', 'build.json'])('%s counts too', async (name) => {
    const main = name === 'build.json' ? { references: [{ path: './build.json' }] } : {};
    expect(await edges(repository(main, { [`app/${name}`]: alias('../libs/a') }))).toEqual(['app/>libs/a/']);
  });
});

describe('extends', () => {
  test('every base is a pin, through lists, chains and cycles', async () => {
    const bases = { 'one.json': { extends: './two.jsonc' }, 'two.jsonc': { extends: './one' }, 'three.json': '' };
    const graph = await read(repository({ extends: ['../one', '../three.json'] }, bases));
    expect(graph.pins['app/']).toEqual(expect.arrayContaining(Object.keys(bases)));
    expect(graph).toMatchObject({ edges: [], faults: [] });
  });

  test.each([
    ['@x/config/base.json', {}],
    ['@x/config/base', {}],
    ['@x/config', { tsconfig: './base.json' }],
    ['@x/config', { exports: { require: './base.json' } }],
    ['@x/config/strict', { exports: { './*': './other/*.json', './strict': { default: './base.json' } } }],
    ['@x/config/ts/base', { exports: { './ts/*': './*.json' } }],
    ['renamed/base.json', {}],
    ['../node_modules/@x/config/base.json', {}],
  ])('%s is found in a workspace package with %j', async (specifier, manifest) => {
    const files = repository(
      { extends: specifier },
      {
        'package.json': { workspaces: ['config', 'app'] },
        'app/package.json': { devDependencies: specifier.startsWith('renamed') ? { renamed: 'link:../config' } : {} },
        'config/package.json': { name: '@x/config', ...manifest },
        'config/base.json': alias('../libs/a'),
      },
    );
    const graph = await read(files);
    expect(graph.edges).toEqual(['app/>config/', 'app/>libs/a/']);
    expect(graph.pins['app/']).toContain('config/base.json');
  });

  test.each([
    [{}, alias('./libs/a'), ['app/>libs/a/']],
    [{}, alias('${configDir}/libs/a'), []],
    [options({ baseUrl: '.' }), alias('./libs/a'), []],
    [options({ paths: null }), alias('./libs/a'), []],
    [alias('a'), options({ baseUrl: 'libs' }), ['app/>libs/', 'app/>libs/a/']],
    [{ include: null }, { include: ['libs/a'] }, ['app/>libs/a/']],
    [{ include: [] }, { include: ['libs/a'] }, []],
    [{}, { references: [{ path: 'libs/a' }] }, []],
  ])('%j over %j gives %j', async (own, base, expected) => {
    expect(await edges(repository({ extends: '../base', ...own }, { 'base.json': base }))).toEqual(expected);
  });

  test('a broken config spoils its folder and those that extend it, and is told once', async () => {
    const graph = await read(repository({ extends: '..' }, { 'tsconfig.json': '{\n"files" []}' }));
    expect(graph.unreadable).toEqual(['', 'app/']);
    expect(graph.faults).toMatchObject([{ location: { file: 'tsconfig.json', line: 2 } }]);
  });
});

test.each([
  [{}, true],
  ['{', true],
  [{ files: [] }, false],
  [{ files: ['p/a/x.ts'], exclude: ['p'] }, true],
  [{ files: [], references: [{ path: './tsconfig.app.json' }] }, true],
  [{ files: [], extends: 'from-the-registry' }, true],
  ...['.', 'p', 'P/', 'p/a/src', 'p/*/src', '**/*.test.ts', 'p/?/*'].map((one) => [{ include: [one] }, true]),
  ...['src', '*', 'p/*', 'p/ab', 'p/b*/src'].map((one) => [{ include: [one] }, false]),
  ...['p', './p/a/', 'p/*', 'p/**', 'p/**/*', '**/a', '*/a/*'].map((one) => [{ exclude: [one] }, false]),
  ...['a', 'P', 'p/a/src', 'p/**/*.ts', 'p/a/*/*', 'p/[a]'].map((one) => [{ exclude: [one] }, true]),
])('whether %j takes in a project below: %s', async (config, isIncluded) => {
  const { graph } = await read({ 'tsconfig.json': config, 'tsconfig.app.json': {}, 'p/a/tsconfig.json': {} });
  expect(graph.get('')).toMatchObject({ included: isIncluded ? ['p/a/'] : [], dependencies: [] });
});

describe('any projects with tsconfigs', () => {
  const random = seeded('tsconfig');
  const folders = ['a/', 'libs/b/', 'libs/c/', 'apps/(d)/', 'apps/deep/e.f/'];
  const spell = (from, to) => random.pick(['./', '././']) + posix.relative(`/${from}`, `/${to}`);
  const WAYS = [
    (paths) => ({ include: paths.map((path) => `${path}/**/*`) }),
    (paths) => ({ files: paths.map((path) => `${path}/src/index.ts`) }),
    (paths) => options({ paths: Object.fromEntries(paths.map((path, i) => [`x${i}/*`, [`${path}/*`]])) }),
    (paths) => options({ rootDirs: paths }),
  ];
  const withComments = (value) =>
    JSON.stringify(value, null, 1).replace(/(?<![[{,])\n/g, () => random.pick([',\n', ' // "}\n', ', /* / */\n']));

  /** Each says what it needs at the far end of a chain of bases, which overrides a decoy. */
  function draw() {
    const files = { 'package.json': '{}' };
    const expected = { edges: [], pins: {} };
    for (const [i, folder] of folders.entries()) {
      const needs = folders.filter((other) => other !== folder && random.below(3) === 0);
      const bases = random.many(3, (n) => `${random.pick(['', 'config/', folder])}base-${i}-${n}.json`);
      const chain = [`${folder}tsconfig.json`, ...bases];
      const way = random.pick(WAYS);
      const naming = (path, targets) => way(targets.map((target) => spell(posix.dirname(path), target)));
      const decoy = `decoy-${i}.json`;
      files[decoy] = withComments(naming(decoy, folders));
      for (const [n, path] of chain.entries()) {
        const names = [...(n === 0 ? [decoy] : []), ...chain.slice(n + 1, n + 2)];
        const written = names.map((name) => spell(posix.dirname(path), name).replace(random.pick(['.json', '']), ''));
        files[path] = withComments({ extends: written, ...(n === bases.length ? naming(path, needs) : {}) });
      }
      expected.edges.push(...needs.map((other) => `${folder}>${other}`));
      expected.pins[folder] = expect.arrayContaining([...chain, decoy]);
    }
    return { files, expected: { ...expected, edges: expected.edges.sort(), faults: [] } };
  }

  test('have the edges and pins that they were written with', async () => {
    for (const { files, expected } of times(100, draw)) expect(await read(files)).toMatchObject(expected);
  });

  test('name only places in the repository, whatever is typed into them', async () => {
    const pieces = [...'"(){}[],.*?\\/\n\0', '', '../../', '**/', '${configDir}', 'node_modules/', 'null', '//'];
    for (const { files } of times(200, draw)) {
      for (const path of Object.keys(files)) files[path] = random.mutate(files[path], pieces);
      const { graph, pins } = await read(files);
      const paths = [...graph.keys(), ...Object.values(pins).flat()];
      expect(paths.filter((path) => /^\/|(^|\/)\.\.?(\/|$)/.test(path))).toEqual([]);
    }
  });
});
