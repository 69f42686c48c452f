import type { ConfigReview } from '../builtins/builtin.ts';
import type { Hook } from '../config/hook.ts';
import { stageFiles } from '../git/index-file.ts';
import type { Repository } from '../git/repository.ts';
import type { PlannedHook, ProjectPlan } from '../plan/plan.ts';
import { type Semaphore, settleAll } from '../support/async.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Project } from '../workspace/workspace.ts';
import type { CacheScope, Lookup } from './cache/hook-cache.ts';
import type { ChangeTracker } from './changes.ts';
import { type Emit, type GroupResult, type HookResult, hasFailed } from './events.ts';
import { type ChainLink, runChain } from './in-process/chain.ts';
import type { ChainTools } from './in-process/inspection.ts';
import { divertToLogFile } from './log-file.ts';
import type { Job } from './prepare.ts';
import { runProcesses } from './process/hook-process.ts';
import type { Launcher } from './process/launcher.ts';
import { idleResult, judgeGroup, stretchesOf } from './stretches.ts';

/** What all projects of a run share. */
export interface Machinery extends ChainTools {
  repo: Repository;
  jobs: Map<Hook, Job>;
  env: NodeJS.ProcessEnv;
  hookSlots: Semaphore;
  /** Held by whatever writes to the index: an autohooks plugin, or the staging of fixes. */
  indexSlot: Semaphore;
  /** The run's files are the staged ones. */
  isCommit: boolean;
  scratch: Scratch;
  maxBatches: number;
  launcher: Launcher;
  tracker: ChangeTracker;
  reviewFor(project: Project): ConfigReview;
  /** `--fail-fast` or `--no-fail-fast`, which override the configs' top-level key. */
  failFast: boolean | undefined;
  /** Undefined when caching is off. */
  cacheFor(project: Project): CacheScope | undefined;
  mayStage(hook: Hook, path: string): boolean;
  verbose: boolean;
  signal: AbortSignal;
  emit: Emit;
}

interface Attempt {
  results: HookResult[];
  /** What the external hooks among them changed. */
  detected: string[];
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
    const { signal, verbose, emit, jobs, failFast } = this.machinery;
    const stops = (hook: Hook): boolean => stopsOnFailure(hook, this.project, failFast);
    for (const stretch of stretchesOf(this.plan.groups, jobs, stops)) {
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
        // A failed plugin ends the plugins after it, but no other project.
        if (this.stoppedEarly || (this.project.config.autohooksMode && hasFailed(group) && failFast !== false)) return;
      }
    }
  }

  private endsProject(group: GroupResult): boolean {
    const blamed = group.results.filter(
      ({ status }) => status === 'failed' || (status === 'passed' && group.sharedChanges.length > 0),
    );
    return hasFailed(group) && blamed.some(({ hook }) => stopsOnFailure(hook, this.project, this.machinery.failFast));
  }

  private async runStretch(groups: PlannedHook[][]): Promise<GroupResult[]> {
    const hooks = groups.flat();
    const { results, detected } = await this.stageFixesAndRetry(hooks, await this.runTogether(hooks));
    return groups.map((group) => judgeGroup(group, results, detected));
  }

  /** In-process hooks go first, so that a fix never races with a process of the same priority. */
  private async runTogether(hooks: PlannedHook[]): Promise<Attempt> {
    const inProcess = await this.runInProcess(this.links(hooks));
    if (inProcess.some(({ modifiedFiles }) => modifiedFiles.length > 0)) {
      this.baselineIsCurrent = false;
      this.machinery.tracker.noteFixes();
    }
    if (!this.hasProcesses(hooks)) return { results: inProcess, detected: [] };

    const { repo, tracker, verdicts } = this.machinery;
    const lookups = await this.lookUpCached(hooks);
    const cached = hooks.filter(({ hook }) => lookups.has(hook) && !lookups.get(hook)?.remaining);
    const settled = [
      ...inProcess,
      ...cached.map((planned): HookResult => ({ ...idleResult(planned), status: 'cached' })),
    ];
    const due = hooks.filter((planned) => !cached.includes(planned));
    if (!this.hasProcesses(due)) return { results: settled, detected: [] };

    if (!this.baselineIsCurrent) await tracker.mark(this.project);
    const running = due.map((planned) =>
      this.runExternal({ ...planned, files: lookups.get(planned.hook)?.remaining ?? planned.files }),
    );
    const external = (await settleAll(running)).flat();
    repo.forget();
    verdicts.distrustDisk();
    const detected = await tracker.changes(this.project);
    this.baselineIsCurrent = true;
    for (const { hook, status } of detected.length === 0 ? external : [])
      if (status === 'passed') await lookups.get(hook)?.recordPass();
    return { results: [...settled, ...external], detected };
  }

  private async lookUpCached(hooks: PlannedHook[]): Promise<Map<Hook, Lookup>> {
    const lookups = new Map<Hook, Lookup>();
    for (const planned of hooks.filter(({ hook }) => hook.cache)) {
      const [job, scope] = [this.machinery.jobs.get(planned.hook), this.machinery.cacheFor(this.project)];
      if (job?.kind === 'process' && scope)
        lookups.set(planned.hook, await (await import('./cache/hook-cache.ts')).lookUp(planned, job, scope));
    }
    return lookups;
  }

  /** A hook whose fixes could all be staged runs once more, and that second verdict is the one that counts. */
  private async stageFixesAndRetry(hooks: PlannedHook[], first: Attempt): Promise<Attempt> {
    const { repo, jobs, mayStage, signal, indexSlot } = this.machinery;
    const { prefix } = this.project;
    const fixesOf = ({ hook, modifiedFiles }: HookResult): string[] =>
      jobs.get(hook)?.kind === 'process' ? first.detected : modifiedFiles;
    const fixers = first.results.filter((result) => result.status !== 'cached' && fixesOf(result).length > 0);
    const barred = new Set(
      fixers.flatMap((result) => fixesOf(result).filter((file) => !mayStage(result.hook, prefix + file))),
    );
    const staged = [...new Set(fixers.flatMap(fixesOf))].filter((file) => !barred.has(file));
    if (staged.length === 0) return first;

    signal.throwIfAborted();
    const paths = staged.map((file) => prefix + file);
    await indexSlot.run(() => stageFiles(repo, paths));
    const retried = fixers.filter((result) => !fixesOf(result).some((file) => barred.has(file)));
    const second = await this.runTogether(hooks.filter(({ hook }) => retried.some((result) => result.hook === hook)));
    const results = first.results.map((result) => {
      const stagedFiles = fixesOf(result).filter((file) => !barred.has(file));
      const latest = second.results.find(({ hook }) => hook === result.hook) ?? result;
      return stagedFiles.length > 0 ? { ...latest, stagedFiles } : latest;
    });
    return { results, detected: [...first.detected.filter((file) => barred.has(file)), ...second.detected] };
  }

  /** These take no hook slot: the dispatcher's threads are their limit. */
  private async runInProcess(links: ChainLink[]): Promise<HookResult[]> {
    if (links.length === 0) return [];
    const { repo, env, reviewFor } = this.machinery;
    const { directory, prefix } = this.project;
    const scope = { repo, directory, prefix, env, review: reviewFor(this.project) };
    return this.announced(
      links.map(({ planned }) => planned.hook),
      () => runChain(links, scope, this.machinery),
    );
  }

  private async runExternal(planned: PlannedHook): Promise<HookResult[]> {
    const { jobs, hookSlots, indexSlot, env, launcher, maxBatches, timeout, scratch, isCommit, emit } = this.machinery;
    const { project, rank } = this;
    const { hook } = planned;
    const job = jobs.get(hook);
    if (job?.kind !== 'process') return [];
    const scope = { directory: project.directory, env, launcher, maxBatches, timeout };
    const inTurn = (task: () => Promise<HookResult>) => hookSlots.run(() => this.announced([hook], task), rank);
    if (hook.source.kind !== 'plugin') return [await inTurn(() => runProcesses(planned, job, scope))];

    const { runPlugin } = await import('./plugins/plugin.ts');
    const onProgress = (done: number, total: number): void =>
      emit({ type: 'hook-progress', project, hook, done, total });
    const run = () => runPlugin(planned, job, { ...scope, project, scratch, isCommit, onProgress });
    return [await indexSlot.run(() => inTurn(run), rank)];
  }

  private async announced<T>(hooks: Hook[], task: () => Promise<T>): Promise<T> {
    const { signal, emit } = this.machinery;
    signal.throwIfAborted();
    for (const hook of hooks) emit({ type: 'hook-started', project: this.project, hook });
    try {
      return await task();
    } finally {
      for (const hook of hooks) emit({ type: 'hook-ended', project: this.project, hook });
    }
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
