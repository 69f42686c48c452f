import type { Stage } from '../../config/names.ts';
import type { Repository } from '../../git/repository.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { View } from '../../view/view.ts';
import type { GitEvent } from '../git-hook/git-event.ts';

interface Options {
  stage?: Stage | undefined;
  variables?: Record<string, string>;
  event?: GitEvent | undefined;
}

interface RunOptions extends Options {
  dryRun?: boolean;
  timeout?: number | undefined;
  signal: AbortSignal;
}

/** For a run that is to be made here and now. A dry run starts no command. */
export async function skipByConditions(
  plan: Plan,
  { repo, view, scratch }: { repo: Repository; view: View; scratch: Scratch },
  options: RunOptions,
): Promise<Plan> {
  if (!hasConditions(plan)) return plan;
  const commands = new (await import('./condition-commands.ts')).ConditionCommands(view, { ...options, scratch });
  const succeeds = options.dryRun ? undefined : commands.succeeds;
  const circumstances = { ...circumstancesOf(repo, options), env: process.env, succeeds };
  return (await import('../../plan/conditions.ts'))
    .applyConditions(plan, circumstances)
    .finally(() => commands.close());
}

/** For a run that may be made elsewhere, with other variables. */
export async function skipByLastingConditions(plan: Plan, repo: Repository, options: Options): Promise<Plan> {
  if (!hasConditions(plan)) return plan;
  return (await import('../../plan/conditions.ts')).applyConditions(plan, circumstancesOf(repo, options));
}

function circumstancesOf(repo: Repository, { stage, variables, event }: Options) {
  return { repo, stage, remoteRef: variables?.PRE_COMMIT_REMOTE_BRANCH, eventRefs: event?.remoteRefs };
}

function hasConditions({ projects }: Plan): boolean {
  return projects.some(({ groups }) =>
    groups.flat().some(({ hook }) => hook.skipWhen.length > 0 || hook.onlyWhen || hook.stdin),
  );
}
