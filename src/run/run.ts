import { type Stage, stageInput } from '../config/names.ts';
import { collectFiles, type FileSource } from '../files/sources.ts';
import { unstagedDiff } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { makePlan } from '../plan/plan.ts';
import { hooksOfStage } from '../plan/stage.ts';
import { decodeBytes } from '../support/bytes.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { noConfigError } from '../workspace/discover.ts';
import { selectHooks } from '../workspace/hooks.ts';
import { loadWorkspace, type WorkspaceOptions } from '../workspace/workspace.ts';
import { type Emit, hasChanges, hasFailed } from './events.ts';
import { type ExecuteOptions, execute } from './execute.ts';
import { rehearsePlan } from './schedule.ts';

export interface RunOptions extends WorkspaceOptions, ExecuteOptions {
  source: FileSource;
  stage?: Stage | undefined;
  dryRun?: boolean;
  showDiffOnFailure?: boolean;
  allowMissingConfig?: boolean;
}

/** Discovers, loads, plans and executes. Returns whether every hook passed. */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const startedAt = Date.now();
  const warn: Warn = (warning) => emit({ type: 'warning', warning });
  const source: FileSource = options.stage && stageInput(options.stage) === 'none' ? { kind: 'none' } : options.source;
  const collecting = collectFiles(repo, source, options.cwd, warn);
  // Git lists the files while the configs load. If both fail, the config's error is the one to show.
  collecting.catch(() => {});

  const workspace = await loadWorkspace(repo, options, warn);
  if (!workspace) {
    if (options.allowMissingConfig) return true;
    throw noConfigError();
  }
  const selected = await selectHooks(workspace, warn);
  if (selected.length === 0) {
    throw new PrekError('No hooks found after filtering with the given selectors', {
      hint: '`prek list` shows them all.',
      exitCode: 1,
    });
  }
  const hooks = hooksOfStage(selected, options.stage, workspace.selectors);
  const plan = makePlan({ workspace, hooks, files: await collecting, sharedByAll: source.kind === 'message' });
  emit({ type: 'planned', plan });
  if (options.dryRun) {
    rehearsePlan(plan, emit);
    return true;
  }

  const groups = await execute(plan, { repo, workspace, startedAt, emit }, options);
  if (options.showDiffOnFailure && groups.some(hasChanges)) {
    emit({
      type: 'diff',
      diff: decodeBytes(await unstagedDiff(repo, workspace.root.prefix, options.colorColumns !== undefined)),
    });
  }
  return !groups.some(hasFailed);
}
