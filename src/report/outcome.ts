import type { Plan } from '../plan/plan.ts';
import { type GroupResult, hasFailed, hasWarned, type RunEvent } from '../run/events.ts';
import type { Project } from '../workspace/workspace.ts';

/** What a run's events leave for its summary. */
export class Outcome {
  plan: Plan = { projects: [] };
  /** The hooks' changes are not in the user's files. */
  isUndone = false;
  /** Something happened to the user's work, such as a fix giving way to it. */
  hasAlert = false;
  readonly groups = new Map<Project, GroupResult[]>();

  handle = (event: RunEvent): void => {
    if (event.type === 'planned') {
      this.plan = event.plan;
      this.groups.clear();
    } else if (event.type === 'alert') this.hasAlert = true;
    else if (event.type === 'diff') this.isUndone = event.undone;
    else if (event.type === 'group-finished')
      this.groups.set(event.project, [...(this.groups.get(event.project) ?? []), event.group]);
  };

  /** The report of one project is its own summary. */
  get needsSummary(): boolean {
    const groups = [...this.groups.values()].flat();
    return this.plan.projects.length > 1 && (groups.some(hasFailed) || groups.some(hasWarned));
  }
}
