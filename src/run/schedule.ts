import type { Plan, ProjectPlan } from '../plan/plan.ts';
import { settleAll } from '../support/async.ts';
import { depthOf } from '../workspace/discover.ts';
import type { Emit, GroupResult } from './events.ts';
import { type Machinery, ProjectRun, stopsOnFailure } from './project-run.ts';
import { idleResult } from './stretches.ts';

/**
 * Starts each project when those below it have finished. A failure under `fail_fast` cancels every shallower project,
 * so a project also waits for the deeper ones that could cancel it: the outcome never depends on timing.
 */
export async function executePlan(plan: Plan, machinery: Machinery): Promise<GroupResult[]> {
  const started: { plan: ProjectPlan; depth: number; mayCancel: boolean; run: ProjectRun; done: Promise<void> }[] = [];
  for (const [rank, projectPlan] of plan.projects.entries()) {
    const { project, groups } = projectPlan;
    const depth = depthOf(project.path);
    const awaited = started.filter(
      (other) => other.depth > depth && (other.mayCancel || other.plan.project.prefix.startsWith(project.prefix)),
    );
    const run = new ProjectRun(projectPlan, rank, machinery);
    const done = settleAll(awaited.map((other) => other.done)).then(async () => {
      if (!awaited.some((other) => other.run.stoppedEarly)) await run.run();
      machinery.emit({ type: 'project-finished', project });
    });
    const mayCancel = groups
      .flat()
      .some(({ hook, skipReason }) => !skipReason && stopsOnFailure(hook, project, machinery.failFast));
    started.push({ plan: projectPlan, depth, mayCancel, run, done });
  }
  await settleAll(started.map(({ done }) => done));
  return started.flatMap(({ run }) => run.finished);
}

/** Reports the plan as a run would, without running anything. */
export function rehearsePlan(plan: Plan, emit: Emit): void {
  for (const { project, groups } of plan.projects) {
    for (const hooks of groups) {
      const results = hooks.map((planned) => {
        const { hook, files, skipReason } = planned;
        const listing = [`\`${hook.id}\` would be run on ${files.length} files:`, ...files.map((file) => `- ${file}`)];
        return {
          ...idleResult(planned),
          output: skipReason || !hook.passFilenames || files.length === 0 ? '' : listing.join('\n'),
        };
      });
      emit({ type: 'group-finished', project, group: { results, sharedChanges: [] } });
    }
    emit({ type: 'project-finished', project });
  }
}
