// `run --explain`: the plan, and what the cache would say of it. No hook is started, and nothing is installed.

import type { Difference } from '../../cache/last-pass.ts';
import type { RemoteCache } from '../../cache/remote/remote-cache.ts';
import type { Hook } from '../../config/hook.ts';
import { CandidateFile } from '../../files/file.ts';
import { accountOf } from '../../inputs/account.ts';
import type { Check } from '../../inputs/basis.ts';
import { pathsOf } from '../../inputs/project.ts';
import type { PlanInput, PlannedHook } from '../../plan/plan.ts';
import { filterFinder, OUTSIDE } from '../../plan/turned-away.ts';
import { findProgram } from '../../process/find.ts';
import { NotInStore, Store } from '../../store/store.ts';
import { groupBy } from '../../support/collections.ts';
import type { PrekError } from '../../support/errors.ts';
import type { Project } from '../../workspace/workspace.ts';
import { circumstancesOf, type ExecuteOptions, type Prepared } from '../execute.ts';
import { CachedHooks } from '../external/cached-hooks.ts';
import type { Messages } from '../messages.ts';
import { checksOf, prepareJobs } from '../prepare.ts';
import type { CacheState, Explanation } from './explanation.ts';
import { sharedIdsOf } from './shared-ids.ts';
import { standInsFor } from './stand-ins.ts';

type Planned = Omit<Prepared, 'jobs'> & { selection: PlanInput };

/** Nothing can fail. */
export async function explain(
  planned: Planned,
  options: ExecuteOptions & { store: Store; check?: boolean },
  { emit, warn }: Messages,
): Promise<true> {
  const { view, plan, selection, results, scratch } = planned;
  const faults = new Map<Hook, PrekError>();
  const store = new Store({ ...options.store.options, isReadOnly: true });
  const jobs = await prepareJobs(plan, view, { store, scratch, check: options.check, faults });
  const circumstances = await circumstancesOf(planned, options);
  const { remote } = options;
  const standIns = await standInsFor(view, plan, selection.hooks);
  const cached = new CachedHooks(view, circumstances, { results, remote }, standIns);
  if (remote) await cached.cache?.askRemote(checksOf(plan, jobs));

  const startOf = async (project: Project, due: PlannedHook): Promise<Pick<Explanation, 'program' | 'cache'>> => {
    const [action, fault] = [jobs.get(due.hook), faults.get(due.hook)];
    if (fault) {
      const reason = fault instanceof NotInStore ? 'its environment would be installed first' : fault.message;
      return { program: { kind: 'not-ready', reason } };
    }
    if (action?.kind !== 'process') return action ? { program: { kind: 'in-process' } } : {};
    const [name = '', ...args] = action.argv;
    const path = findProgram(name, project.directory, { ...circumstances.env, ...action.variables });
    return {
      program: path ? { kind: 'process', path, args } : { kind: 'not-ready', reason: `\`${name}\` cannot be found` },
      cache: await cacheStateOf({ ...due, project, action }, cached, planned, remote),
    };
  };

  const explanations: Explanation[] = [];
  for (const { project, groups } of plan.projects)
    for (const one of groups.flat())
      explanations.push({
        project,
        planned: one,
        turnedAway: turnedAway(one, selection, options),
        ...(await startOf(project, one)),
      });
  await cached.close(warn);
  emit({ type: 'explained', explanations });
  return true;
}

/** Files outside a hook's folder are worth a word only if the user named them. */
function turnedAway(
  { hook, skipReason }: PlannedHook,
  { workspace, hooks, files, sharedByAll }: PlanInput,
  { source }: ExecuteOptions,
): Map<string, string[]> {
  const selected = hooks.find((one) => one.hook === hook);
  if (!selected || sharedByAll || skipReason === 'skipped') return new Map();
  return new Map(
    [...groupBy(files, filterFinder(workspace, selected))].flatMap(([filter, own]) =>
      filter && (filter !== OUTSIDE || source.kind === 'named') ? [[filter, own.map(({ path }) => path)]] : [],
    ),
  );
}

async function cacheStateOf(
  check: Check,
  cached: CachedHooks,
  planned: Planned,
  remote: RemoteCache | undefined,
): Promise<CacheState> {
  const lookup = await cached.lookUp(check);
  if (!lookup) return { kind: 'off', reason: planned.results ? accountOf(check.hook).reason : 'the cache is off' };
  return {
    kind: 'looked-up',
    inputs: lookup.inputs.map(({ width, reason, parts, details }) => ({
      width,
      reason,
      // A project's part lists the whole tree.
      parts: [...parts, ...details].map(({ name, labels }) => ({
        name,
        labels: name === 'project' ? undefined : labels,
      })),
    })),
    remaining: lookup.remaining,
    isFromRemote: Boolean(cached.cache?.isFromRemote(lookup)),
    sharedIds: remote?.settings.key ? lookup.inputs.flatMap((inputs) => sharedIdsOf(inputs, remote)) : undefined,
    differences: cached.cache?.sinceLastPass(lookup)?.map((one) => withinProject(one, check, planned)),
    written: (lookup.remaining && cached.cache?.lastPasses.written(check)) || [],
    obstacle: lookup.inputs.find(({ obstacle }) => obstacle)?.obstacle,
  };
}

function withinProject(difference: Difference, check: Check, { view, plan }: Planned): Difference {
  if (difference.part !== 'project' || !plan.graph) return difference;
  const files = difference.entries.map(
    ({ label, verb }) => new CandidateFile(view.repo.root, label, verb === 'gone' ? 'file' : undefined),
  );
  const counted = new Set(pathsOf(plan.graph, check, files));
  return { ...difference, entries: difference.entries.filter(({ label }) => counted.has(label)) };
}
