import type { CandidateFile } from '../files/file.ts';
import { remember } from '../support/collections.ts';
import { ProjectFiles } from '../workspace/filter.ts';
import { groupByProject } from '../workspace/ownership.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';

/** Says which of `files` each hook may be given, before its own filters. */
export function visibleFiles(workspace: Workspace, files: CandidateFile[]): (selected: SelectedHook) => ProjectFiles {
  const owned = groupByProject(workspace.projects, files, true);
  const byOwner = new Map<Project, ProjectFiles>();
  const byPlaces = new Map<Project[], Map<string, ProjectFiles>>();
  return ({ project, owner, hook }) => {
    const all = remember(byOwner, owner, () =>
      ProjectFiles.within(owner.prefix, owned.get(owner) ?? []).visibleIn(owner),
    );
    if (hook.each.length === 0) return all;
    const places = workspace.placesOf(owner, hook);
    const dealt = remember(byPlaces, places, () => all.dealtTo(places.map(({ prefix }) => prefix)));
    return dealt.get(project.prefix) as ProjectFiles;
  };
}
