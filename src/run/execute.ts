import type { Repository } from '../git/repository.ts';
import type { Plan } from '../plan/plan.ts';
import { filesUnder, filesVisibleTo } from '../plan/project-files.ts';
import { reviewConfigs } from '../plan/review.ts';
import type { ResultFiles } from '../store/results.ts';
import { Semaphore } from '../support/async.ts';
import type { Scratch } from '../support/scratch.ts';
import type { HookResolver } from '../workspace/hooks.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { FileVerdicts } from './cache/file-verdicts.ts';
import { ChangeTracker } from './changes.ts';
import type { Emit, GroupResult } from './events.ts';
import { Dispatcher } from './in-process/dispatcher.ts';
import { readLimits } from './limits.ts';
import { prepareJobs } from './prepare.ts';
import { Launcher } from './process/launcher.ts';
import { executePlan } from './schedule.ts';

const FILES_WORTH_CACHING = 200;

export interface ExecuteOptions {
  failFast?: boolean | undefined;
  /** Overrides the configs' `stage_fixes`. */
  stageFixes?: boolean | undefined;
  /** In seconds, for hooks that set none. */
  timeout?: number | undefined;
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
  /** Undefined when caching is off. */
  results: ResultFiles | undefined;
  /** The run is about every tracked file. */
  coversIndex: boolean;
  /** The run is about the staged files. */
  isCommit: boolean;
  /** The files whose fixes may be staged. */
  stageable: Set<string>;
  emit: Emit;
}

/** Prepares and runs a plan. When it settles, no hook and no worker is still at work. */
export async function execute(
  plan: Plan,
  { repo, workspace, startedAt, scratch, resolver, results, coversIndex, isCommit, stageable, emit }: Session,
  options: ExecuteOptions,
): Promise<GroupResult[]> {
  const { signal, failFast, verbose = false, colorColumns } = options;
  const limits = readLimits((warning) => emit({ type: 'warning', warning }));
  const launcher = new Launcher({ scratch, signal, colorColumns });
  const dispatcher = new Dispatcher(limits.batches, signal);
  const hookSlots = new Semaphore(limits.hooks);
  const { projects } = workspace;
  const storage =
    results && isWorthCaching(plan, coversIndex)
      ? { files: results, family: projects.at(-1)?.config.repos, usesSignatures: coversIndex }
      : undefined;
  const verdicts = new FileVerdicts(repo, storage);
  try {
    const jobs = await prepareJobs(plan, resolver.store, scratch);
    launcher.expect([...jobs.values()].filter(({ kind }) => kind === 'process').length);
    return await executePlan(plan, {
      repo,
      jobs,
      env: { ...repo.env, PRE_COMMIT: '1', ...options.variables },
      hookSlots,
      indexSlot: new Semaphore(1),
      isCommit,
      scratch,
      maxBatches: limits.batches,
      launcher,
      dispatcher,
      verdicts,
      timeout: options.timeout,
      cacheFor: (project) =>
        results && {
          files: results,
          project,
          env: repo.env,
          stageVariables: options.variables ?? {},
          trackedFiles: async (hook) =>
            hook
              ? (await filesVisibleTo(repo, projects, project)).matching(hook)
              : (await filesUnder(repo, projects, project)).names,
        },
      tracker: new ChangeTracker(repo, projects, startedAt, coversIndex, hookSlots),
      reviewFor: (project) => reviewConfigs({ repo, projects, hooksOf: (other) => resolver.allOf(other) }, project),
      failFast,
      mayStage: (hook, path) => (options.stageFixes ?? hook.stageFixes) && stageable.has(path),
      verbose,
      signal,
      emit,
    });
  } finally {
    await Promise.all([launcher.close(), dispatcher.close()]);
    verdicts.save();
  }
}

/** Reading a few files is quicker than loading what is known about all of them. */
function isWorthCaching({ projects }: Plan, coversIndex: boolean): boolean {
  return (
    coversIndex || projects.some(({ groups }) => groups.flat().some(({ files }) => files.length >= FILES_WORTH_CACHING))
  );
}
