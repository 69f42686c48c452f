import { join } from 'node:path';
import { groupBy } from '../support/collections.ts';
import { folderOf, foldersAbove, wayUp } from '../support/paths.ts';
import { foldName, isSamePlace } from '../support/spelling.ts';
import type { Project } from './workspace.ts';

/**
 * Gives each project the items that lie under it. With `stopAtOrphans`, an orphan keeps its items from the projects
 * above it. Each folder is looked up once, so the cost does not grow with the number of projects.
 */
export function groupByProject<Item extends { path: string }>(
  projects: Project[],
  items: Item[],
  stopAtOrphans: boolean,
): Map<Project, Item[]> {
  const groups = new Map(projects.map((project): [Project, Item[]] => [project, []]));
  const byPrefix = new Map(projects.map((project) => [project.prefix, project]));
  const byFolded = groupBy(projects, ({ prefix }) => foldName(prefix));
  const receiversByFolder = new Map<string, Item[][]>();

  const receivers = (folder: string): Item[][] => {
    let found = receiversByFolder.get(folder);
    if (!found) {
      const project = byPrefix.get(folder) ?? byFolded.get(foldName(folder))?.find((other) => isAt(other, folder));
      const group = project && groups.get(project);
      const isLast = folder === '' || (stopAtOrphans && project?.config.orphan);
      found = [...(group ? [group] : []), ...(isLast ? [] : receivers(folderOf(folder.slice(0, -1))))];
      receiversByFolder.set(folder, found);
    }
    return found;
  };

  // Items come sorted, so most are in the project of the one before, or at least in its folder.
  const outer = new Set([...byFolded.keys()].flatMap(foldersAbove));
  const innermost = new Set([...byPrefix.keys()].filter((prefix) => !outer.has(foldName(prefix))));
  let folder = '';
  let region: string | undefined;
  let current = receivers(folder);
  items.forEach((item) => {
    const { path } = item;
    if (region === undefined ? !isDirectlyIn(folder, path) : !path.startsWith(region)) {
      folder = folderOf(path);
      region = [folder, ...foldersAbove(folder)].find((candidate) => innermost.has(candidate));
      current = receivers(folder);
    }
    for (let i = 0; i < current.length; i++) current[i]?.push(item);
  });
  return groups;
}

/** Whether the disk takes this other spelling for the project's folder. */
function isAt({ directory, prefix }: Project, folder: string): boolean {
  return isSamePlace(directory, join(directory, wayUp(prefix), folder.slice(0, -1)));
}

function isDirectlyIn(folder: string, path: string): boolean {
  return path.startsWith(folder) && !path.includes('/', folder.length);
}
