import { posix } from 'node:path';
import { times } from '../../test/helpers/random.js';
import { CONFIG } from '../helpers/sandbox.js';
import { DECLARE, kindsOfEdge } from './edges.js';
import { ESLINT_CONFIG, STYLE, TYPES } from './hooks.js';
import { importInto, mend } from './source-edits.js';
import { addLine, GENERATED, IGNORED, setJson, setOptions, sourcesOf, unitOf, wayTo } from './tree.js';

const NAMES = ['core', 'util', 'web', 'cli'];
/** A renamed package gets a `2`. */
export const PACKAGES = ['config', ...NAMES, ...NAMES.map((name) => `${name}2`)];
export const BASES = ['tsconfig.base.json', 'config/shared.json', 'packages/config/tsconfig.base.json'];
/** With these the real tsc finds what the stand-in does, and reads little else. */
const OPTIONS = { lib: ['es5'], types: [], skipLibCheck: true, module: 'esnext', moduleResolution: 'bundler' };

/** Who depends on whom, by their places in `NAMES`. */
const GRAPHS = {
  pair: ['10'],
  chain: ['10', '21'],
  fan: ['10', '20'],
  diamond: ['10', '20', '31', '32'],
  cycle: ['10', '01', '21'],
  ring: ['10', '21', '02'],
};

export function isRealSeed(seed) {
  return seed % 100 === 10;
}

export function drawTraits(seed, random) {
  const isReal = isRealSeed(seed);
  const types = random.pick(['tsc', ...Object.keys(TYPES)]);
  const style = random.pick(['eslint', ...Object.keys(STYLE), undefined]);
  return {
    isReal,
    graph: isReal ? 'pair' : random.pick(Object.keys(GRAPHS)),
    ...(isReal ? { types: 'tsc', style: 'eslint' } : { types, style }),
    // `cache: true` is the user's word that no ignored file is read.
    generates: isReal || types !== 'types, cache: true',
    // What was written just now is never known by its stat data.
    isAged: random.percent(30),
    // A hook that is cached for only some of its files is not reported as cached.
    repeatsAll: !isReal && random.percent(10),
  };
}

/** A tree that passes whole. */
export function drawWorkspace(random, traits) {
  const tree = drawRoot(random, traits);
  const pairs = GRAPHS[traits.graph];
  const count = Math.max(...pairs.join('')) + 1;
  const units = times(count, (i) => `${random.percent(75) ? 'packages' : 'libs'}/${NAMES[i]}`);
  for (const unit of units) drawUnit(tree, unit, random, traits);

  const edges = pairs.map(([from, to]) => ({ from: units[from], to: units[to] }));
  for (const edge of edges) {
    edge.kind = random.pick(kindsOfEdge(tree, edge.from, edge.to, traits));
    DECLARE[edge.kind](tree, edge.from, edge.to);
  }
  // tsc resolves the aliases in a dependency's files by the config that it was started with.
  for (const unit of units) {
    const reached = new Set([unit]);
    for (const one of reached) for (const { from, to } of edges) if (from === one) reached.add(to);
    for (const { from, to, kind } of edges) if (kind === 'paths' && reached.has(from)) DECLARE.paths(tree, unit, to);
  }

  for (const { from, to } of edges) importInto(tree, `${from}/src/index.ts`, random, (one) => unitOf(one) === to);
  for (const path of sourcesOf(tree)) times(path.includes('/test/') ? 2 : 1, () => importInto(tree, path, random));
  mend(tree);
  return tree;
}

function drawRoot(random, { types, style }) {
  const tree = new Map([
    ['.gitignore', IGNORED],
    ['package-lock.json', '{}\n'],
    ['notes.md', 'notes\n'],
    ['eslint.config.mjs', ESLINT_CONFIG],
    ['rules/one.txt', 'nothing\n'],
    ['rules/two.txt', 'todo\n'],
  ]);
  setJson(tree, CONFIG, { repos: [TYPES[types], STYLE[style]].filter(Boolean) });
  setJson(tree, 'package.json', { workspaces: ['packages/*'] });
  setJson(tree, 'packages/config/package.json', { name: '@x/config' });
  BASES.forEach((path, i) => {
    if (i > 0 && random.percent(50)) setJson(tree, path, { extends: wayTo(BASES[i - 1], path) });
    else setOptions(tree, path, OPTIONS);
  });
  if (random.percent(20)) drawCoveredProject(tree, random, TYPES[types]);
  return tree;
}

/** It is tracked and broken, but an ignore file keeps it out of the workspace. */
function drawCoveredProject(tree, random, hooks) {
  const cover = random.pick(['.gitignore', '.prekignore']);
  tree.set(cover, `${tree.get(cover) ?? '# Not checked\n'}legacy\n`);
  setOptions(tree, 'legacy/tsconfig.json', { ...OPTIONS, strict: true });
  addLine(tree, 'legacy/old.ts', 'export const old = (x) => x;');
  if (cover === '.prekignore' && random.percent(50)) return;
  // `.gitignore` hides a tracked config, but not a tracked folder of `each`.
  setJson(tree, CONFIG, { exclude: '^legacy/' });
  setJson(tree, `legacy/${CONFIG}`, { repos: [hooks] });
}

function drawUnit(tree, unit, random, { generates, isReal }) {
  const isPackage = unit.startsWith('packages/');
  const main = isPackage && random.percent(20) ? `${unit}/src/tsconfig.json` : `${unit}/tsconfig.json`;
  drawTsconfig(tree, main, random);
  if (isPackage) setJson(tree, `${unit}/package.json`, { name: `@x/${posix.basename(unit)}`, types: 'src/index.ts' });
  for (const name of ['index', 'more']) {
    const path = `${unit}/src/${name}.ts`;
    addLine(tree, path, '// todo');
    addLine(tree, path, `export const ${random.fresh('v')} = ${random.percent(30) ? '(x) => x' : 1};`);
    addLine(tree, path, `export const ${random.fresh('v')} = 1;`);
  }
  if (generates && random.percent(50)) {
    const path = `${unit}/${random.pick(GENERATED)}`;
    addLine(tree, path, `export declare const ${random.fresh('v')} : 1;`);
    importInto(tree, `${unit}/src/more.ts`, random, (one) => one === path);
  }
  if (isPackage && !isReal && random.percent(35)) {
    const path = `${unit}/test/tsconfig.json`;
    if (random.percent(50)) setJson(tree, path, { extends: wayTo(main, path), include: ['.'] });
    else drawTsconfig(tree, path, random);
    importInto(tree, `${unit}/test/a.ts`, random, (one) => one.includes('/src/'));
  }
}

function drawTsconfig(tree, path, random) {
  const base = random.pick([...BASES, undefined]);
  const name = base?.startsWith('packages') && random.percent(50) ? base.replace('packages', '@x') : undefined;
  setJson(tree, path, { include: [/(src|test)\/tsconfig/.test(path) ? '.' : 'src'] });
  if (base) setJson(tree, path, { extends: name ?? wayTo(base, path) });
  else setOptions(tree, path, { ...OPTIONS, strict: random.percent(40) });
}
