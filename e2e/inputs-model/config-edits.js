// Edits of manifests, configs and whole units. See source-edits.js.
import { posix } from 'node:path';
import { CONFIG } from '../helpers/sandbox.js';
import { DECLARE, kindsOfEdge } from './edges.js';
import { optionsOf } from './faults.js';
import { ESLINT_CONFIG } from './hooks.js';
import { importInto } from './source-edits.js';
import { dropLine, isGenerated, jsonOf, linesOf, pathsOf, setJson, setOptions, unitOf, unitsOf } from './tree.js';
import { BASES } from './workspace.js';

export function toggleStrict(tree, random) {
  const path = random.pick([...BASES, ...BASES, ...pathsOf(tree, /^(packages|libs)\/.*tsconfig\.json$/)]);
  setOptions(tree, path, { strict: !optionsOf(tree, path).strict });
}

export function toggleStrictFlag(tree) {
  const { repos } = jsonOf(tree, CONFIG);
  const [hook] = repos[0].hooks;
  hook.args = hook.args ? undefined : ['--strict'];
  setJson(tree, CONFIG, { repos });
}

export function moveEntry(tree, random) {
  const path = random.pick(pathsOf(tree, /^packages\/(?!config).*\/package\.json$/));
  if (path) setJson(tree, path, { types: jsonOf(tree, path).types === 'src/more.ts' ? 'src/index.ts' : 'src/more.ts' });
}

export function addEdge(tree, random, traits) {
  const from = random.pick(unitsOf(tree));
  const to = random.pick(unitsOf(tree).filter((unit) => unit !== from));
  if (!to) return;
  DECLARE[random.pick(kindsOfEdge(tree, from, to, traits))](tree, from, to);
  importInto(tree, `${from}/src/more.ts`, random, (target) => unitOf(target) === to);
}

export function deleteUnit(tree, random) {
  const units = unitsOf(tree);
  if (units.length > 2) takeOut(tree, random.pick(units));
}

export function renameUnit(tree, random) {
  const unit = random.pick(unitsOf(tree).filter((one) => !one.endsWith('2')));
  if (!unit) return;
  const name = posix.basename(unit);
  for (const [path, text] of takeOut(tree, unit))
    tree.set(path.replace(unit, `${unit}2`), text.replace(`"name":"@x/${name}"`, `"name":"@x/${name}2"`));
}

export function uncover(tree) {
  for (const path of ['.gitignore', '.prekignore'])
    if (linesOf(tree, path).includes('legacy')) dropLine(tree, path, 'legacy');
}

/** The word in each source's comment, by the linter's config or by the list that it reads. */
export function banWord(tree, random) {
  if (random.percent(30)) tree.set('eslint.config.mjs', ESLINT_CONFIG.replace('one.txt', 'two.txt'));
  else tree.set('rules/one.txt', 'todo\n');
}

/** Gives its files. As with git, the ignored ones stay behind. */
function takeOut(tree, unit) {
  const files = [...tree].filter(([path]) => unitOf(path) === unit);
  for (const [path] of files) if (!isGenerated(path)) tree.delete(path);
  return files;
}
