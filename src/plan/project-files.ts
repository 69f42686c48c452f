import { trackedFiles } from '../files/sources.ts';
import type { Repository } from '../git/repository.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { Project } from '../workspace/workspace.ts';
import { ProjectFiles } from './filter.ts';

/** Every tracked file under a project, whatever the run's own files are. */
export async function filesUnder(
  repo: Repository,
  projects: Project[],
  project: Project,
  stopAtOrphans = false,
): Promise<ProjectFiles> {
  const deal = async () => dealToProjects(projects, await trackedFiles(repo), stopAtOrphans);
  return ProjectFiles.within(
    project.prefix,
    (await repo.remember(`files of projects ${stopAtOrphans}`, deal)).get(project) ?? [],
  );
}

/** Those of them that its hooks can be given. */
export async function filesVisibleTo(repo: Repository, projects: Project[], project: Project): Promise<ProjectFiles> {
  return (await filesUnder(repo, projects, project, true)).narrowed(project.config);
}
