import { posix } from 'node:path';
import { Durations } from '../../cache/durations.ts';
import type { CacheScope, Lookup } from '../../cache/hook-cache.ts';
import type { Hook } from '../../config/hook.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { filesUnder, filesVisibleTo } from '../../plan/project-files.ts';
import { Launcher } from '../../process/launcher.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { View } from '../../view/view.ts';
import type { Graph } from '../../workspace/graph/graph.ts';
import type { Project } from '../../workspace/workspace.ts';
import { announcing, type Emit, type HookResult } from '../events.ts';
import type { GitEvent } from '../git-hook/git-event.ts';
import type { Limits } from '../limits.ts';
import { idleResult } from '../steps.ts';
import { type ProcessScope, runProcesses } from './hook-process.ts';

export interface ExternalHook {
  planned: PlannedHook;
  job: ProcessAction;
}

export interface ExternalOutcome {
  results: HookResult[];
  /** What the hooks changed between them, relative to the project. */
  changed: string[];
}

interface Context {
  view: View;
  env: NodeJS.ProcessEnv;
  limits: Limits;
  timeout: number | undefined;
  colorColumns: number | undefined;
  live: boolean | undefined;
  event: GitEvent | undefined;
  /** The run's files are the staged ones. */
  isCommit: boolean;
  scratch: Scratch;
  /** Undefined when caching is off. */
  cache: (Pick<CacheScope, 'files' | 'stageVariables'> & { projects: Project[]; graph: Graph | undefined }) | undefined;
  signal: AbortSignal;
  emit: Emit;
}

/** Runs the hooks that are other programs, within the run's limit on how many at once. */
export class ExternalHooks {
  private readonly launcher: Launcher;
  private readonly slots: Semaphore;
  /** With one slot, groups take turns too, so that it is sure whose each change is. */
  private readonly groupSlots: Semaphore;
  /** Plugins write to the index. */
  private readonly pluginSlot = new Semaphore(1);

  private readonly durations: Durations | undefined;

  constructor(private readonly context: Context) {
    const { cache, view } = context;
    this.durations = cache && new Durations(cache.files, view.inWorkTree(view.repo.root));
    this.launcher = new Launcher(context);
    const { hooks } = context.limits;
    this.slots = new Semaphore(hooks);
    this.groupSlots = new Semaphore(hooks === 1 ? 1 : Number.POSITIVE_INFINITY);
  }

  /** The hooks of one priority group. `place` is the project's in the report. */
  async run(project: Project, place: number, hooks: ExternalHook[]): Promise<ExternalOutcome> {
    const cached: HookResult[] = [];
    const due: (ExternalHook & { lookup: Lookup | undefined })[] = [];
    for (const { planned, job } of hooks) {
      const lookup = await this.lookUp(project, planned, job);
      if (lookup && !lookup.remaining) cached.push({ ...idleResult(planned), status: 'cached' });
      else due.push({ planned: { ...planned, files: lookup?.remaining ?? planned.files }, job, lookup });
    }
    if (due.length === 0) return { results: cached, changed: [] };

    const isReadOnly = due.every(({ planned }) => planned.hook.readOnly);
    const runAll = (onStart: () => void) => this.runAll(project, place, due, onStart);
    const { result, changed } = await this.groupSlots.run(
      () => this.context.view.changes.duringHooks({ prefix: project.prefix, isReadOnly }, runAll),
      Math.min(...due.map(({ planned }) => this.rankOf(project, planned.hook, place))),
    );
    for (const { hook, durationMs } of result) this.durations?.record(project.prefix, hook, durationMs);
    for (const [i, { lookup }] of due.entries())
      if (changed.length === 0 && result[i]?.status === 'passed') await lookup?.recordPass();
    return {
      results: [...cached, ...result],
      changed: changed.map((path) => posix.relative(`/${project.prefix}`, `/${path}`)),
    };
  }

  /** After an interruption, resolves only when no hook process is left. */
  close(): Promise<void> {
    this.durations?.save();
    return this.launcher.close();
  }

  /** A long hook that starts last keeps the run waiting while cores are idle, so the longest go first. */
  private rankOf({ prefix }: Project, hook: Hook, place: number): number {
    const ms = this.durations?.of(prefix, hook);
    return ms === undefined ? place : -ms;
  }

  private async lookUp(project: Project, planned: PlannedHook, job: ProcessAction): Promise<Lookup | undefined> {
    const { view, cache } = this.context;
    if (!cache || !planned.hook.cache || planned.hook.interactive) return undefined;
    // A hook that `each` brings is not bound by the config of the folder in which it runs.
    const visible = planned.hook.each.length > 0 ? filesUnder : filesVisibleTo;
    const trackedFiles: CacheScope['trackedFiles'] = async (hook) =>
      hook
        ? (await visible(view.repo, cache.projects, project)).matching(hook)
        : (await filesUnder(view.repo, cache.projects, project)).names;
    const projectInputs = async () =>
      (await import('../../cache/project-inputs.ts')).projectInputs(view.repo, project, planned, cache.graph);
    const { lookUp } = await import('../../cache/hook-cache.ts');
    return lookUp(planned, job, { ...cache, project, env: view.repo.env, trackedFiles, projectInputs });
  }

  /** Interactive hooks go last, one at a time. The results are in the order of `hooks`. */
  private runAll(project: Project, place: number, hooks: ExternalHook[], onStart: () => void): Promise<HookResult[]> {
    const start = (hook: ExternalHook) =>
      this.runOne(project, this.rankOf(project, hook.planned.hook, place), hook, onStart);
    const together = hooks.map((hook) => (hook.planned.hook.interactive ? undefined : start(hook)));
    let before: Promise<unknown> = Promise.allSettled(together);
    const startAlone = (hook: ExternalHook): Promise<HookResult> => {
      const running = before.then(() => start(hook));
      before = running;
      return running;
    };
    return settleAll(hooks.map((hook, i) => together[i] ?? startAlone(hook)));
  }

  private async runOne(
    project: Project,
    rank: number,
    { planned, job }: ExternalHook,
    onStart: () => void,
  ): Promise<HookResult> {
    const { env, limits, timeout, scratch, isCommit, live, event, signal, emit } = this.context;
    const { hook } = planned;
    const scope: ProcessScope = {
      env,
      timeout,
      launcher: this.launcher,
      directory: project.directory,
      maxBatches: limits.batches,
    };
    if (live && !hook.logFile && !hook.interactive)
      scope.onOutput = (stream, bytes, isLast) => emit({ type: 'hook-output', project, hook, stream, bytes, isLast });
    const inTurn = (task: () => Promise<HookResult>): Promise<HookResult> =>
      this.slots.run(() => {
        signal.throwIfAborted();
        onStart();
        return announcing(emit, project, [hook], task);
      }, rank);
    if (hook.interactive)
      return inTurn(async () => (await import('./interactive.ts')).runAtTerminal(planned, job, scope));
    if (hook.stdin && event)
      return inTurn(async () => (await import('./stdin-hooks.ts')).runOnEvent(planned, job, scope, { event, scratch }));
    if (hook.source.kind !== 'plugin') return inTurn(() => runProcesses(planned, job, scope));

    const { runPlugin } = await import('./plugin.ts');
    const onProgress = (done: number, total: number): void =>
      emit({ type: 'hook-progress', project, hook, done, total });
    return this.pluginSlot.run(
      () => inTurn(() => runPlugin(planned, job, { ...scope, project, scratch, isCommit, onProgress })),
      rank,
    );
  }
}
