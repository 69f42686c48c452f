// New rules may find faults in old files, so a hook whose rules changed checks its project whole.
import { posix } from 'node:path';
import { IGNORE_FILE, PROJECT_FILES } from '../config/names.ts';
import type { CandidateFile } from '../files/file.ts';
import { readBlobs } from '../git/content.ts';
import { indexListing } from '../git/index-listing.ts';
import type { Change } from '../git/listings.ts';
import { changedSettings } from '../inputs/settings.ts';
import { groupBy, remember } from '../support/collections.ts';
import { folderOf, foldersAbove } from '../support/paths.ts';
import { withoutPackageEdits } from '../view/config-edits.ts';
import { withTrackedFiles } from '../view/files.ts';
import { pathsOf } from '../view/rules.ts';
import type { View } from '../view/view.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';

export interface Reconfigured {
  /** For each such hook, the file that changed its rules. */
  causes: Map<SelectedHook, string>;
  /** All that there are, for those hooks. */
  files: CandidateFile[];
}

type CauseFinder = (selected: SelectedHook) => string | undefined;

/** Undefined if there is none among these hooks. */
export async function findReconfigured(
  view: View,
  workspace: Workspace,
  hooks: SelectedHook[],
): Promise<Reconfigured | undefined> {
  const changes = await view.changesSinceBase();
  if (changes.length === 0) return undefined;
  const ofRules = await withoutPackageEdits(view.repo, changes);
  const finders = [
    changedConfigs(view, ofRules),
    changedIgnoreFiles(changes),
    await changedGitignores(view, workspace, changes),
    await changedSettings(hooks, changes),
    await formerOrphans(view, workspace, ofRules, changes),
    await changedMarkers(view, workspace, hooks, changes),
  ];
  const causes = new Map<SelectedHook, string>();
  for (const selected of hooks) {
    const cause = finders.map((find) => find(selected)).find(Boolean);
    if (cause) causes.set(selected, cause);
  }
  return causes.size > 0 ? { causes, files: await withTrackedFiles(view.repo, await view.files()) } : undefined;
}

function changedConfigs({ repo, configFile }: View, changes: Change[]): CauseFinder {
  const changed = new Set(changes.map(({ path }) => path));
  // A base may lie in a submodule, of which only the folder shows.
  const hasChanged = (path: string): boolean =>
    changed.has(path) || foldersAbove(path).some((prefix) => changed.has(prefix.slice(0, -1)));
  const byOwner = new Map<Project, string[]>();
  const filesOf = (owner: Project): string[] => [
    ...[owner.configFile, ...(owner.config.provenance?.bases ?? [])].flatMap((file) => pathsOf(repo, file)),
    // Removing a config brings the one beside it into force.
    ...(configFile ? [] : PROJECT_FILES.map((name) => owner.prefix + name)),
  ];
  return ({ owner }) => remember(byOwner, owner, () => filesOf(owner).filter(hasChanged))[0];
}

/** One may uncover a project below it, or hide an orphan, whose files then go to the projects above. */
function changedIgnoreFiles(changes: Change[]): CauseFinder {
  const paths = changes.map(({ path }) => path).filter((path) => posix.basename(path) === IGNORE_FILE);
  return ({ project: { prefix } }) =>
    paths.find((path) => path.startsWith(prefix) || prefix.startsWith(folderOf(path)));
}

/** A tracked project is uncovered, or hidden. If it was an orphan, its files then go to the projects above. */
async function changedGitignores(view: View, { projects }: Workspace, changes: Change[]): Promise<CauseFinder> {
  const edited = changes.filter(({ path }) => posix.basename(path) === '.gitignore');
  if (edited.length === 0) return () => undefined;
  const reached = await (await import('./gitignore-edits.ts')).configFoldersReachedBy(view, edited);
  const isHidden = (folder: string): boolean => !projects.some(({ prefix }) => prefix === folder);
  return ({ owner: { prefix } }) =>
    reached.find(({ folder }) => prefix === folder || (folder.startsWith(prefix) && isHidden(folder)))?.path;
}

/** The projects above one have never seen its files. The word in its old config is sign enough. */
async function formerOrphans(
  view: View,
  { projects }: Workspace,
  ofRules: Change[],
  changes: Change[],
): Promise<CauseFinder> {
  const orphans = new Set(projects.flatMap(({ prefix, config }) => (config.orphan ? prefix : [])));
  const replaced = ofRules.filter(
    ({ path, status }) =>
      status !== 'A' && PROJECT_FILES.includes(posix.basename(path)) && !orphans.has(folderOf(path)),
  );
  const before = await readBlobs(
    view.repo,
    replaced.map(({ oldId }) => oldId),
  );
  const named = replaced.filter((_, i) => before[i]?.includes('orphan') ?? true);
  const paths = await besideOldFiles(view, named, changes);
  return ({ owner }) => paths.find((path) => path.startsWith(owner.prefix));
}

/** When a file that `each` names comes or goes, the files around it are judged from another folder. */
async function changedMarkers(
  view: View,
  { placesOf }: Workspace,
  hooks: SelectedHook[],
  changes: Change[],
): Promise<CauseFinder> {
  const names = new Set(hooks.flatMap(({ hook }) => hook.each));
  const moved = changes.filter(({ path, status }) => 'AD'.includes(status) && names.has(posix.basename(path)));
  const paths = await besideOldFiles(view, moved, changes);
  const byPlaces = new Map<Project[], Map<string | undefined, string[]>>();
  return ({ project, owner, hook }) => {
    const { each } = hook;
    if (each.length === 0) return undefined;
    const places = placesOf(owner, hook);
    const dealt = remember(byPlaces, places, () => {
      const prefixes = new Set(places.map(({ prefix }) => prefix));
      const own = paths.filter((path) => each.includes(posix.basename(path)));
      return groupBy(own, (path) => foldersAbove(path).find((prefix) => prefixes.has(prefix)));
    });
    return dealt.get(project.prefix)?.[0];
  };
}

/** The paths of those whose folders hold a file that the branch left alone. A folder that came or went has none. */
async function besideOldFiles({ repo }: View, some: Change[], all: Change[]): Promise<string[]> {
  if (some.length === 0) return [];
  const changed = new Set(all.map(({ path }) => path));
  const folders = new Set((await indexListing(repo)).paths.filter((path) => !changed.has(path)).flatMap(foldersAbove));
  return some.map(({ path }) => path).filter((path) => folders.has(folderOf(path)));
}
