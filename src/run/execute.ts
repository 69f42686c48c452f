import type { RemoteCache } from '../cache/remote/remote-cache.ts';
import type { Hook } from '../config/hook.ts';
import type { Stage } from '../config/names.ts';
import type { Circumstances } from '../inputs/inputs.ts';
import type { Plan } from '../plan/plan.ts';
import { reviewConfigs } from '../plan/review.ts';
import type { ResultFiles } from '../store/results.ts';
import { addIfNew } from '../support/collections.ts';
import type { Scratch } from '../support/scratch.ts';
import type { FileSource } from '../view/source.ts';
import type { View } from '../view/view.ts';
import type { HookResolver } from '../workspace/hooks.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Emit, GroupResult } from './events.ts';
import type { SavesMeanwhile } from './external/saves-meanwhile.ts';
import type { GitEvent } from './git-hook/git-event.ts';
import { variablesIn } from './git-hook/variables.ts';
import type { GitTrace } from './git-trace.ts';
import { InProcessHooks } from './in-process/in-process-hooks.ts';
import { readLimits } from './limits.ts';
import { checksOf, type Job } from './prepare.ts';
import { type Leeway, type Scheduling, schedule } from './schedule/schedule.ts';

export interface ExecuteOptions {
  source: FileSource;
  failFast?: boolean | undefined;
  /** Warnings are errors, and `severity: warning` excuses nothing. */
  strict?: boolean | undefined;
  /** In seconds, for hooks that set none. */
  timeout?: number | undefined;
  /** The width of the terminal that hooks should believe they write to. Undefined for plain output. */
  colorColumns?: number | undefined;
  /** Emit the hooks' output as it comes. */
  live?: boolean | undefined;
  event?: GitEvent | undefined;
  /** Variables for every hook, beyond the process's own. */
  variables?: Record<string, string>;
  /** Tells of the user's saves, which then are nobody's fault. */
  saves?: SavesMeanwhile | undefined;
  /** The cache that machines share, if it is on. */
  remote?: RemoteCache | undefined;
  /** The files of the run's own reports. */
  outputs?: string[];
  signal: AbortSignal;
}

/** What the earlier steps have made. */
export interface Prepared {
  view: View;
  /** All of the workspace's, planned or not. */
  projects: Project[];
  resolver: HookResolver;
  stage: Stage | undefined;
  plan: Plan;
  jobs: Map<Hook, Job>;
  /** Undefined when caching is off. */
  results: ResultFiles | undefined;
  scratch: Scratch;
  sift?: Scheduling['sift'];
}

/** Runs every hook of the plan once. When it settles, no hook and no worker is still at work. */
export type Execute = (emit: Emit, leeway?: Leeway) => Promise<GroupResult[]>;

/** A plan that is ready to be executed. */
export interface Work extends Pick<Prepared, 'view' | 'plan' | 'jobs'> {
  trace: GitTrace;
  execute: Execute;
}

export function executor(prepared: Prepared, options: ExecuteOptions): Execute {
  const { view, projects, resolver, plan, jobs, results, scratch, sift } = prepared;
  const { source, signal, failFast, strict, timeout, colorColumns, live, event, saves, remote } = options;
  const reviewFor = (project: Project) =>
    reviewConfigs({ repo: view.repo, projects, hooksOf: (other) => resolver.allOf(other) }, project);

  const told = new Set<string>();

  return async (report, leeway = {}) => {
    // A second try does not repeat the warnings of the first.
    const emit: Emit = (event) => {
      if (event.type !== 'warning' || addIfNew(told, event.warning.message)) report(event);
    };
    const limits = readLimits((warning) => emit({ type: 'warning', warning }));
    const circumstances = await circumstancesOf(prepared, options);
    const common = { view, env: circumstances.env, timeout, signal, emit };
    const inProcess = await InProcessHooks.open({
      ...common,
      source,
      threads: limits.batches,
      reviewFor,
      cache: results && { files: results, family: projects.at(-1)?.config.repos, coversIndex: source.kind === 'all' },
    });
    const external = [...jobs.values()].some(({ kind }) => kind === 'process')
      ? new (await import('./external/external-hooks.ts')).ExternalHooks({
          ...common,
          limits,
          scratch,
          colorColumns,
          live,
          event,
          isCommit: source.kind === 'staged',
          results,
          remote,
          circumstances,
          saves,
        })
      : undefined;
    const turns = [...jobs.keys()].some(({ interactive }) => interactive)
      ? new (await import('./external/interactive.ts')).TerminalTurns(leeway.forgives !== undefined)
      : undefined;
    try {
      if (remote) await external?.askRemote(checksOf(plan, jobs));
      // What a check prints before its turn may be void, and an interactive hook runs alone.
      const spareSlots = live || turns ? 0 : limits.hooks - 1;
      return await schedule(plan, {
        jobs,
        inProcess,
        external,
        turns,
        spareSlots,
        failFast,
        strict,
        sift,
        ...leeway,
        signal,
        emit,
      });
    } finally {
      await Promise.all([inProcess.close(), external?.close()]);
    }
  };
}

export async function circumstancesOf(
  { view, projects, plan, stage }: Pick<Prepared, 'view' | 'projects' | 'plan' | 'stage'>,
  { source, variables, outputs }: ExecuteOptions,
): Promise<Circumstances> {
  const stageVariables = await variablesIn(view, source, variables);
  const env = { ...view.repo.env, PRE_COMMIT: '1', PREK_HOOK_STAGE: stage, ...stageVariables };
  // The base of `--changed` would keep each branch's passes from the others.
  const told = source.kind === 'changed' ? (variables ?? {}) : stageVariables;
  return { projects, graph: plan.graph, env, stageVariables: told, outputs };
}
