// What a hook with `scope: project` judges: its folder, all that this depends on, and their manifests and lock files.
import { resolve } from 'node:path';
import { CandidateFile } from '../files/file.ts';
import { indexListing } from '../git/index-listing.ts';
import { MODE, untrackedFiles } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { markersOf } from '../plan/affected.ts';
import { type HookFilters, keyOfFilters, ProjectFiles } from '../plan/filter.ts';
import type { PlannedHook } from '../plan/plan.ts';
import { SortedList } from '../support/sorted-list.ts';
import { type Graph, reachOf } from '../workspace/graph/graph.ts';
import type { Project } from '../workspace/workspace.ts';
import { type Fingerprint, fingerprint, merged } from './fingerprint.ts';

export interface ProjectInputs {
  prints: Fingerprint[];
  /** Of the project and all that it depends on. */
  directories: string[];
}

export async function projectInputs(
  repo: Repository,
  project: Project,
  { hook, needs }: PlannedHook,
  graph: Graph = new Map(),
): Promise<ProjectInputs> {
  const reached = reachOf(graph, needs?.dependencies ?? []);
  const folders = [...new Set([project.prefix, ...reached.map(({ prefix }) => prefix)])].sort();
  const involved = [...(needs?.folders ?? []), ...reached];
  const pins = [
    ...new Set([...markersOf(project, hook), ...involved.flatMap((folder) => folder.pins.map(({ path }) => path))]),
  ].sort();
  // An unreadable manifest may name dependencies that the key lacks.
  const isUnknown = involved.some(({ unreadable }) => unreadable.length > 0);
  const prints = [
    ...(await Promise.all(folders.map((folder) => folderFingerprint(repo, folder, hook)))),
    ...pins.map((path) => fingerprint(repo.root, path)),
    ...(isUnknown ? [{ path: '', content: 'unreadable', stamp: '', isOpen: true }] : []),
  ];
  return { prints, directories: folders.map((folder) => resolve(repo.root, folder)) };
}

/** Many hooks share a dependency, which is read once while the tree stays as it is. */
function folderFingerprint(repo: Repository, prefix: string, filters: HookFilters): Promise<Fingerprint> {
  return repo.remember(`fingerprint ${prefix} ${keyOfFilters(filters)}`, async () => {
    const files = (await everyFile(repo)).startingWith(prefix).map((path) => new CandidateFile(repo.root, path));
    const matching = ProjectFiles.within(prefix, files).matching(filters);
    const prints = [...matching.map((name) => prefix + name), ...(await submodulesAt(repo, prefix))].map((path) =>
      fingerprint(repo.root, path),
    );
    return merged(prefix, prints);
  });
}

/** Their files are not listed, so a pass that rests on one is never reused. */
async function submodulesAt(repo: Repository, prefix: string): Promise<string[]> {
  const all = await repo.rememberOfIndex('submodules', async () => {
    const index = await indexListing(repo);
    return index.paths.filter((_, place) => index.entryAt(place).mode === MODE.submodule);
  });
  return all.filter((path) => path.startsWith(prefix) || prefix.startsWith(`${path}/`));
}

function everyFile(repo: Repository): Promise<SortedList> {
  return repo.remember('every file', async () => {
    const [{ paths }, untracked] = await Promise.all([indexListing(repo), untrackedFiles(repo)]);
    return new SortedList([...paths, ...untracked].sort());
  });
}
