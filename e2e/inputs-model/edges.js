// The ways in which one unit declares that it depends on another, and the imports that these allow.
import { posix } from 'node:path';
import { CONFIG } from '../helpers/sandbox.js';
import { optionsOf, specifierIn } from './faults.js';
import {
  isGenerated,
  jsonOf,
  linesOf,
  mainTsconfigOf,
  pathsOf,
  setJson,
  setOptions,
  sourcesOf,
  tsconfigOf,
  unitOf,
  wayTo,
} from './tree.js';

export const DECLARE = {
  'package.json'(tree, from, to) {
    const path = `${from}/package.json`;
    setJson(tree, path, { dependencies: { ...jsonOf(tree, path).dependencies, [`@x/${posix.basename(to)}`]: '*' } });
  },
  paths(tree, from, to) {
    for (const path of pathsOf(tree, new RegExp(`^${from}/.*tsconfig.json`))) {
      const { extends: base, compilerOptions } = jsonOf(tree, path);
      if (base?.startsWith('../') && unitOf(posix.join(path, '..', base)) === from) continue;
      const alias = { [`~${posix.basename(to)}/*`]: [`${wayTo(to, path)}/src/*`] };
      setOptions(tree, path, { paths: { ...compilerOptions?.paths, ...alias } });
    }
  },
  references(tree, from, to) {
    const [path, target] = [from, to].map((unit) => mainTsconfigOf(tree, unit));
    const { references = [] } = jsonOf(tree, path);
    setJson(tree, path, { references: [...references, { path: wayTo(posix.dirname(target), path) }] });
  },
  depends_on(tree, from, to) {
    const path = `${from}/${CONFIG}`;
    setJson(tree, path, { repos: [], depends_on: [...(jsonOf(tree, path).depends_on ?? []), wayTo(to, path)] });
  },
};

/** Those by which `from` can depend on `to`. The hook `tsc` builds references, which typescript-model.test.js covers. */
export function kindsOfEdge(tree, from, to, { types }) {
  const both = (has) => has(from) && has(to);
  return [
    ...(both((unit) => tree.has(`${unit}/package.json`)) ? ['package.json', 'package.json'] : []),
    ...(both((unit) => mainTsconfigOf(tree, unit)) && types !== 'tsc' ? ['references'] : []),
    'paths',
    'depends_on',
  ];
}

/** Each `{ specifier, target }` that the file may import. */
export function importsOpenTo(tree, path) {
  const unit = unitOf(path);
  const filesOf = (other) => pathsOf(tree, new RegExp(`^${other}/(?!test/).*\\.ts$`)).filter((one) => one !== path);
  const stem = (name) => name.replace(/(\.d)?\.ts$/, '');
  const relative = [unit, ...foldersNeededBy(tree, unit)]
    .flatMap(filesOf)
    .map((target) => ({ specifier: stem(wayTo(target, path)), target }));
  const named = packagesNeededBy(tree, unit).map((specifier) => {
    const folder = specifier.replace('@x', 'packages');
    return { specifier, target: `${folder}/${jsonOf(tree, `${folder}/package.json`).types}` };
  });
  const { paths = {}, pathsFolder } = optionsOf(tree, tsconfigOf(tree, path));
  const aliased = Object.entries(paths).flatMap(([alias, [pattern]]) =>
    filesOf(unitOf(posix.join(pathsFolder, pattern)))
      .filter((target) => target.includes('/src/'))
      .map((target) => ({ specifier: alias.replace('*', stem(posix.basename(target))), target })),
  );
  return [...relative, ...named, ...aliased].filter(({ target }) => tree.has(target));
}

/** A merge or a partial commit can part an import from its edge. An alias leads nowhere without one. */
export function undeclaredImports(tree) {
  return sourcesOf(tree).flatMap((path) =>
    linesOf(tree, path)
      .filter((line) => !isDeclared(tree, path, specifierIn(line) ?? '~'))
      .map((line) => ({ path, line })),
  );
}

/** The configs whose `depends_on` names a unit that is gone. prek may refuse to run with these. */
export function configsWithLostEdges(tree) {
  const isThere = (unit) => [...tree.keys()].some((path) => unitOf(path) === unit && !isGenerated(path));
  return pathsOf(tree, /\.yaml$/).filter((path) =>
    jsonOf(tree, path).depends_on?.some((folder) => !isThere(posix.join(path, '..', folder))),
  );
}

function isDeclared(tree, path, specifier) {
  const unit = unitOf(path);
  if (specifier.startsWith('~')) return true;
  if (specifier.startsWith('@x')) return packagesNeededBy(tree, unit).includes(specifier);
  // Only a package passes its edges on to the folders inside it.
  if (unit.startsWith('packages/') && !tree.has(`${unit}/package.json`)) return false;
  return [unit, ...foldersNeededBy(tree, unit)].includes(unitOf(posix.join(path, '..', specifier)));
}

function packagesNeededBy(tree, unit) {
  return Object.keys(jsonOf(tree, `${unit}/package.json`).dependencies ?? {});
}

function foldersNeededBy(tree, unit) {
  const tsconfig = mainTsconfigOf(tree, unit);
  return [
    ...(jsonOf(tree, tsconfig).references ?? []).map(({ path }) => posix.join(tsconfig, '..', path)),
    ...(jsonOf(tree, `${unit}/${CONFIG}`).depends_on ?? []).map((path) => posix.join(unit, path)),
  ].map(unitOf);
}
