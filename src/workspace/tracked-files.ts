import { indexListing } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import { asOnDisk } from '../view/files.ts';
import { ProjectFiles } from './filter.ts';
import { groupByProject } from './ownership.ts';
import type { Project } from './workspace.ts';

/** Every tracked file under a project, whatever the run's own files are. */
export async function filesUnder(
  repo: Repository,
  projects: Project[],
  project: Project,
  stopAtOrphans = false,
): Promise<ProjectFiles> {
  const deal = async () => {
    const { paths } = await indexListing(repo);
    const entries = paths.map((path) => ({ path }));
    return groupByProject(projects, entries, stopAtOrphans);
  };
  const own = (await repo.remember(`files of projects ${stopAtOrphans}`, deal)).get(project) ?? [];
  return ProjectFiles.within(
    project.prefix,
    await asOnDisk(
      repo,
      own.map(({ path }) => path),
    ),
  );
}

/** Those of them that its hooks can be given. */
export async function filesVisibleTo(repo: Repository, projects: Project[], project: Project): Promise<ProjectFiles> {
  return (await filesUnder(repo, projects, project, true)).visibleIn(project);
}
