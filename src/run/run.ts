import { type Stage, stageInput } from '../config/names.ts';
import { collectFiles, type FileSource } from '../files/sources.ts';
import { stagedChanges, unstagedDiff } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { lockWorkTree, recoverIfIdle } from '../git/shelf/work-tree-lock.ts';
import { unstagedChanges } from '../git/unstaged.ts';
import { makePlan, type Plan, plannedPaths } from '../plan/plan.ts';
import { candidateStages, hooksOfStage } from '../plan/stage.ts';
import { ResultFiles } from '../store/results.ts';
import type { Store } from '../store/store.ts';
import { decodeBytes } from '../support/bytes.ts';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { noConfigError } from '../workspace/discover.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { askOpeningQuestions } from '../workspace/opening.ts';
import { selectHooks } from '../workspace/selection.ts';
import { loadWorkspace, type WorkspaceOptions } from '../workspace/workspace.ts';
import { isBlindToUnstaged, type Selection } from './confined.ts';
import { type Emit, hasChanges, hasFailed } from './events.ts';
import { type ExecuteOptions, execute } from './execute.ts';
import { rehearsePlan } from './schedule.ts';
import { refuseConflicts, refuseUnstagedConfigs, stagedView, usesStagedView } from './staged-view.ts';

export interface RunOptions extends WorkspaceOptions, ExecuteOptions {
  store: Store;
  source: FileSource;
  stage?: Stage | undefined;
  dryRun?: boolean;
  /** Undo the hooks' changes, and show them as a diff. */
  check?: boolean;
  /** Run on the work tree as it is. */
  noStash?: boolean;
  noCache?: boolean;
  showDiffOnFailure?: boolean;
  /** Git fired this run, so having no hook to run is no mistake. */
  firedByGit?: boolean;
}

/** Discovers, loads, plans and executes. Returns whether every hook passed. */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const takesNoFiles = options.stage && stageInput(options.stage) === 'none';
  const onWait = (pid: number): void =>
    emit({ type: 'note', text: `Waiting for another prek run in this work tree (process ${pid})` });
  const alert = (warning: Diagnostic): void => emit({ type: 'alert', warning });
  // The lock comes first: under another run's shelf, the files are not the user's.
  const lock =
    takesNoFiles || options.dryRun ? undefined : await lockWorkTree(repo, { signal: options.signal, onWait }, alert);
  if (!lock) await recoverIfIdle(repo, alert);
  const scratch = new Scratch();
  const results = options.noCache ? undefined : new ResultFiles();
  try {
    const source: FileSource = takesNoFiles ? { kind: 'none' } : options.source;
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

  constructor(
    private readonly repo: Repository,
    private readonly options: RunOptions,
    private readonly scratch: Scratch,
    private readonly emit: Emit,
  ) {
    this.resolver = new HookResolver(options.store, this.warn);
  }

  async perform(): Promise<boolean> {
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
    refuseUnstagedConfigs(repo, selection.workspace, unstaged);
    const hasWork = selection.hooks.some(
      ({ hook, skipped }) => !skipped && (hook.alwaysRun || selection.files.length > 0),
    );
    const view = hasWork ? await stagedView(repo, source, this.scratch) : { repo, differing: [] };
    if (view.differing.length === 0) return this.planAndExecute(view.repo, selection);

    options.signal.throwIfAborted();
    const { withShelf } = await import('../git/shelf/scopes.ts');
    return withShelf(view.repo, view.differing, this.alert, () => this.planAndExecute(view.repo, selection));
  }

  private async select(): Promise<Selection | undefined> {
    const { repo, options } = this;
    const collecting = collectFiles(repo, options.source, options.cwd, this.warn);
    // Git lists the files while the configs load. If both fail, the config's error is the one to show.
    collecting.catch(() => {});
    const workspace = await loadWorkspace(repo, options, this.warn);
    if (!workspace) {
      if (options.allowMissingConfig) return undefined;
      throw noConfigError(options.firedByGit);
    }
    const selected = await selectHooks(
      workspace,
      this.resolver,
      this.warn,
      candidateStages(options.stage, workspace.selectors),
    );
    if (selected.length === 0 && (!options.firedByGit || workspace.selectors.namesHooks)) {
      throw new PrekError('No hooks found after filtering with the given selectors', {
        hint: '`prek list` shows them all.',
        exitCode: 1,
      });
    }
    return { workspace, hooks: hooksOfStage(selected, options.stage, workspace.selectors), files: await collecting };
  }

  private async planAndExecute(repo: Repository, { workspace, hooks, files }: Selection): Promise<boolean> {
    const { options, emit } = this;
    const plan = makePlan({ workspace, hooks, files, sharedByAll: options.source.kind === 'message' });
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
      stageable: await this.stageablePaths(repo, plan),
      emit,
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

  private readonly warn = (warning: Diagnostic): void => this.emit({ type: 'warning', warning });
  private readonly alert = (warning: Diagnostic): void => this.emit({ type: 'alert', warning });
}
