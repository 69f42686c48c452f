// Which failures end a run.
import type { Hook } from '../../config/hook.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { GroupResult } from '../events.ts';

/** For a group that has failed. */
export function endsRun(group: GroupResult, project: Project, failFast: boolean | undefined): boolean {
  return hasStoppingError(group) || blamedIn(group).some((hook) => failsFast(hook, project, failFast));
}

export function stopsOnFailure(hook: Hook, project: Project, failFast: boolean | undefined): boolean {
  return hook.stopOnError || failsFast(hook, project, failFast);
}

export function hasStoppingError({ results }: GroupResult): boolean {
  return results.some(({ hook, exitCode, isWarning }) => hook.stopOnError && exitCode !== 0 && !isWarning);
}

function failsFast(hook: Hook, project: Project, failFast: boolean | undefined): boolean {
  return hook.failFast || (failFast ?? project.config.fail_fast ?? false);
}

function blamedIn({ results, sharedChanges }: GroupResult): Hook[] {
  return results
    .filter(({ status, isWarning }) =>
      status === 'passed' || isWarning ? sharedChanges.length > 0 : status === 'failed',
    )
    .map(({ hook }) => hook);
}
