import type { Plan, PlannedHook } from '../plan/plan.ts';
import type { Emit } from './events.ts';
import { idleResult } from './steps.ts';

/** Reports the plan as a run would, without running anything. Nothing can fail. */
export function reportDryRun(plan: Plan, emit: Emit): true {
  for (const { project, groups } of plan.projects) {
    for (const hooks of groups) {
      const results = hooks.map((planned) => ({ ...idleResult(planned), output: describe(planned) }));
      emit({ type: 'group-finished', project, group: { results, sharedChanges: [] } });
    }
    emit({ type: 'project-finished', project });
  }
  return true;
}

function describe({ hook, files, skipReason }: PlannedHook): string {
  if (skipReason || !hook.passFilenames || files.length === 0) return '';
  return [`\`${hook.id}\` would be run on ${files.length} files:`, ...files.map((file) => `- ${file}`)].join('\n');
}
