import type { ConfigReview } from '../builtins/builtin.ts';
import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import type { PlannedHook, ProjectPlan } from '../plan/plan.ts';
import { type Semaphore, settleAll } from '../support/async.ts';
import type { Project } from '../workspace/workspace.ts';
import type { ChangeTracker } from './changes.ts';
import { type Emit, type GroupResult, type HookResult, hasFailed } from './events.ts';
import { type ChainLink, runChain } from './in-process/chain.ts';
import type { Dispatcher } from './in-process/dispatcher.ts';
import { divertToLogFile } from './log-file.ts';
import type { Job } from './prepare.ts';
import { runProcesses } from './process/hook-process.ts';
import type { Launcher } from './process/launcher.ts';

/** What all projects of a run share. */
export interface Machinery {
  repo: Repository;
  jobs: Map<Hook, Job>;
  env: NodeJS.ProcessEnv;
  hookSlots: Semaphore;
  maxBatches: number;
  launcher: Launcher;
  dispatcher: Dispatcher;
  tracker: ChangeTracker;
  reviewFor(project: Project): ConfigReview;
  /** `--fail-fast` or `--no-fail-fast`, which override the configs' top-level key. */
  failFast: boolean | undefined;
  verbose: boolean;
  signal: AbortSignal;
  emit: Emit;
}

export function stopsOnFailure(hook: Hook, project: Project, failFast: boolean | undefined): boolean {
  return hook.failFast || (failFast ?? project.config.fail_fast ?? false);
}

/** Takes one project through its priority groups. */
export class ProjectRun {
  readonly finished: GroupResult[] = [];
  /** A failure under `fail_fast` ended it. */
  stoppedEarly = false;
  private readonly project: Project;
  private baselineIsCurrent = false;

  constructor(
    private readonly plan: ProjectPlan,
    /** The project's place in the report; earlier ones get free slots first. */
    private readonly rank: number,
    private readonly machinery: Machinery,
  ) {
    this.project = plan.project;
  }

  async run(): Promise<void> {
    const { signal, verbose, emit } = this.machinery;
    for (const stretch of this.stretches()) {
      signal.throwIfAborted();
      const groups = await this.runStretch(stretch);
      signal.throwIfAborted();
      for (const raw of groups) {
        const group = {
          ...raw,
          results: raw.results.map((result) => divertToLogFile(result, this.project, verbose, emit)),
        };
        this.finished.push(group);
        emit({ type: 'group-finished', project: this.project, group });
        this.stoppedEarly = this.endsProject(group);
        if (this.stoppedEarly) return;
      }
    }
  }

  private endsProject(group: GroupResult): boolean {
    const blamed = group.results.filter(
      ({ status }) => status === 'failed' || (status === 'passed' && group.sharedChanges.length > 0),
    );
    return hasFailed(group) && blamed.some(({ hook }) => stopsOnFailure(hook, this.project, this.machinery.failFast));
  }

  /**
   * Neighbouring groups of in-process hooks form one stretch, and share one pass over the files. Checks that
   * `fail_fast` would have prevented are harmless, and their results are dropped; a fixer has to wait its turn.
   */
  private stretches(): PlannedHook[][][] {
    const stretches: PlannedHook[][][] = [];
    let open: PlannedHook[][] | undefined;
    for (const group of this.plan.groups) {
      const mayStop = open?.flat().some(({ hook }) => stopsOnFailure(hook, this.project, this.machinery.failFast));
      const fixes = this.links(group).some(({ job }) => builtinById(job.builtin).fixes);
      if (this.hasProcesses(group)) {
        stretches.push([group]);
        open = undefined;
      } else if (open && !(mayStop && fixes)) open.push(group);
      else {
        open = [group];
        stretches.push(open);
      }
    }
    return stretches;
  }

  private async runStretch(groups: PlannedHook[][]): Promise<GroupResult[]> {
    const { repo, tracker, dispatcher, env, jobs, launcher, maxBatches } = this.machinery;
    const { directory, prefix } = this.project;
    const hooks = groups.flat();
    const links = this.links(hooks);
    const hasProcesses = this.hasProcesses(hooks);
    if (hasProcesses && !this.baselineIsCurrent) await tracker.mark(this.project);

    const tasks = hooks.flatMap((planned) => {
      const job = jobs.get(planned.hook);
      if (job?.kind !== 'process') return [];
      return this.inSlot([planned], async () => [
        await runProcesses(planned, job, { directory, env, launcher, maxBatches }),
      ]);
    });
    if (links.length > 0) {
      const chained = links.map(({ planned }) => planned);
      const scope = { repo, directory, prefix, env, review: this.machinery.reviewFor(this.project) };
      tasks.push(this.inSlot(chained, () => runChain(links, scope, dispatcher)));
    }
    const results = (await settleAll(tasks)).flat();

    const wroteFiles = results.some(({ modifiedFiles }) => modifiedFiles.length > 0);
    if (hasProcesses) repo.forget();
    this.baselineIsCurrent = hasProcesses || (this.baselineIsCurrent && !wroteFiles);
    const detected = hasProcesses ? await tracker.changes(this.project) : [];
    return groups.map((group) => judgeGroup(group, results, detected));
  }

  private inSlot(hooks: PlannedHook[], task: () => Promise<HookResult[]>): Promise<HookResult[]> {
    const { hookSlots, signal, emit } = this.machinery;
    const announce = (type: 'hook-started' | 'hook-ended'): void => {
      for (const { hook } of hooks) emit({ type, project: this.project, hook });
    };
    return hookSlots.run(() => {
      signal.throwIfAborted();
      announce('hook-started');
      return task().finally(() => announce('hook-ended'));
    }, this.rank);
  }

  private links(hooks: PlannedHook[]): ChainLink[] {
    return hooks.flatMap((planned) => {
      const job = this.machinery.jobs.get(planned.hook);
      return job?.kind === 'in-process' ? [{ planned, job }] : [];
    });
  }

  private hasProcesses(hooks: PlannedHook[]): boolean {
    return hooks.some(({ hook }) => this.machinery.jobs.get(hook)?.kind === 'process');
  }
}

export function idleResult({ hook, skipReason }: PlannedHook): HookResult {
  return { hook, status: skipReason ?? 'dry-run', exitCode: 0, output: '', durationMs: 0, modifiedFiles: [] };
}

/** A hook that ran alone answers for every change; among several, nobody can tell who made it. */
function judgeGroup(group: PlannedHook[], finished: HookResult[], detected: string[]): GroupResult {
  const results = group.map((planned) => finished.find(({ hook }) => hook === planned.hook) ?? idleResult(planned));
  const changes = [...new Set([...detected, ...results.flatMap(({ modifiedFiles }) => modifiedFiles)])];
  if (changes.length === 0) return { results, sharedChanges: [] };
  const ran = results.filter((result) => finished.includes(result));
  if (ran.length > 1) return { results, sharedChanges: changes };
  const blame = (result: HookResult): HookResult => ({ ...result, status: 'failed', modifiedFiles: changes });
  return { results: results.map((result) => (result === ran[0] ? blame(result) : result)), sharedChanges: [] };
}
