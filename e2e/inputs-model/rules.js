// A run has `hooks`, perhaps `uncached`, the `tree` that it judged and, unless it took all files, the one `before`.
// One that ended with an error has a `refusal`.
import { configsWithLostEdges, undeclaredImports } from './edges.js';
import { faultsIn, faultsOf } from './faults.js';
import { judgesProject } from './hooks.js';
import { isGenerated, only } from './tree.js';

export function brokenRules(run, traits) {
  if (run.refusal) return isRightlyRefused(run) ? [] : [`the run ended with an error: ${run.refusal}`];
  return [...missedFaults(run), ...wrongVerdicts(run), ...cacheChangedVerdicts(run, traits)];
}

/** Both trees have the generated files of now, so a change of those is never held against the run. */
export function promisesWholeTree({ before, tree }) {
  return !hasUndeclaredImports(tree) && (!before || (faultsOf(before).length === 0 && !hasUndeclaredImports(before)));
}

export function nameOf({ project, id }) {
  return `${project}:${id}`;
}

function isRightlyRefused({ refusal, tree }) {
  return /`depends_on` names .* does not exist/.test(refusal) && configsWithLostEdges(tree).length > 0;
}

function hasUndeclaredImports(tree) {
  return undeclaredImports(tree).length > 0;
}

/** Each broken folder must fail, or the run would have passed but for luck: a linter, or a second dependant. */
function missedFaults(run) {
  if (!promisesWholeTree(run)) return [];
  const failed = run.hooks.filter((hook) => judgesProject(hook) && hook.status === 'failed');
  return faultsOf(run.tree)
    .filter(({ folder }) => !failed.some(({ project }) => project === folder))
    .map(({ folder, path, line, key }) => `the run let ${folder} break, at ${path}: ${line ?? key ?? 'no inputs'}`);
}

/** Either the hook saw another tree, or the model's idea of a fault is not the checker's. */
function wrongVerdicts({ hooks, tree, isInCopy }) {
  const seen = isInCopy ? only(tree, (path) => !isGenerated(path)) : tree;
  return hooks
    .filter((hook) => judgesProject(hook) && ['passed', 'failed'].includes(hook.status))
    .filter(({ project, status }) => (status === 'passed') !== (faultsIn(seen, project).length === 0))
    .map((hook) => `${nameOf(hook)} ${hook.status}, which the judged tree does not bear out\n${hook.output ?? ''}`);
}

function cacheChangedVerdicts({ hooks, uncached, tree }, { types }) {
  if (!uncached) return [];
  const isWordTrue = types !== 'types, cache: true' || !hasUndeclaredImports(tree);
  const statusIn = (some, name) => some.find((hook) => nameOf(hook) === name)?.status ?? 'absent';
  const names = [...hooks, ...uncached].filter((hook) => isWordTrue || !judgesProject(hook)).map(nameOf);
  return [...new Set(names)]
    .filter((name) => statusIn(hooks, name).replace('cached', 'passed') !== statusIn(uncached, name))
    .map((name) => `${name} is ${statusIn(hooks, name)}, but ${statusIn(uncached, name)} without the cache`);
}
