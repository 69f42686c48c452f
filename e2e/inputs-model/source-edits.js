// An edit changes a tree in place, or leaves it alone if it finds nothing to work on.
import { posix } from 'node:path';
import { configsWithLostEdges, importsOpenTo, undeclaredImports } from './edges.js';
import { exportsOf, faultsOf, optionsOf } from './faults.js';
import { ESLINT_CONFIG } from './hooks.js';
import {
  addLine,
  dropLine,
  isGenerated,
  linesOf,
  pathsOf,
  setJson,
  sourcesOf,
  tsconfigOf,
  unitOf,
  wayTo,
} from './tree.js';

export function addExport(tree, random) {
  const path = random.pick(sourcesOf(tree));
  if (path) addLine(tree, path, `export const ${random.fresh('v')} = ${random.percent(40) ? '(x) => x' : 1};`);
}

/** From another unit if there is a way. Gives the imported name. */
export function addImport(tree, random) {
  const path = random.pick(sourcesOf(tree));
  const isForeign = (target) => unitOf(target) !== unitOf(path) && !isGenerated(target);
  return path && (importInto(tree, path, random, isForeign) ?? importInto(tree, path, random));
}

/** A new file and its first user, so that a partial commit can forget the file. */
export function addFile(tree, random) {
  const user = random.pick(sourcesOf(tree));
  if (!user) return;
  const path = `${unitOf(user)}/src/${random.fresh('file')}.ts`;
  addLine(tree, path, `export const ${random.fresh('v')} = 1;`);
  importInto(tree, user, random, (target) => target === path);
}

/** By default one that another folder imports. Its own folder follows, so that only dependants break. */
export function dropExport(tree, random, { name = random.pick(namesUsedAcrossFolders(tree)) }) {
  const declares = (line) => line.includes(`const ${name} `);
  const home = sourcesOf(tree).find((path) => linesOf(tree, path).some(declares));
  if (!home) return;
  dropLine(tree, home, linesOf(tree, home).find(declares));
  mendIn(tree, posix.dirname(home));
}

export function deleteFile(tree, random) {
  const path = random.pick(sourcesOf(tree));
  if (tree.delete(path)) mendIn(tree, posix.dirname(path));
}

export function renameFile(tree, random) {
  const path = random.pick(sourcesOf(tree));
  if (!path) return;
  tree.set(posix.join(path, `../${random.fresh('file')}.ts`), tree.get(path));
  tree.delete(path);
  mendIn(tree, posix.dirname(path));
}

export function writeNote(tree, random) {
  tree.set('notes.md', `${random.fresh('note ')}\n`);
}

/** Unseen by git. The file keeps its size, or goes. */
export function regenerate(tree, random) {
  const path = random.pick([...tree.keys()].filter(isGenerated).sort());
  if (!path) return;
  if (random.percent(20)) tree.delete(path);
  else
    tree.set(
      path,
      tree.get(path).replace(/const (.)/, (_, letter) => `const ${letter === 'v' ? 'w' : 'v'}`),
    );
}

/** Takes out whatever is at fault, and lifts the linter's ban. */
export function mend(tree) {
  tree.set('eslint.config.mjs', ESLINT_CONFIG).set('rules/one.txt', 'nothing\n');
  mendIn(tree, '');
}

/** Gives the name that it imports, if any. */
export function importInto(tree, path, random, takes = () => true) {
  const { specifier, target } = random.pick(importsOpenTo(tree, path).filter((way) => takes(way.target))) ?? {};
  const name = target && random.pick(exportsOf(tree, target, optionsOf(tree, tsconfigOf(tree, path))));
  if (!name) return undefined;
  // This lets a change break a dependant's dependant, and nothing in between.
  if (path.endsWith('index.ts') && !isGenerated(target) && random.percent(30))
    addLine(tree, path, `export * from '${specifier}';`);
  addLine(tree, path, `import { ${name} as ${random.fresh('u')} } from '${specifier}';`);
  return name;
}

function mendIn(tree, folder) {
  for (;;) {
    const lostEdges = configsWithLostEdges(tree).map((path) => ({ path, key: 'depends_on' }));
    const fault = [...faultsOf(tree), ...lostEdges, ...undeclaredImports(tree)].find(({ path }) =>
      path.startsWith(folder),
    );
    if (!fault) return;
    const { path, line, key } = fault;
    if (line) dropLine(tree, path, line);
    else if (key === 'extends') setJson(tree, path, { extends: wayTo('tsconfig.base.json', path) });
    else if (key) setJson(tree, path, { [key]: undefined });
    else addLine(tree, posix.join(path, /(src|test)\/tsconfig/.test(path) ? '..' : '../src', 'index.ts'), '// empty');
  }
}

function namesUsedAcrossFolders(tree) {
  return pathsOf(tree, /\.ts$/).flatMap(
    (path) => tree.get(path).match(/(?<=import { )\w+(?=.* from '(?!\.\/))/g) ?? [],
  );
}
