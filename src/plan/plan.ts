import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { Stage } from '../config/names.ts';
import type { CandidateFile } from '../files/file.ts';
import type { Needs } from '../inputs/folders.ts';
import { type Changes, Impact } from '../inputs/impact.ts';
import { fsPath } from '../support/bytes.ts';
import { groupBy } from '../support/collections.ts';
import { wayUp } from '../support/paths.ts';
import { ProjectFiles } from '../workspace/filter.ts';
import type { Graph } from '../workspace/graph/graph.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';
import { priorityGroups } from './groups.ts';
import type { Reconfigured } from './reconfigured.ts';
import { visibleFiles } from './visible-files.ts';

export type SkipReason = 'skipped' | 'no-files' | 'condition';

export interface PlannedHook {
  hook: Hook;
  /** Relative to the project. */
  files: string[];
  /** A matching file was deleted, and the hook wants to run for that. */
  deletions?: boolean;
  skipReason: SkipReason | undefined;
  /** Why a hook with `scope: project` runs, or why a condition skips one. */
  reason?: string | undefined;
  /** For a hook with `scope: project`. */
  needs?: Needs | undefined;
}

export interface ProjectPlan {
  project: Project;
  /** Priority groups, in the order in which they run. */
  groups: PlannedHook[][];
}

/** Plain data, in report order. */
export interface Plan {
  projects: ProjectPlan[];
  /** Read only if a hook has `scope: project`. */
  graph?: Graph | undefined;
}

export interface PlanInput extends Changes {
  workspace: Workspace;
  hooks: SelectedHook[];
  /** The commit message file belongs to every project with a config, though it lies in none. */
  sharedByAll: boolean;
  /** What a merge brought in. Each side may be sound alone and break the other, so it counts for `scope: project`. */
  merged: CandidateFile[];
  reconfigured?: Reconfigured | undefined;
  /** Whether hooks with `include_deleted` get the deleted paths. In a merge, the other side's deletions are among them. */
  givesDeleted: boolean;
  /** Undefined if groups have brought hooks of any stage. */
  stage: Stage | undefined;
}

export function makePlan(input: PlanInput, graph?: Graph): Plan {
  const { workspace, hooks, files, deleted, merged, sharedByAll, reconfigured, givesDeleted } = input;
  const present = visibleFiles(workspace, sharedByAll ? [] : files);
  const gone = visibleFiles(workspace, deleted);
  const goneByName = visibleFiles(workspace, givesDeleted ? deleted.map((file) => file.knownByName()) : []);
  const broughtIn = visibleFiles(workspace, merged);
  const impact = graph && new Impact(workspace, graph, { ...input, files: [...files, ...merged] });
  const whole = { files: reconfigured?.files ?? [], deleted: [], isEverything: true };
  const presentInWhole = visibleFiles(workspace, whole.files);
  const impactOfWhole = graph && reconfigured && new Impact(workspace, graph, whole);

  /** A new config sets off those of its hooks that `--all-files` would. */
  const configReason = (selected: SelectedHook): string | undefined => {
    const cause = reconfigured?.causes.get(selected);
    const isDue = cause && impactOfWhole?.judge(selected, presentInWhole(selected).matching(selected.hook)[0]).reason;
    return isDue ? `its config \`${cause}\` changed` : undefined;
  };

  const triggerOf = (selected: SelectedHook): string | undefined =>
    [present, gone, broughtIn].map((among) => among(selected).matching(selected.hook)[0]).find(Boolean);

  const planHook = (selected: SelectedHook): PlannedHook => {
    const { project, owner, hook, skipped } = selected;
    if (skipped) return { hook, files: [], skipReason: 'skipped' };
    if (hook.scope === 'project') {
      const { needs, reason: cause } = impact?.judge(selected, triggerOf(selected)) ?? {};
      const reason = cause ?? (hook.alwaysRun ? 'it has `always_run`' : configReason(selected));
      return dueIf(reason !== undefined, project, { hook, files: [], reason, needs });
    }
    const candidates = reconfigured?.causes.has(selected) ? presentInWhole : present;
    // A project's `files` and `exclude` are about its sources, so they do not hide the commit message.
    const visible = sharedByAll && project === owner ? fromOutside(project, files) : candidates(selected);
    const removed = hook.includeDeleted ? goneByName(selected).matching(hook) : [];
    const names =
      removed.length > 0 ? [...new Set([...visible.matching(hook), ...removed])].sort() : visible.matching(hook);
    const deletions = removed.length > 0 || (hook.runOnDelete && gone(selected).matching(hook).length > 0);
    return dueIf(deletions || hook.alwaysRun, project, { hook, files: names, deletions });
  };

  const projects = [...groupBy(hooks, ({ project }) => project)].map(([project, selected]) => ({
    project,
    // A priority means something only within its own config.
    groups: [...groupBy(selected, ({ owner }) => owner).values()].flatMap((own) => priorityGroups(own.map(planHook))),
  }));
  return { projects, graph };
}

/** A sparse checkout may lack a folder that `each` has found. */
function dueIf(hasReason: boolean, { directory }: Project, planned: Omit<PlannedHook, 'skipReason'>): PlannedHook {
  const isDue =
    planned.files.length > 0 || (hasReason && (planned.hook.each.length === 0 || existsSync(fsPath(directory))));
  return isDue ? { ...planned, skipReason: undefined } : { hook: planned.hook, files: [], skipReason: 'no-files' };
}

function fromOutside(project: Project, files: CandidateFile[]): ProjectFiles {
  const up = wayUp(project.prefix);
  return new ProjectFiles(
    files,
    files.map(({ path }) => posix.join(up, path)),
  );
}
