import { builtinById } from '../builtins/catalog.ts';
import type { Hook } from '../config/hook.ts';
import type { PlannedHook } from '../plan/plan.ts';
import type { GroupResult, HookResult } from './events.ts';
import type { Job } from './prepare.ts';

/**
 * Neighbouring groups of in-process hooks form one step, and share one pass over the files. Checks that
 * `fail_fast` would have prevented are harmless, and their results are dropped; a fixer has to wait its turn.
 */
export function stepsOf(
  groups: PlannedHook[][],
  jobs: Map<Hook, Job>,
  stopsOnFailure: (hook: Hook) => boolean,
): PlannedHook[][][] {
  const steps: PlannedHook[][][] = [];
  let open: PlannedHook[][] | undefined;
  for (const group of groups) {
    const own = group.map(({ hook }) => jobs.get(hook));
    const fixes = own.some((job) => job?.kind === 'in-process' && builtinById(job.builtin).fixes);
    if (own.some((job) => job?.kind === 'process')) {
      steps.push([group]);
      open = undefined;
    } else if (open && !(fixes && open.flat().some(({ hook }) => stopsOnFailure(hook)))) open.push(group);
    else {
      open = [group];
      steps.push(open);
    }
  }
  return steps;
}

export function idleResult({ hook, skipReason, reason }: PlannedHook): HookResult {
  return { hook, reason, status: skipReason ?? 'dry-run', exitCode: 0, output: '', durationMs: 0, modifiedFiles: [] };
}

/** A hook that ran alone answers for every change; among several, nobody can tell who made it. */
export function judgeGroup(
  group: PlannedHook[],
  finished: HookResult[],
  detected: string[],
  standing?: Map<Hook, HookResult>,
): GroupResult {
  const results = group.map(
    (planned) =>
      finished.find(({ hook }) => hook === planned.hook) ?? standing?.get(planned.hook) ?? idleResult(planned),
  );
  const changes = [...new Set([...detected, ...results.flatMap(({ modifiedFiles }) => modifiedFiles)])];
  if (changes.length === 0) return { results, sharedChanges: [] };
  const ran = results.filter((result) => finished.includes(result) && result.status !== 'cached');
  if (ran.length > 1) return { results, sharedChanges: changes };
  const blame = (result: HookResult): HookResult => ({ ...result, status: 'failed', modifiedFiles: changes });
  return { results: results.map((result) => (result === ran[0] ? blame(result) : result)), sharedChanges: [] };
}
