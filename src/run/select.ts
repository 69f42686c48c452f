// The steps of a run that change nothing in the work tree: discover, load, select and plan.
import { type Stage, stageInput } from '../config/names.ts';
import { deletedFiles } from '../files/deleted.ts';
import { collectFiles, type FileSource } from '../files/sources.ts';
import type { Repository } from '../git/repository.ts';
import { makePlan, type Plan, type PlanInput } from '../plan/plan.ts';
import { type Shard, shardOf } from '../plan/split.ts';
import { candidateStages, hooksOfStage } from '../plan/stage.ts';
import type { Store } from '../store/store.ts';
import { NothingToRun, type Warn } from '../support/errors.ts';
import { noConfigError } from '../workspace/discover.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { selectHooks } from '../workspace/selection.ts';
import { loadWorkspace, type WorkspaceOptions } from '../workspace/workspace.ts';

export interface SelectOptions extends WorkspaceOptions {
  store: Store;
  source: FileSource;
  stage?: Stage | undefined;
  shard?: Shard | undefined;
  firedByGit?: boolean;
  /** Having no hook is no mistake, unless some were asked for by name. */
  mayHaveNoHooks?: boolean;
}

export async function planRun(repo: Repository, options: SelectOptions, warn: Warn): Promise<Plan> {
  const source = sourceOf(options);
  const selection = await select(repo, { ...options, source }, new HookResolver(options.store, warn), warn);
  return selection ? planOf(selection, options) : { projects: [] };
}

export function sourceOf({ stage, source }: SelectOptions): FileSource {
  return stage && stageInput(stage) === 'none' ? { kind: 'none' } : source;
}

export function planOf(selection: PlanInput, { shard }: SelectOptions): Plan {
  const plan = makePlan(selection);
  return shard ? shardOf(plan, shard) : plan;
}

/** Undefined if there is no config, and that is allowed. */
export async function select(
  repo: Repository,
  options: SelectOptions,
  resolver: HookResolver,
  warn: Warn,
): Promise<PlanInput | undefined> {
  const { source, stage, firedByGit, mayHaveNoHooks = firedByGit } = options;
  const collecting = collectFiles(repo, source, options.cwd, warn);
  // Git lists the files while the configs load. If both fail, the config's error is the one to show.
  collecting.catch(() => {});
  const workspace = await loadWorkspace(repo, options, warn);
  if (!workspace) {
    if (options.allowMissingConfig) return undefined;
    throw noConfigError(firedByGit);
  }
  const selected = await selectHooks(workspace, resolver, warn, candidateStages(stage, workspace.selectors));
  if (selected.length === 0 && (!mayHaveNoHooks || workspace.selectors.namesHooks)) {
    throw new NothingToRun('No hooks found after filtering with the given selectors', {
      hint: '`prek list` shows them all.',
      exitCode: 1,
    });
  }
  const hooks = hooksOfStage(selected, stage, workspace.selectors);
  const files = await collecting;
  const deleted = hooks.some(({ hook }) => hook.runOnDelete) ? await deletedFiles(repo, source) : [];
  return { workspace, hooks, files, deleted, sharedByAll: source.kind === 'message' };
}
