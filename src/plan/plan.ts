import { posix } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { groupBy } from '../support/collections.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';
import { ProjectFiles } from './filter.ts';

export type SkipReason = 'skipped' | 'no-files';

export interface PlannedHook {
  hook: Hook;
  /** Relative to the project. */
  files: string[];
  /** A matching file was deleted, and the hook wants to run for that. */
  deletions?: boolean;
  skipReason: SkipReason | undefined;
}

export interface ProjectPlan {
  project: Project;
  /** Priority groups, in the order in which they run. */
  groups: PlannedHook[][];
}

/** Plain data, in report order. */
export interface Plan {
  projects: ProjectPlan[];
}

export interface PlanInput {
  workspace: Workspace;
  hooks: SelectedHook[];
  files: CandidateFile[];
  deleted: CandidateFile[];
  /** The commit message file belongs to every project, though it lies in none. */
  sharedByAll: boolean;
}

export function makePlan({ workspace, hooks, files, deleted, sharedByAll }: PlanInput): Plan {
  const owned = sharedByAll ? undefined : dealToProjects(workspace.projects, files, true);
  const lost = dealToProjects(workspace.projects, deleted, true);
  const projects = [...groupBy(hooks, ({ project }) => project)].map(([project, selected]): ProjectPlan => {
    const visible = (
      owned ? ProjectFiles.within(project.prefix, owned.get(project) ?? []) : fromOutside(project, files)
    ).narrowed(project.config);
    const gone = ProjectFiles.within(project.prefix, lost.get(project) ?? []).narrowed(project.config);
    const planned = selected
      .map((item) => planHook(item, visible, gone))
      .sort((a, b) => a.hook.priority - b.hook.priority);
    return { project, groups: [...groupBy(planned, ({ hook }) => hook.priority).values()] };
  });
  return { projects };
}

function fromOutside(project: Project, files: CandidateFile[]): ProjectFiles {
  const up = project.prefix.replace(/[^/]+/g, '..');
  return new ProjectFiles(
    files,
    files.map(({ path }) => posix.join(up, path)),
  );
}

function planHook({ hook, skipped }: SelectedHook, visible: ProjectFiles, gone: ProjectFiles): PlannedHook {
  if (skipped) return { hook, files: [], skipReason: 'skipped' };
  const files = visible.matching(hook);
  const deletions = hook.runOnDelete && gone.matching(hook).length > 0;
  const hasWork = files.length > 0 || deletions || hook.alwaysRun;
  return { hook, files, deletions, skipReason: hasWork ? undefined : 'no-files' };
}

/** Every file in the work tree that some hook is given, relative to its top. */
export function plannedPaths({ projects }: Plan): string[] {
  const paths = projects.flatMap(({ project, groups }) =>
    groups.flat().flatMap(({ files }) => files.map((file) => posix.join(project.prefix, file))),
  );
  return [...new Set(paths)].filter((path) => !path.startsWith('../'));
}
