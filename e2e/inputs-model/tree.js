// A tree is a Map from paths to texts. A unit is a folder in `packages` or `libs`; only the former have a package.json.
import { posix } from 'node:path';

/** Where a unit may have a file that git ignores. */
export const GENERATED = ['generated/api.ts', 'dist/api.d.ts', 'src/api.gen.ts', '.next/types/api.ts'];
export const IGNORED = 'node_modules\ngenerated\ndist\n*.gen.ts\n.next\n';

export function isGenerated(path) {
  return GENERATED.some((name) => path.endsWith(`/${name}`));
}

export function only(tree, takes) {
  return new Map([...tree].filter(([path]) => takes(path)));
}

export function pathsOf(tree, pattern) {
  return [...tree.keys()].filter((path) => pattern.test(path)).sort();
}

export function changedPaths(one, other) {
  return [...new Set([...one.keys(), ...other.keys()])].filter((path) => one.get(path) !== other.get(path)).sort();
}

export function unitOf(path) {
  return /^(packages|libs)\/[^/]+/.exec(path)?.[0];
}

export function sourcesOf(tree) {
  return pathsOf(tree, /^(packages|libs)\/.*\.ts$/).filter((path) => !isGenerated(path));
}

export function unitsOf(tree) {
  return [...new Set(sourcesOf(tree).map(unitOf))];
}

/** The tsconfig that a file's own folder is checked by. */
export function tsconfigOf(tree, path) {
  return ['..', '../..'].map((up) => posix.join(path, up, 'tsconfig.json')).find((one) => tree.has(one));
}

export function mainTsconfigOf(tree, unit) {
  return tsconfigOf(tree, `${unit}/src/index.ts`);
}

/** As an import or a config in `from` names it. */
export function wayTo(target, from) {
  return posix.relative(posix.dirname(from), target).replace(/^(?!\.\.(\/|$))/, './');
}

export function linesOf(tree, path) {
  return tree.get(path)?.split('\n').slice(0, -1) ?? [];
}

export function addLine(tree, path, line) {
  tree.set(path, `${tree.get(path) ?? 'export {};\n'}${line}\n`);
}

export function dropLine(tree, path, line) {
  tree.set(path, tree.get(path).replace(`${line}\n`, ''));
}

export function jsonOf(tree, path) {
  return JSON.parse(tree.get(path) ?? '{}');
}

/** On one line, so that no merge makes it invalid. */
export function setJson(tree, path, keys) {
  tree.set(path, `${JSON.stringify({ ...jsonOf(tree, path), ...keys })}\n`);
}

export function setOptions(tree, path, options) {
  setJson(tree, path, { compilerOptions: { ...jsonOf(tree, path).compilerOptions, ...options } });
}
