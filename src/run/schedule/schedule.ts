import type { Hook } from '../../config/hook.ts';
import type { Plan, PlannedHook } from '../../plan/plan.ts';
import { pending, settleAll } from '../../support/async.ts';
import { remember } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';
import { depthOf } from '../../workspace/discover.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { Emit, GroupResult, HookResult } from '../events.ts';
import type { ExternalHooks } from '../external/external-hooks.ts';
import type { TerminalTurns } from '../external/interactive.ts';
import type { InProcessHooks } from '../in-process/in-process-hooks.ts';
import type { Job } from '../prepare.ts';
import { freedomOfCheckers } from './checkers.ts';
import { FixerGate } from './fixer-gate.ts';
import { HeadStarts } from './head-starts.ts';
import { type ProjectOutcome, runProject } from './project.ts';
import { stopsOnFailure } from './stopping.ts';

export interface Leeway {
  /** Whether a group's failure is no reason to stop, even under `fail_fast`. */
  forgives?: (project: Project, group: GroupResult) => boolean;
  /** Results of an earlier try that still hold. Their hooks do not run again. */
  standing?: Map<Hook, HookResult>;
  /** Whether a hook's fixes go into the commit. */
  stages?: (planned: PlannedHook) => boolean;
  /** Called as soon as a group has changed files. Its result may be reported later. */
  onChanges?: () => void;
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
  /** How many checkers may run before their turn. */
  spareSlots: number;
  /** No hook's failure is only a warning. */
  strict: boolean | undefined;
  /** Judges a result anew under `only_new`. Undefined if no hook has that. */
  sift: ((project: Project, planned: PlannedHook, job: Job, result: HookResult) => Promise<HookResult>) | undefined;
  signal: AbortSignal;
  emit: Emit;
}

/**
 * Starts each project when those below it have finished. A failure under `fail_fast` cancels every shallower project,
 * so a project also waits for the deeper ones that could cancel it: the outcome never depends on timing.
 */
export async function schedule(plan: Plan, scheduling: Scheduling): Promise<GroupResult[]> {
  const startedBelow = new Map<string, Promise<ProjectOutcome>[]>();
  const cancellers: { depth: number; done: Promise<ProjectOutcome> }[] = [];
  // The plan is deepest first, so the first project of a depth finds all that can cancel the others too.
  const cancellations = new Map<number, Promise<boolean>>();
  const cancellationAt = (depth: number): Promise<boolean> =>
    remember(cancellations, depth, () =>
      anyStopsEarly(cancellers.flatMap((other) => (other.depth > depth ? other.done : []))),
    );
  const { failFast, stages = () => false, spareSlots, emit } = scheduling;
  const stops = (hook: Hook, project: Project): boolean => stopsOnFailure(hook, project, failFast);
  const gate = new FixerGate(plan);
  const freedoms = freedomOfCheckers(plan, { stops, stages });
  const checking: Promise<unknown>[] = [];
  const surroundings = { ...scheduling, gate, freedoms, checking, headStarts: new HeadStarts(spareSlots) };
  const ends = new Map(plan.projects.map(({ project }) => [project.prefix, pending<void>()]));

  const reports = plan.projects.map(async (projectPlan, rank) => {
    const { project, groups } = projectPlan;
    const depth = depthOf(project.path);
    const lastTurn = Promise.all(
      [project.prefix, ...foldersAbove(project.prefix)].map((one) => ends.get(one)?.promise),
    );
    const done = settleAll([cancellationAt(depth), anyStopsEarly(startedBelow.get(project.prefix) ?? [])])
      .then((stopped) =>
        stopped.includes(true)
          ? { groups: Promise.resolve([]), stoppedEarly: false }
          : runProject(projectPlan, rank, lastTurn, surroundings),
      )
      .finally(() => {
        gate.leave(project);
        ends.get(project.prefix)?.resolve();
      });
    for (const prefix of foldersAbove(project.prefix)) remember(startedBelow, prefix, () => []).push(done);
    if (groups.flat().some(({ hook, skipReason }) => !skipReason && stops(hook, project)))
      cancellers.push({ depth, done });
    const results = await (await done).groups;
    emit({ type: 'project-finished', project });
    return results;
  });
  return (await settleAll(reports).finally(() => Promise.allSettled(checking))).flat();
}

async function anyStopsEarly(projects: Promise<ProjectOutcome>[]): Promise<boolean> {
  return (await settleAll(projects)).some(({ stoppedEarly }) => stoppedEarly);
}
