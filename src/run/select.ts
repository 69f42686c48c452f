// The steps of a run that change nothing in the work tree: discover, load, select and plan.
import { type Stage, stageInput } from '../config/names.ts';
import { isMerging } from '../git/merge.ts';
import type { Repository } from '../git/repository.ts';
import { makePlan, type Plan, type PlanInput } from '../plan/plan.ts';
import type { Shard } from '../plan/shard.ts';
import { candidateStages, defaultStage, hooksOfStage, refuseOtherStages } from '../plan/stage.ts';
import type { Store } from '../store/store.ts';
import { NothingToRun, type Warn } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { withView } from '../view/open.ts';
import type { FileSource } from '../view/source.ts';
import type { View, ViewOptions } from '../view/view.ts';
import { noConfigError } from '../workspace/discover.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { missingShimNotice } from '../workspace/needed-shims.ts';
import { type SelectedHook, selectHooks } from '../workspace/selection.ts';
import { loadWorkspace, type WorkspaceOptions } from '../workspace/workspace.ts';
import { skipByLastingConditions } from './conditions/conditions.ts';
import type { GitEvent } from './git-hook/git-event.ts';

export interface SelectOptions extends WorkspaceOptions {
  store: Store;
  source: FileSource;
  stage?: Stage | undefined;
  shard?: Shard | undefined;
  firedByGit?: boolean;
  /** Where the shim that git fired is, so that a stage with none can be named. */
  hooksFolder?: string | undefined;
  /** Having no hook is no mistake, unless some were asked for by name. */
  mayHaveNoHooks?: boolean;
  /** The push or rewrite for which git fired the run. */
  event?: GitEvent | undefined;
  /** Leave out every hook that has no `stdin`. */
  onlyStdin?: boolean;
  /** Overrides the configs' `only_new`. */
  onlyNew?: boolean | undefined;
}

/** Plans a run, and runs nothing. The plan's folders, and `cwd` among them, may last only while it is being described. */
export async function planRun<T>(
  repo: Repository,
  options: SelectOptions,
  warn: Warn,
  describe: (plan: Plan, cwd: string) => T,
): Promise<T> {
  const scratch = new Scratch();
  const messages = { warn, alert: warn, note() {} };
  return withView(repo, { ...viewOptionsOf(options), isReadOnly: true, scratch, messages }, async (view) => {
    const selection = await select(view, options, new HookResolver(options.store, warn, view.inWorkTree), warn);
    const due = selection ? await planOf(view, selection, warn) : { projects: [] };
    return describe(await skipByLastingConditions(due, view, options), view.cwd);
  }).finally(() => scratch.remove());
}

export function viewOptionsOf({
  stage,
  source,
  cwd,
  configFile,
}: SelectOptions): Omit<ViewOptions, 'scratch' | 'messages'> {
  return {
    source: stage && stageInput(stage) === 'none' ? { kind: 'none' } : source,
    cwd,
    configFile,
    isIndexFinal: stage === 'pre-merge-commit',
  };
}

/** Whether any hook might run. It is known before any file's type is. */
export function hasWork({ hooks, files, deleted, merged, reconfigured }: PlanInput): boolean {
  const hasFiles = files.length + deleted.length + merged.length > 0 || reconfigured !== undefined;
  return hooks.some(({ hook, skipped }) => !skipped && (hook.alwaysRun || hasFiles));
}

export async function planOf(view: View, selection: PlanInput, warn: Warn): Promise<Plan> {
  const { workspace, hooks, sharedByAll } = selection;
  const judgingProjects = hooks.filter(({ hook }) => hook.scope === 'project');
  const graph =
    !sharedByAll && hasWork({ ...selection, hooks: judgingProjects })
      ? await (await import('../workspace/graph/load.ts')).loadGraph(
          view,
          workspace,
          await view.changesSinceBase(),
          warn,
        )
      : undefined;
  return makePlan(selection, graph);
}

/** Undefined if there is no config, and that is allowed. */
export async function select(
  view: View,
  options: SelectOptions,
  resolver: HookResolver,
  warn: Warn,
): Promise<PlanInput | undefined> {
  const { source, stage, firedByGit, mayHaveNoHooks = firedByGit } = options;
  const collecting = view.files();
  // Git lists the files while the configs load. If both fail, the config's error is the one to show.
  collecting.catch(() => {});
  const { repo, cwd, configFile, rules } = view;
  const workspace = await loadWorkspace(repo, { ...options, cwd, configFile, rules, view }, warn);
  if (!workspace) {
    if (options.allowMissingConfig) return undefined;
    throw noConfigError(firedByGit);
  }
  const stages = candidateStages(stage, workspace.selectors);
  const selected = await selectHooks(workspace, resolver, warn, stages, ({ stdin }) => stdin || !options.onlyStdin);
  if (selected.length === 0 && (!mayHaveNoHooks || workspace.selectors.namesHooks)) {
    throw new NothingToRun('No hooks found after filtering with the given selectors', {
      hint: '`prek list` shows them all.',
      exitCode: 1,
    });
  }
  const notice =
    options.hooksFolder &&
    stage &&
    (await missingShimNotice(view.home, options.hooksFolder, stage, workspace, selected));
  if (notice) warn(notice);
  const stageOfRun = stage ?? defaultStage(selected, workspace.selectors);
  const inStage = hooksOfStage(selected, stageOfRun);
  if (inStage.length > 0) await view.refuseConflicts();
  // Every shim gets the same selectors, whatever its stage.
  if (!firedByGit) refuseOtherStages(selected, inStage, workspace.selectors);
  const { onlyNew } = options;
  const hooks = (await hooksOfEvent(inStage, options)).map((one) =>
    onlyNew === undefined ? one : { ...one, hook: { ...one.hook, onlyNew } },
  );
  const files = await collecting;
  const givesDeleted =
    hooks.some(({ hook }) => hook.includeDeleted) && !(source.kind === 'staged' && isMerging(view.home));
  const wantsDeleted = givesDeleted || hooks.some(({ hook }) => hook.runOnDelete || hook.scope === 'project');
  const deleted = wantsDeleted ? await view.deletedFiles() : [];
  const judgingProjects = hooks.filter(({ hook }) => hook.scope === 'project');
  const merged = judgingProjects.length > 0 ? await view.mergedFiles() : [];
  const branch = await view.branch();
  // A commit or a push gives a hook the files that it brings, and no others.
  const followingRules = source.kind === 'changed' && !source.isLikeCommit ? hooks : judgingProjects;
  const reconfigured =
    followingRules.length > 0 && !branch?.isEverything
      ? await (await import('../plan/reconfigured.ts')).findReconfigured(view, workspace, followingRules)
      : undefined;
  return {
    workspace,
    hooks,
    files,
    deleted,
    givesDeleted,
    merged,
    reconfigured,
    stage: stageOfRun,
    isEverything: source.kind === 'all' || Boolean(branch?.isEverything),
    sharedByAll: source.kind === 'message',
  };
}

async function hooksOfEvent(
  hooks: SelectedHook[],
  { stage, event, onlyStdin }: SelectOptions,
): Promise<SelectedHook[]> {
  const readers = hooks.filter(({ hook }) => hook.stdin);
  const wanted = onlyStdin ? readers : hooks;
  const applied =
    readers.length > 0 ? await (await import('./external/stdin-hooks.ts')).applyStdin(wanted, stage) : wanted;
  return event?.claim(applied) ?? applied;
}
