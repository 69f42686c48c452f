import type { Hook } from '../../config/hook.ts';
import type { Plan, PlannedHook, ProjectPlan } from '../../plan/plan.ts';
import { settleAll } from '../../support/async.ts';
import { remember } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';
import { depthOf } from '../../workspace/discover.ts';
import type { Project } from '../../workspace/workspace.ts';
import { type Emit, type GroupResult, type HookResult, hasFailed } from '../events.ts';
import type { ExternalHooks } from '../external/external-hooks.ts';
import type { TerminalTurns } from '../external/interactive.ts';
import type { InProcessHooks } from '../in-process/in-process-hooks.ts';
import type { Job } from '../prepare.ts';
import { judgeGroup, stepsOf } from '../steps.ts';
import { FixerGate } from './fixer-gate.ts';
import { readOnlyBreach } from './read-only.ts';
import { withWarnings } from './severity.ts';

export interface Leeway {
  /** Whether a group's failure is no reason to stop, even under `fail_fast`. */
  forgives?: (project: Project, group: GroupResult) => boolean;
  /** Results of an earlier try that still hold. Their hooks do not run again. */
  standing?: Map<Hook, HookResult>;
  /** Picks the hooks of this try. The results of the others say nothing. */
  includes?: (hook: Hook) => boolean;
}

export interface Scheduling extends Leeway {
  jobs: Map<Hook, Job>;
  inProcess: InProcessHooks;
  /** Undefined if the plan has none. */
  external: ExternalHooks | undefined;
  /** Undefined if no hook is interactive. */
  turns: TerminalTurns | undefined;
  /** `--fail-fast` or `--no-fail-fast`, which override the configs' top-level key. */
  failFast: boolean | undefined;
  /** No hook's failure is only a warning. */
  strict: boolean | undefined;
  signal: AbortSignal;
  emit: Emit;
}

interface ProjectOutcome {
  groups: GroupResult[];
  /** A failure under `fail_fast` ended it. */
  stoppedEarly: boolean;
}

/**
 * Starts each project when those below it have finished. A failure under `fail_fast` cancels every shallower project,
 * so a project also waits for the deeper ones that could cancel it: the outcome never depends on timing.
 */
export async function schedule(plan: Plan, scheduling: Scheduling): Promise<GroupResult[]> {
  const started: Promise<ProjectOutcome>[] = [];
  const startedBelow = new Map<string, Promise<ProjectOutcome>[]>();
  const cancellers: { depth: number; done: Promise<ProjectOutcome> }[] = [];
  // The plan is deepest first, so the first project of a depth finds all that can cancel the others too.
  const cancellations = new Map<number, Promise<boolean>>();
  const cancellationAt = (depth: number): Promise<boolean> =>
    remember(cancellations, depth, () =>
      anyStopsEarly(cancellers.flatMap((other) => (other.depth > depth ? other.done : []))),
    );
  const gate = new FixerGate(plan);
  for (const [rank, projectPlan] of plan.projects.entries()) {
    const { project, groups } = projectPlan;
    const depth = depthOf(project.path);
    const done = settleAll([cancellationAt(depth), anyStopsEarly(startedBelow.get(project.prefix) ?? [])])
      .then(async (stops) => {
        const outcome = stops.includes(true)
          ? { groups: [], stoppedEarly: false }
          : await runProject(projectPlan, rank, gate, scheduling);
        scheduling.emit({ type: 'project-finished', project });
        return outcome;
      })
      .finally(() => gate.leave(project));
    started.push(done);
    for (const prefix of foldersAbove(project.prefix)) remember(startedBelow, prefix, () => []).push(done);
    if (groups.flat().some(({ hook, skipReason }) => !skipReason && stopsOnFailure(hook, project, scheduling.failFast)))
      cancellers.push({ depth, done });
  }
  return (await settleAll(started)).flatMap(({ groups }) => groups);
}

async function anyStopsEarly(projects: Promise<ProjectOutcome>[]): Promise<boolean> {
  return (await settleAll(projects)).some(({ stoppedEarly }) => stoppedEarly);
}

/** Takes one project through its priority groups. `rank` is its place in the report. */
async function runProject(
  plan: ProjectPlan,
  rank: number,
  gate: FixerGate,
  scheduling: Scheduling,
): Promise<ProjectOutcome> {
  const { project } = plan;
  const { jobs, turns, failFast, forgives, signal, emit } = scheduling;
  const stops = (hook: Hook): boolean => stopsOnFailure(hook, project, failFast);
  const groups: GroupResult[] = [];
  const runStep = (step: PlannedHook[][]): Promise<GroupResult[]> => {
    signal.throwIfAborted();
    return runTogether(project, rank, step, scheduling);
  };
  for (const step of stepsOf(plan.groups, jobs, stops)) {
    const finished = await gate.run(project, step.flat(), () => turns?.run(step, runStep) ?? runStep(step));
    signal.throwIfAborted();
    for (const group of finished) {
      groups.push(group);
      emit({ type: 'group-finished', project, group });
      const breach = readOnlyBreach(group);
      if (breach) emit({ type: 'alert', warning: breach });
      if (!hasFailed(group) || forgives?.(project, group)) continue;
      if (hasStoppingError(group) || blamedIn(group).some((hook) => failsFast(hook, project, failFast)))
        return { groups, stoppedEarly: true };
      // A failed plugin ends the plugins after it, but no other project.
      if (project.config.autohooksMode && failFast !== false) return { groups, stoppedEarly: false };
    }
  }
  return { groups, stoppedEarly: false };
}

/** In-process hooks go first, so that a fix never races with a process of the same priority. */
async function runTogether(
  project: Project,
  rank: number,
  groups: PlannedHook[][],
  { jobs, inProcess, external, strict, standing, includes = () => true }: Scheduling,
): Promise<GroupResult[]> {
  const hooks = groups
    .flat()
    .filter(({ hook, skipReason }) => !skipReason && includes(hook) && !standing?.has(hook))
    .map((planned) => ({ planned, job: jobs.get(planned.hook) }));
  const builtins = hooks.flatMap(({ planned, job }) => (job?.kind === 'in-process' ? { planned, job } : []));
  const programs = hooks.flatMap(({ planned, job }) => (job?.kind === 'process' ? { planned, job } : []));
  const own = await inProcess.run(project, builtins);
  const { results = [], changed = [] } = (await external?.run(project, rank, programs)) ?? {};
  const judged = groups.map((group) => judgeGroup(group, [...own, ...results], changed, standing));
  return strict ? judged : judged.map(withWarnings);
}

export function stopsOnFailure(hook: Hook, project: Project, failFast: boolean | undefined): boolean {
  return hook.stopOnError || failsFast(hook, project, failFast);
}

export function hasStoppingError({ results }: GroupResult): boolean {
  return results.some(({ hook, exitCode, isWarning }) => hook.stopOnError && exitCode !== 0 && !isWarning);
}

function failsFast(hook: Hook, project: Project, failFast: boolean | undefined): boolean {
  return hook.failFast || (failFast ?? project.config.fail_fast ?? false);
}

function blamedIn({ results, sharedChanges }: GroupResult): Hook[] {
  return results
    .filter(({ status, isWarning }) =>
      status === 'passed' || isWarning ? sharedChanges.length > 0 : status === 'failed',
    )
    .map(({ hook }) => hook);
}
