import type { Plan } from '../plan/plan.ts';
import { type GroupResult, hasFailed, hasWarned, type RunEvent } from '../run/events.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Hiding } from './layout.ts';

/** What a run's events leave for its summary. */
export class Outcome {
  plan: Plan = { projects: [] };
  /** The hooks' changes are not in the user's files. */
  isUndone = false;
  /** Something happened to the user's work, such as a fix giving way to it. */
  hasAlert = false;
  readonly groups = new Map<Project, GroupResult[]>();

  private projectCount = 0;

  /** A project that hides its failures has no part in it. */
  constructor(private readonly hiddenIn: Hiding) {}

  handle = (event: RunEvent): void => {
    if (event.type === 'planned') {
      const { projects } = event.plan;
      this.projectCount = projects.length;
      this.plan = { projects: projects.filter(({ project }) => !this.hiddenIn(project).includes('failed')) };
      this.groups.clear();
    } else if (event.type === 'alert') this.hasAlert = true;
    else if (event.type === 'diff') this.isUndone = event.undone;
    else if (event.type === 'group-finished')
      this.groups.set(event.project, [...(this.groups.get(event.project) ?? []), event.group]);
  };

  /** The report of one project is its own summary. */
  get needsSummary(): boolean {
    const groups = this.plan.projects.flatMap(({ project }) => this.groups.get(project) ?? []);
    return this.projectCount > 1 && (groups.some(hasFailed) || groups.some(hasWarned));
  }
}
