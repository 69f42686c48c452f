// What a run shows of the cases that the rules are about. Without these, a runner that cached nothing would pass.
import { posix } from 'node:path';
import { CONFIG } from '../helpers/sandbox.js';
import { faultsOf, specifierIn } from './faults.js';
import { judgesProject, STYLE, TYPES } from './hooks.js';
import { promisesWholeTree } from './rules.js';
import { changedPaths, jsonOf, unitOf } from './tree.js';

const WAYS = ['commit', 'push', '--changed'];

/** The default seeds must have each. */
export const SIGHTS = [
  ...[...Object.keys(TYPES), ...Object.keys(STYLE)].map((hook) => `cached: ${hook}`),
  ...['second try', 'second work tree', 'watcher', 'push after commit', 'shared'].map(
    (occasion) => `cached: ${occasion}`,
  ),
  ...['generated file', 'ban', 'partial commit', 'clean merge', 'conflicts'].map((occasion) => `failed: ${occasion}`),
  ...WAYS.flatMap((way) => [`passed whole: ${way}`, `only a dependant failed: ${way}`]),
  ...['package.json', 'paths', 'references', 'depends_on', 'extends', 'nesting'].map(
    (kind) => `broken by way of ${kind}`,
  ),
];

export function sightsOf(run, traits) {
  const { hooks, before, tree, occasion, way } = run;
  const cached = hooks.filter(({ status }) => status === 'cached');
  const sights = cached.map((hook) => `cached: ${judgesProject(hook) ? traits.types : traits.style}`);
  if (occasion && cached.length > 0) sights.push(`cached: ${occasion}`);
  if (occasion && hooks.some(({ status }) => status === 'failed')) sights.push(`failed: ${occasion}`);
  if (!before) return sights;
  if (!promisesWholeTree(run)) return [...sights, 'nothing promised'];

  const faults = faultsOf(tree);
  const changed = changedPaths(before, tree);
  if (faults.length === 0) sights.push(`passed whole: ${way}`);
  else if (!faults.some(({ folder }) => changed.some((path) => path.startsWith(`${folder}/`))))
    sights.push(`only a dependant failed: ${way}`, ...faults.map((fault) => `broken by way of ${edgeOf(fault, run)}`));
  return [...new Set(sights)];
}

function edgeOf({ path, line = '' }, { before, tree }) {
  const specifier = specifierIn(line);
  if (!specifier) return changedPaths(before, tree).every((one) => one.endsWith('.json')) ? 'extends' : 'other';
  if (!specifier.startsWith('.')) return specifier.startsWith('~') ? 'paths' : 'package.json';
  const [from, to] = [path, posix.join(path, '..', specifier)].map(unitOf);
  if (from === to) return 'nesting';
  return jsonOf(tree, `${from}/${CONFIG}`).depends_on?.some((one) => posix.join(from, one) === to)
    ? 'depends_on'
    : 'references';
}
