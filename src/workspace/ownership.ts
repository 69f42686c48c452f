import type { Project } from './workspace.ts';

/**
 * Gives each project the items that lie under it. With `stopAtOrphans`, an orphan keeps its items from the projects
 * above it. Each folder is looked up once, so the cost does not grow with the number of projects.
 */
export function dealToProjects<Item extends { path: string }>(
  projects: Project[],
  items: Item[],
  stopAtOrphans: boolean,
): Map<Project, Item[]> {
  const hands = new Map(projects.map((project): [Project, Item[]] => [project, []]));
  const byPrefix = new Map(projects.map((project) => [project.prefix, project]));
  const receiversByFolder = new Map<string, Item[][]>();

  const receivers = (folder: string): Item[][] => {
    let found = receiversByFolder.get(folder);
    if (!found) {
      const project = byPrefix.get(folder);
      const hand = project && hands.get(project);
      const isLast = folder === '' || (stopAtOrphans && project?.config.orphan);
      found = [...(hand ? [hand] : []), ...(isLast ? [] : receivers(folderOf(folder.slice(0, -1))))];
      receiversByFolder.set(folder, found);
    }
    return found;
  };

  // Items come sorted, so most are in the project of the one before, or at least in its folder.
  const innermost = new Set(byPrefix.keys());
  for (const prefix of byPrefix.keys()) for (const above of foldersAbove(prefix)) innermost.delete(above);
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
  return hands;
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

function foldersAbove(folder: string): string[] {
  const parent = folderOf(folder.slice(0, -1));
  return folder === '' ? [] : [parent, ...foldersAbove(parent)];
}

function isDirectlyIn(folder: string, path: string): boolean {
  return path.startsWith(folder) && !path.includes('/', folder.length);
}
