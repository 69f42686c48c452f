import { fileSignatures } from '../git/index-stats.ts';
import { stagedChanges, unstagedDiff } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { lockWorkTree, recoverIfIdle } from '../git/shelf/work-tree-lock.ts';
import { unstagedChanges } from '../git/unstaged.ts';
import { type Plan, type PlanInput, plannedPaths } from '../plan/plan.ts';
import { ResultFiles } from '../store/results.ts';
import { decodeBytes } from '../support/bytes.ts';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { askOpeningQuestions } from '../workspace/opening.ts';
import type { Project } from '../workspace/workspace.ts';
import { storedVerdicts } from './cache/file-verdicts.ts';
import { isBlindToUnstaged } from './confined.ts';
import { type Emit, hasChanges, hasFailed, type RunEvent } from './events.ts';
import { type ExecuteOptions, execute } from './execute.ts';
import { rehearsePlan } from './schedule.ts';
import { planOf, type SelectOptions, select, sourceOf } from './select.ts';
import { refuseConflicts, refuseUnstagedConfigs, stagedView, usesStagedView } from './staged-view.ts';

export interface RunOptions extends SelectOptions, ExecuteOptions {
  dryRun?: boolean;
  /** Undo the hooks' changes, and show them as a diff. */
  check?: boolean;
  /** Run on the work tree as it is. */
  noStash?: boolean;
  noCache?: boolean;
  showDiffOnFailure?: boolean;
  /** Warnings are errors. */
  strict?: boolean;
}

/** Discovers, loads, plans and executes. Returns whether every hook passed. */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const source = sourceOf(options);
  const onWait = (pid: number): void =>
    emit({ type: 'note', text: `Waiting for another prek run in this work tree (process ${pid})` });
  const alert = (warning: Diagnostic): void => emit({ type: 'alert', warning });
  // The lock comes first: under another run's shelf, the files are not the user's.
  const lock =
    source.kind === 'none' || options.dryRun
      ? undefined
      : await lockWorkTree(repo, { signal: options.signal, onWait }, alert);
  if (!lock) await recoverIfIdle(repo, alert);
  const scratch = new Scratch();
  const results = options.noCache ? undefined : new ResultFiles();
  try {
    if (source.kind === 'all' || usesStagedView(source))
      askOpeningQuestions(repo, source.kind === 'all' ? 'all' : 'staged', options.cwd, options.configFile);
    return await new Run(repo, { ...options, source, results }, scratch, emit).perform();
  } finally {
    results?.trim();
    scratch.remove();
    lock?.release();
  }
}

class Run {
  private readonly startedAt = Date.now();
  private readonly resolver: HookResolver;
  private objections = 0;

  constructor(
    private readonly repo: Repository,
    private readonly options: RunOptions,
    private readonly scratch: Scratch,
    private readonly emit: Emit,
  ) {
    this.resolver = new HookResolver(options.store, this.warn);
  }

  async perform(): Promise<boolean> {
    const passed = await this.runOnRightFiles();
    this.refuseWarnings();
    return passed;
  }

  private async runOnRightFiles(): Promise<boolean> {
    const { repo, options } = this;
    const { source } = options;
    const seesStaged = usesStagedView(source) && !options.dryRun;
    const selection = await this.select();
    if (!selection) return true;
    // A diff would show unstaged changes, were they left in place.
    const showsDiff = options.check || options.showDiffOnFailure;
    if (!seesStaged || (source.kind === 'staged' && !showsDiff && (await isBlindToUnstaged(repo, selection))))
      return this.planAndExecute(repo, selection);

    const unstaged = await unstagedChanges(repo);
    if (selection.hooks.length > 0) refuseConflicts(unstaged);
    if (options.noStash) return this.planAndExecute(repo, selection);
    await refuseUnstagedConfigs(repo, selection.workspace, unstaged);
    const hasWork = selection.hooks.some(
      ({ hook, skipped }) => !skipped && (hook.alwaysRun || selection.files.length + selection.deleted.length > 0),
    );
    const view = hasWork ? await stagedView(repo, source, this.scratch) : { repo, differing: [] };
    if (view.differing.length === 0) return this.planAndExecute(view.repo, selection);

    options.signal.throwIfAborted();
    const { withShelf } = await import('../git/shelf/scopes.ts');
    return withShelf(view.repo, view.differing, this.alert, () => this.planAndExecute(view.repo, selection));
  }

  /** Under `--strict`, a warning outranks whatever else the selection found. */
  private async select(): Promise<PlanInput | undefined> {
    const { repo, options } = this;
    const onRootLoaded = ({ config }: Project): void => {
      if (!options.results || options.source.kind !== 'all') return;
      storedVerdicts({ files: options.results, family: config.repos }, repo.root);
      fileSignatures(repo);
    };
    const selection = await select(repo, { ...options, onRootLoaded }, this.resolver, this.warn).catch(
      (error: unknown) => {
        if (error instanceof PrekError && error.exitCode === 1) this.refuseWarnings();
        throw error;
      },
    );
    this.refuseWarnings();
    return selection;
  }

  private refuseWarnings(): void {
    if (this.objections === 0) return;
    const subject = this.objections === 1 ? 'a warning' : `${this.objections} warnings`;
    throw new PrekError(`\`--strict\` does not allow ${subject}`, { hint: 'Mend what is named above.' });
  }

  private async planAndExecute(repo: Repository, selection: PlanInput): Promise<boolean> {
    const { options, emit } = this;
    const { workspace } = selection;
    const plan = planOf(selection, options);
    if (options.shard && plan.projects.length === 0) emit({ type: 'note', text: 'This shard has nothing to do' });
    emit({ type: 'planned', plan });
    if (options.dryRun) {
      rehearsePlan(plan, emit);
      return true;
    }
    const color = options.colorColumns !== undefined;
    const session = {
      workspace,
      startedAt: this.startedAt,
      scratch: this.scratch,
      resolver: this.resolver,
      results: options.results,
      coversIndex: options.source.kind === 'all',
      isCommit: options.source.kind === 'staged',
      stageable: await this.stageablePaths(repo, plan),
      emit: (event: RunEvent) => (event.type === 'warning' ? this.warn(event.warning) : emit(event)),
    };
    if (options.check) {
      const { withSnapshot } = await import('../git/shelf/scopes.ts');
      const scope = { files: plannedPaths(plan), color, alert: this.alert };
      const { result, diff } = await withSnapshot(repo, scope, (copy) =>
        execute(plan, { ...session, repo: copy }, options),
      );
      if (diff) emit({ type: 'diff', diff, undone: true });
      return !diff && !result.some(hasFailed);
    }
    const groups = await execute(plan, { ...session, repo }, options);
    if (options.showDiffOnFailure && groups.some(hasChanges)) {
      emit({ type: 'diff', diff: decodeBytes(await unstagedDiff(repo, workspace.root.prefix, color)), undone: false });
    }
    return !groups.some(hasFailed);
  }

  /** The staged files that have no other changes on the disk, so that staging one takes in nothing but its fix. */
  private async stageablePaths(repo: Repository, plan: Plan): Promise<Set<string>> {
    const { check, stage = 'pre-commit', source, stageFixes } = this.options;
    const isWanted =
      stageFixes ?? plan.projects.some(({ groups }) => groups.flat().some(({ hook }) => hook.stageFixes));
    const isCommit = (stage === 'pre-commit' || stage === 'manual') && source.kind !== 'range';
    if (!isWanted || !isCommit || check) return new Set();
    const [staged, unstaged] = await Promise.all([stagedChanges(repo), unstagedChanges(repo)]);
    const partlyStaged = new Set(unstaged.map(({ path }) => path));
    return new Set(staged.map(({ path }) => path).filter((path) => !partlyStaged.has(path)));
  }

  private readonly warn = (warning: Diagnostic): void => {
    if (this.options.strict) this.objections++;
    this.emit({ type: this.options.strict ? 'objection' : 'warning', warning });
  };
  private readonly alert = (warning: Diagnostic): void => this.emit({ type: 'alert', warning });
}
