import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import type { Plan } from '../plan/plan.ts';
import { reviewConfigs } from '../plan/review.ts';
import { Semaphore } from '../support/async.ts';
import type { Scratch } from '../support/scratch.ts';
import type { HookResolver } from '../workspace/hooks.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { ChangeTracker } from './changes.ts';
import type { Emit, GroupResult } from './events.ts';
import { Dispatcher } from './in-process/dispatcher.ts';
import { RecentPasses } from './in-process/recent-passes.ts';
import { readLimits } from './limits.ts';
import { type Job, prepareJobs } from './prepare.ts';
import { Launcher } from './process/launcher.ts';
import { executePlan } from './schedule.ts';

export interface ExecuteOptions {
  failFast?: boolean | undefined;
  /** Overrides the configs' `stage_fixes`. */
  stageFixes?: boolean | undefined;
  verbose?: boolean;
  /** The width of the terminal that hooks should believe they write to. Undefined for plain output. */
  colorColumns?: number | undefined;
  /** Variables for every hook, beyond the process's own. */
  variables?: Record<string, string>;
  signal: AbortSignal;
}

export interface Session {
  repo: Repository;
  workspace: Workspace;
  startedAt: number;
  scratch: Scratch;
  resolver: HookResolver;
  /** The files whose fixes may be staged. */
  stageable: Set<string>;
  emit: Emit;
}

/** Prepares and runs a plan. When it settles, no hook and no worker is still at work. */
export async function execute(
  plan: Plan,
  { repo, workspace, startedAt, scratch, resolver, stageable, emit }: Session,
  options: ExecuteOptions,
): Promise<GroupResult[]> {
  const { signal, failFast, verbose = false, colorColumns } = options;
  const limits = readLimits((warning) => emit({ type: 'warning', warning }));
  const launcher = new Launcher({ scratch, signal, colorColumns });
  let dispatcher: Dispatcher | undefined;
  try {
    const jobs = await prepareJobs(plan, resolver.store, scratch);
    dispatcher = new Dispatcher(limits.batches, countInspectedFiles(plan, jobs), signal);
    return await executePlan(plan, {
      repo,
      jobs,
      env: { ...repo.env, PRE_COMMIT: '1', ...options.variables },
      hookSlots: new Semaphore(limits.hooks),
      maxBatches: limits.batches,
      launcher,
      dispatcher,
      recentPasses: new RecentPasses(),
      tracker: new ChangeTracker(repo, workspace.projects, startedAt),
      reviewFor: (project) =>
        reviewConfigs({ repo, projects: workspace.projects, hooksOf: (other) => resolver.allOf(other) }, project),
      failFast,
      mayStage: (hook, path) => (options.stageFixes ?? hook.stageFixes) && stageable.has(path),
      verbose,
      signal,
      emit,
    });
  } finally {
    await Promise.all([launcher.close(), dispatcher?.close()]);
  }
}

/** Roughly: a project's hooks share their reads, so the widest of them counts. */
function countInspectedFiles(plan: Plan, jobs: Map<Hook, Job>): number {
  const widths = plan.projects.map(({ groups }) =>
    groups.flat().map(({ hook, files }) => {
      const job = jobs.get(hook);
      return job?.kind === 'in-process' && builtinById(job.builtin).inspector ? files.length : 0;
    }),
  );
  return widths.reduce((sum, counts) => sum + Math.max(0, ...counts), 0);
}
