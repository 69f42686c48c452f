// What a type checker finds in a tree, worked out with no process. It is held to checker.awk, and to tsc, in every run.
import { posix } from 'node:path';
import { CONFIG } from '../helpers/sandbox.js';
import { jsonOf, linesOf, pathsOf } from './tree.js';

/** The faults of the whole tree. Each has the `folder` whose check finds it, a `path`, and a `line` or a `key`. */
export function faultsOf(tree) {
  const covered = [...linesOf(tree, '.gitignore'), ...linesOf(tree, '.prekignore')];
  const folders = pathsOf(tree, /\/tsconfig\.json$/).map(posix.dirname);
  return folders.filter((folder) => !covered.includes(folder)).flatMap((folder) => faultsIn(tree, folder));
}

export function faultsIn(tree, folder) {
  const own = `${folder}/tsconfig.json`;
  const options = optionsOf(tree, own);
  const isStrict = options.strict || tree.get(CONFIG).includes('--strict');
  const faults = options.lost ? [{ path: options.lost, key: 'extends' }] : [];
  if (jsonOf(tree, own).references?.some(({ path }) => !tree.has(posix.join(folder, path, 'tsconfig.json'))))
    faults.push({ path: own, key: 'references' });

  const reached = new Set(pathsOf(tree, new RegExp(`^${folder}/(src/)?[^/]+\\.ts$`)));
  if (reached.size === 0) faults.push({ path: own });
  for (const path of reached)
    for (const line of linesOf(tree, path)) {
      if (isStrict && line.includes('(x) =>')) faults.push({ path, line });
      if (!specifierIn(line)) continue;
      const target = resolve(tree, path, line, options);
      const name = /^import { (\w+)/.exec(line)?.[1];
      if (!target || (name && !exportsOf(tree, target, options).includes(name))) faults.push({ path, line });
      if (target) reached.add(target);
    }
  return faults.map((fault) => ({ folder, ...fault }));
}

/** `paths` count from `pathsFolder`. `lost` is the config whose base is missing. */
export function optionsOf(tree, path) {
  const { extends: name, compilerOptions = {} } = jsonOf(tree, path);
  const base = name && (name.startsWith('@x') ? name.replace('@x', 'packages') : posix.join(path, '..', name));
  return {
    ...(base && (tree.has(base) ? optionsOf(tree, base) : { lost: path })),
    ...compilerOptions,
    ...(compilerOptions.paths && { pathsFolder: posix.dirname(path) }),
  };
}

export function exportsOf(tree, path, options) {
  const reached = new Set([path]);
  for (const one of reached)
    for (const line of linesOf(tree, one))
      if (line.startsWith('export *')) reached.add(resolve(tree, one, line, options));
  return [...reached].flatMap((one) => tree.get(one)?.match(/(?<=const )\w+/g) ?? []);
}

export function specifierIn(line) {
  return / from '(.*)'/.exec(line)?.[1];
}

function resolve(tree, path, line, options) {
  const stem = stemOf(tree, path, specifierIn(line), options);
  return [`${stem}.ts`, `${stem}.d.ts`].find((one) => tree.has(one));
}

function stemOf(tree, path, specifier, { paths, pathsFolder }) {
  if (specifier.startsWith('.')) return posix.join(path, '..', specifier);
  const [first, rest] = specifier.split('/');
  if (first === '@x') return `packages/${rest}/${jsonOf(tree, `packages/${rest}/package.json`).types?.slice(0, -3)}`;
  const [pattern] = paths?.[`${first}/*`] ?? [];
  return pattern && posix.join(pathsFolder, pattern.replace('*', rest));
}
