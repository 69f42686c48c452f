import type { Stage } from '../../config/names.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { View } from '../../view/view.ts';
import type { Emit } from '../events.ts';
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
  { view, scratch, emit }: { view: View; scratch: Scratch; emit: Emit },
  options: RunOptions,
): Promise<Plan> {
  if (!hasConditions(plan)) return plan;
  const commands = new (await import('./condition-commands.ts')).ConditionCommands(view, { ...options, scratch, emit });
  const succeeds = options.dryRun ? undefined : commands.succeeds;
  const circumstances = { ...circumstancesOf(view, options), env: process.env, succeeds };
  return (await import('../../plan/conditions.ts'))
    .applyConditions(plan, circumstances)
    .finally(() => commands.close());
}

/** For a run that may be made elsewhere, with other variables. */
export async function skipByLastingConditions(plan: Plan, view: View, options: Options): Promise<Plan> {
  if (!hasConditions(plan)) return plan;
  return (await import('../../plan/conditions.ts')).applyConditions(plan, circumstancesOf(view, options));
}

function circumstancesOf({ home, isTemporary }: View, { stage, variables = {}, event }: Options) {
  const { PRE_COMMIT_LOCAL_BRANCH: localRef, PRE_COMMIT_REMOTE_BRANCH: remoteRef } = variables;
  return { repo: home, isElsewhere: isTemporary, stage, localRef, remoteRef, eventRefs: event?.refs };
}

function hasConditions({ projects }: Plan): boolean {
  return projects.some(({ groups }) =>
    groups.flat().some(({ hook }) => hook.skipWhen.length > 0 || hook.onlyWhen || hook.stdin),
  );
}
