// `fail_on_changes`. A hook of prek fails when it changes files, unless it has `stage_fixes`.
import { textOf } from '../../config/document.ts';
import type { HookType } from '../../config/names.ts';
import { booleanOf } from './config.ts';
import type { Context } from './context.ts';
import { type ScopedJob, stagesFixes } from './jobs.ts';

const DIFFERENCES = new Map([
  ['never', 'in prek a hook that changes files always fails, unless it has `stage_fixes`'],
  ['ci', 'prek does not look at `CI` for this; run `prek run --check` there'],
  ['non-ci', 'in prek a hook that changes files fails in CI too'],
]);

/** Whether the job's fixes go into the commit. */
export function keepsFixes(context: Context, { job, stage, path }: ScopedJob): boolean {
  if (!['always', 'non-ci'].includes(policyOf(context, stage) ?? '')) return stagesFixes(job, stage);
  if (stagesFixes({ ...job, stage_fixed: false }, stage))
    context.note(path, 'despite `fail_on_changes`, a hook that stages its own changes passes; remove its `git add`');
  return false;
}

export function noteChangePolicy(context: Context, stage: HookType): void {
  const policy = policyOf(context, stage);
  if (policy === undefined || policy === 'always') return;
  const difference = DIFFERENCES.get(policy);
  context.note([stage, 'fail_on_changes'], difference ?? 'this value has no known meaning', difference !== undefined);
}

function policyOf({ rawAt }: Context, stage: HookType): string | undefined {
  const raw = rawAt([stage, 'fail_on_changes']);
  const flag = booleanOf(raw);
  if (flag !== undefined) return flag ? 'always' : 'never';
  return raw === undefined ? undefined : (textOf(raw) ?? '');
}
