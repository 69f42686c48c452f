import type { Project } from '../workspace/workspace.ts';
import type { Plan, PlannedHook } from './plan.ts';

/** The hooks that are not skipped, in report order. */
export function dueHooksOf({ projects }: Plan): (PlannedHook & { project: Project })[] {
  return projects.flatMap(({ project, groups }) =>
    groups.flat().flatMap((planned) => (planned.skipReason ? [] : { ...planned, project })),
  );
}
