import type { PlannedHook, ProjectPlan } from '../../plan/plan.ts';
import { pending } from '../../support/async.ts';
import type { Project } from '../../workspace/workspace.ts';
import { type GroupResult, hasChanges, hasFailed } from '../events.ts';
import { judgeGroup, stepsOf } from '../steps.ts';
import { type Freedom, hasKnownEffects } from './checkers.ts';
import type { FixerGate } from './fixer-gate.ts';
import type { HeadStarts } from './head-starts.ts';
import { readOnlyBreach } from './read-only.ts';
import type { Scheduling } from './schedule.ts';
import { withWarnings } from './severity.ts';
import { endsRun, stopsOnFailure } from './stopping.ts';

export interface Surroundings extends Scheduling {
  gate: FixerGate;
  headStarts: HeadStarts;
  freedoms: Map<PlannedHook[], Freedom>;
  /** Gets each checker that is started, since it may outlast its project. */
  checking: Promise<unknown>[];
}

export interface ProjectOutcome {
  /** A failure under `fail_fast` ended it. */
  stoppedEarly: boolean;
  /** In their order. They wait for the checkers that go last. */
  groups: Promise<GroupResult[]>;
}

type Step = PlannedHook[][];

/** `rank` is its place in the report. `lastTurn` comes when no other hook is left in it or in the projects above. */
export async function runProject(
  { project, groups }: ProjectPlan,
  rank: number,
  lastTurn: Promise<unknown>,
  surroundings: Surroundings,
): Promise<ProjectOutcome> {
  const { jobs, turns, gate, headStarts, freedoms, failFast, forgives, onChanges, signal } = surroundings;
  const freedomOf = ([group]: Step): Freedom | undefined => group && freedoms.get(group);
  const runStep = (step: Step, drop?: AbortSignal): Promise<GroupResult[]> => {
    const task = (own: Step): Promise<GroupResult[]> => {
      signal.throwIfAborted();
      return runTogether(project, rank, own, surroundings, drop);
    };
    return gate.run(project, step.flat(), () => turns?.run(step, task) ?? task(step));
  };

  const checks = new Map<Step, { arrive(comes: boolean): void; groups: Promise<GroupResult[]> }>();
  const startCheckersAmong = (ahead: Step[]): void => {
    for (const step of ahead) {
      if (!step.flat().every(hasKnownEffects)) return;
      const freedom = freedomOf(step);
      if (!freedom || checks.has(step)) continue;
      const arrival = pending<boolean>();
      const turn = arrival.promise.then((comes) => (comes && freedom.goesLast ? lastTurn.then(() => true) : comes));
      const running = freedom.startsEarly
        ? headStarts.run(project.prefix, turn, (drop) => runStep(step, drop))
        : turn.then((comes) => (comes ? runStep(step) : []));
      const found = handled(running.then((results) => results ?? []));
      checks.set(step, { arrive: arrival.resolve, groups: found });
      surroundings.checking.push(found);
    }
  };

  const steps = stepsOf(groups, jobs, (hook) => stopsOnFailure(hook, project, failFast));
  let reported: Promise<GroupResult[]> = Promise.resolve([]);
  const report = (finished: Promise<GroupResult[]> | GroupResult[]): void => {
    reported = handled(reportAfter(reported, finished, project, surroundings));
  };
  const end = (stoppedEarly: boolean): ProjectOutcome => ({ stoppedEarly, groups: reported });
  try {
    for (const [i, step] of steps.entries()) {
      startCheckersAmong(steps.slice(i));
      const check = checks.get(step);
      check?.arrive(true);
      if (check && freedomOf(step)?.goesLast) {
        report(check.groups);
        continue;
      }
      const finished = await (check?.groups ?? runStep(step));
      signal.throwIfAborted();
      for (const group of finished) {
        if (hasChanges(group)) {
          onChanges?.();
          headStarts.outdate(project.prefix);
        }
        report([group]);
        if (!hasFailed(group) || forgives?.(project, group)) continue;
        if (endsRun(group, project, failFast)) return end(true);
        // A failed plugin ends the plugins after it, but no other project.
        if (project.config.autohooksMode && failFast !== false) return end(false);
      }
    }
    return end(false);
  } finally {
    for (const check of checks.values()) check.arrive(false);
  }
}

async function reportAfter(
  earlier: Promise<GroupResult[]>,
  finished: Promise<GroupResult[]> | GroupResult[],
  project: Project,
  { emit, signal }: Scheduling,
): Promise<GroupResult[]> {
  const [before, groups] = [await earlier, await finished];
  signal.throwIfAborted();
  for (const group of groups) {
    emit({ type: 'group-finished', project, group });
    const breach = readOnlyBreach(group);
    if (breach) emit({ type: 'alert', warning: breach });
  }
  return [...before, ...groups];
}

/** Its failure is thrown where it is awaited, which may be much later. */
function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** In-process hooks go first, so that a fix never races with a process of the same priority. */
async function runTogether(
  project: Project,
  rank: number,
  groups: Step,
  { jobs, inProcess, external, strict, standing, sift }: Scheduling,
  drop: AbortSignal | undefined,
): Promise<GroupResult[]> {
  const hooks = groups
    .flat()
    .filter(({ hook, skipReason }) => !skipReason && !standing?.has(hook))
    .map((planned) => ({ planned, job: jobs.get(planned.hook) }));
  const builtins = hooks.flatMap(({ planned, job }) => (job?.kind === 'in-process' ? { planned, job } : []));
  const programs = hooks.flatMap(({ planned, job }) => (job?.kind === 'process' ? { planned, job } : []));
  const own = await inProcess.run(project, builtins);
  const { results = [], changed = [] } = (await external?.run(project, rank, programs, drop)) ?? {};
  const judged = groups.map((group) => judgeGroup(group, [...own, ...results], changed, standing));
  if (sift)
    for (const group of judged)
      for (const [i, result] of group.results.entries()) {
        const { planned, job } = hooks.find((one) => one.planned.hook === result.hook) ?? {};
        if (planned && job && !drop?.aborted) group.results[i] = await sift(project, planned, job, result);
      }
  return strict ? judged : judged.map(withWarnings);
}
