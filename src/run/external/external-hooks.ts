import { posix } from 'node:path';
import { Durations } from '../../cache/durations.ts';
import type { RemoteCache } from '../../cache/remote/remote-cache.ts';
import type { Hook } from '../../config/hook.ts';
import { runsKnownCommand } from '../../inputs/account.ts';
import type { Check } from '../../inputs/basis.ts';
import type { Circumstances } from '../../inputs/inputs.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { Launcher } from '../../process/launcher.ts';
import type { ResultFiles } from '../../store/results.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { View } from '../../view/view.ts';
import type { Project } from '../../workspace/workspace.ts';
import { announcing, type Emit, type HookResult } from '../events.ts';
import type { GitEvent } from '../git-hook/git-event.ts';
import type { Limits } from '../limits.ts';
import { idleResult } from '../steps.ts';
import type { ProcessScope } from './batch.ts';
import type { CachedHooks, Remainder } from './cached-hooks.ts';
import { runProcesses } from './hook-process.ts';
import type { SavesMeanwhile } from './saves-meanwhile.ts';

export interface ExternalHook {
  planned: PlannedHook;
  job: ProcessAction;
}

export interface ExternalOutcome {
  results: HookResult[];
  /** What the hooks changed between them, relative to the project. */
  changed: string[];
}

interface DueHook extends ExternalHook, Omit<Remainder, 'files'> {
  /** With `saves`: its inputs had changed when it ended. */
  isStale?: boolean;
  drop?: AbortSignal | undefined;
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
  results: ResultFiles | undefined;
  remote: RemoteCache | undefined;
  circumstances: Circumstances;
  saves: SavesMeanwhile | undefined;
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
  private cached: Promise<CachedHooks> | undefined;

  constructor(private readonly context: Context) {
    const { results, view } = context;
    this.durations = results && new Durations(results, view.inWorkTree(view.repo.root));
    this.launcher = new Launcher(context);
    const { hooks } = context.limits;
    this.slots = new Semaphore(hooks);
    this.groupSlots = new Semaphore(hooks === 1 ? 1 : Number.POSITIVE_INFINITY);
  }

  /** Before any hook starts, so that the run waits for the shared cache once and not for each hook. */
  async askRemote(checks: Check[]): Promise<void> {
    await (await this.cachedHooks()).cache?.askRemote(checks);
  }

  /** The hooks of one priority group. `place` is the project's in the report. Once `drop` is aborted, the results are void. */
  async run(project: Project, place: number, hooks: ExternalHook[], drop?: AbortSignal): Promise<ExternalOutcome> {
    const { view, saves, emit } = this.context;
    if (saves?.hasHappened) return { results: hooks.map(({ planned }) => droppedResult(planned)), changed: [] };
    const cached: HookResult[] = [];
    const due: DueHook[] = [];
    for (const hook of hooks) {
      const left = await this.whatIsLeft(project, hook);
      if (left) due.push({ ...left, drop });
      else cached.push({ ...idleResult(hook.planned), status: 'cached' });
    }
    if (due.length === 0) return { results: cached, changed: [] };

    const isReadOnly = due.every(({ planned }) => planned.hook.readOnly);
    const isKnownChecker = isReadOnly && due.every(({ planned }) => runsKnownCommand(planned.hook));
    const runAll = (onStart: () => void) => this.runAll(project, place, due, onStart);
    const { result, changed } = await this.groupSlots.run(
      () => view.changes.duringHooks({ prefix: project.prefix, isReadOnly, isKnownChecker }, runAll),
      Math.min(...due.map(({ planned }) => this.rankOf(project, planned.hook, place))),
    );
    // Beside a user at work, a change matters only to the hooks that rest on it.
    const blamed = saves ? [] : changed;
    for (const [i, { planned, recordPass, isStale }] of due.entries()) {
      const { hook, status, durationMs, leftFixable = false } = result[i] as HookResult;
      if (drop?.aborted) continue;
      if (status !== 'skipped') this.durations?.record(project.prefix, hook, durationMs);
      if (isStale && changed.length > 0) {
        emit({ type: 'inputs-written', hook, paths: changed });
        result[i] = droppedResult(planned);
      } else if (blamed.length === 0 && status === 'passed') await recordPass?.(leftFixable);
    }
    return {
      results: [...cached, ...result],
      changed: blamed.map((path) => posix.relative(`/${project.prefix}`, `/${path}`)),
    };
  }

  /** After an interruption, resolves only when no hook process is left. */
  async close(): Promise<void> {
    this.durations?.save();
    await this.launcher.close();
    await (await this.cached)?.close((warning) => this.context.emit({ type: 'warning', warning }));
  }

  /** A long hook that starts last keeps the run waiting while cores are idle, so the longest go first. */
  private rankOf({ prefix }: Project, hook: Hook, place: number): number {
    const ms = this.durations?.of(prefix, hook);
    return ms === undefined ? place : -ms;
  }

  /** Undefined if the hook has passed before. */
  private async whatIsLeft(project: Project, { planned, job }: ExternalHook): Promise<DueHook | undefined> {
    const { results, saves } = this.context;
    if (!saves && !(results && planned.hook.cache)) return { planned, job };
    const left = await (await this.cachedHooks()).remainderOf(
      { ...planned, project, action: job },
      saves !== undefined,
    );
    return left && { ...left, planned: { ...planned, files: left.files }, job };
  }

  private cachedHooks(): Promise<CachedHooks> {
    const { view, circumstances, results, remote } = this.context;
    this.cached ??= import('./cached-hooks.ts').then(
      ({ CachedHooks }) => new CachedHooks(view, circumstances, { results, remote }),
    );
    return this.cached;
  }

  /** Interactive hooks go last, one at a time. The results are in the order of `hooks`. */
  private runAll(project: Project, place: number, hooks: DueHook[], onStart: () => void): Promise<HookResult[]> {
    const start = (hook: DueHook) =>
      this.runOne(project, this.rankOf(project, hook.planned.hook, place), hook, onStart);
    const together = hooks.map((hook) => (hook.planned.hook.interactive ? undefined : start(hook)));
    let before: Promise<unknown> = Promise.allSettled(together);
    const startAlone = (hook: DueHook): Promise<HookResult> => {
      const running = before.then(() => start(hook));
      before = running;
      return running;
    };
    return settleAll(hooks.map((hook, i) => together[i] ?? startAlone(hook)));
  }

  private async runOne(project: Project, rank: number, due: DueHook, onStart: () => void): Promise<HookResult> {
    const { view, env, limits, timeout, colorColumns, scratch, isCommit, live, event, saves, signal, emit } =
      this.context;
    const { planned, job, haveChanged, drop } = due;
    const { hook } = planned;
    const scope: ProcessScope = {
      env,
      timeout,
      launcher: this.launcher,
      scratch,
      hasColor: colorColumns !== undefined,
      root: view.repo.root,
      directory: project.directory,
      maxBatches: limits.batches,
      ...(drop && { drop }),
    };
    // Which findings are old is known only at the end.
    if (live && !hook.logFile && !hook.interactive && !hook.onlyNew)
      scope.onOutput = (stream, bytes, isLast) => emit({ type: 'hook-output', project, hook, stream, bytes, isLast });
    const start = (task: () => Promise<HookResult>): Promise<HookResult> => {
      signal.throwIfAborted();
      onStart();
      return announcing(emit, project, [hook], task);
    };
    const inTurn = (task: () => Promise<HookResult>): Promise<HookResult> =>
      this.slots.run(async () => (drop?.aborted ? droppedResult(planned) : start(task)), rank);
    if (saves && haveChanged) {
      const droppable = (saved: AbortSignal) => start(() => runProcesses(planned, job, { ...scope, drop: saved }));
      const result = await this.slots.run(() => saves.guard(haveChanged, droppable), rank);
      due.isStale = result !== undefined && (await haveChanged());
      return result ?? droppedResult(planned);
    }
    if (hook.interactive)
      return inTurn(async () => (await import('./interactive.ts')).runAtTerminal(planned, job, scope));
    if (hook.stdin && event)
      return inTurn(async () => (await import('./stdin-hooks.ts')).runOnEvent(planned, job, scope, event));
    if (hook.source.kind !== 'plugin') return inTurn(() => runProcesses(planned, job, scope));

    const { runPlugin } = await import('./plugin.ts');
    const onProgress = (done: number, total: number): void =>
      emit({ type: 'hook-progress', project, hook, done, total });
    return this.pluginSlot.run(
      () => inTurn(() => runPlugin(planned, job, { ...scope, project, isCommit, onProgress })),
      rank,
    );
  }
}

function droppedResult(planned: PlannedHook): HookResult {
  return { ...idleResult(planned), status: 'skipped', reason: 'a file was saved meanwhile' };
}
