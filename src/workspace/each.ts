// A hook with `each` runs in every folder that holds a file of that name. Such a folder is a project, config or not.
import { join, posix } from 'node:path';
import { type Spread, spreadOf } from '../config/hook.ts';
import { errorAt } from '../config/source.ts';
import { pathFilter } from '../files/pattern.ts';
import type { Repository } from '../git/repository.ts';
import { statOrNothing } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';
import { displayPath, folderOf, foldersAbove } from '../support/paths.ts';
import { pathBelow } from '../support/spelling.ts';
import { quoteAll } from '../support/wording.ts';
import { DISK_RULES, type Rules } from '../view/rules.ts';
import { byReportOrder, hiddenFolders } from './discover.ts';
import { narrowFolders } from './each-in.ts';
import { configuredHooks } from './hooks.ts';
import type { ProjectSite } from './root.ts';
import type { Project, Workspace } from './workspace.ts';

export async function spreadHooks(
  { repo, rules }: { repo: Repository; rules: Rules },
  root: ProjectSite,
  projects: Project[],
  warn: Warn,
): Promise<Pick<Workspace, 'everyProject' | 'placesOf'>> {
  const entries = projects.flatMap(configuredHooks).filter(({ settings }) => settings.each !== undefined);
  const listed = await rules.list(repo, [...new Set(entries.flatMap(({ settings }) => spreadOf(settings).each))]);
  // Where the disk is judged, a file that only the index still has is gone. A sparse checkout lacks its folder too.
  const isOnDisk = (path: string): boolean => statOrNothing(join(repo.root, path)) !== undefined;
  const markers = listed.filter((path) => rules !== DISK_RULES || isOnDisk(path) || !isOnDisk(posix.dirname(path)));
  const isHidden = await hiddenFolders(repo, root, rules);
  const byPrefix = new Map(projects.map((project) => [project.prefix, project]));

  const foldersOf = (owner: Project, names: string[]): string[] => {
    const isWanted = pathFilter(
      { exclude: owner.config.exclude },
      () => `at the top of \`${displayPath(owner.configFile)}\``,
    );
    const isOrphan = (prefix: string): boolean =>
      prefix.length > owner.prefix.length && Boolean(byPrefix.get(prefix)?.config.orphan);
    const own = markers.filter((path) => path.startsWith(owner.prefix) && names.includes(posix.basename(path)));
    return own
      .filter((path) => isWanted(pathBelow(owner.prefix, path)) && !foldersAbove(path).some(isOrphan))
      .map(folderOf)
      .filter((prefix) => prefix === owner.prefix || !isHidden(prefix));
  };
  const projectAt = (prefix: string, owner: Project): Project => {
    if (!byPrefix.has(prefix)) byPrefix.set(prefix, withoutConfig(prefix, owner, root));
    return byPrefix.get(prefix) as Project;
  };

  const places = new Map<string, Project[]>();
  const keyOf = ({ prefix }: Project, { each, eachIn }: Spread): string => JSON.stringify([prefix, each, eachIn]);
  for (const { project: owner, settings, origin } of entries) {
    const spread = spreadOf(settings);
    const key = keyOf(owner, spread);
    if (places.has(key)) continue;
    const { folders, unmatched } = narrowFolders(foldersOf(owner, spread.each), spread.eachIn, owner.prefix);
    places.set(
      key,
      folders.map((prefix) => projectAt(prefix, owner)),
    );
    const names = quoteAll(spread.each);
    // A package that was moved would lose its hook unseen.
    if (unmatched.length > 0) {
      const message = `no folder with ${names} matches ${quoteAll(unmatched)}, so the hook \`${settings.id}\` does not run there`;
      warn(await errorAt(origin, 'each_in', message, "Globs count from the config's folder, which is `.`."));
    } else if (folders.length === 0) {
      const which = spread.eachIn.length > 0 ? ' that `each_in` leaves' : '';
      const message = `no folder${which} holds ${names}, so the hook \`${settings.id}\` runs nowhere`;
      warn(await errorAt(origin, 'each', message, 'Check the name, and that git tracks such a file.'));
    }
  }
  return {
    everyProject: [...byPrefix.values()].sort((a, b) => byReportOrder(a.path, b.path)),
    placesOf: (owner, spread) => places.get(keyOf(owner, spread)) ?? [],
  };
}

/** Of the owner's config, only how to fail and what to report hold for the folder itself. */
function withoutConfig(prefix: string, owner: Project, root: ProjectSite): Project {
  const path = pathBelow(root.prefix, prefix).slice(0, -1);
  const { fail_fast = false, hide_status } = owner.config;
  const config = { repos: [], fail_fast, ...(hide_status && { hide_status }) };
  return { path, prefix, directory: join(root.directory, path), configFile: owner.configFile, config };
}
