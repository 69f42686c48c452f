import { spreadOf } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { DISK_RULES } from '../view/rules.ts';
import { ConfigLoader, type LoaderOptions, warnIfPersonalIsTracked } from './config-loader.ts';
import { findSites } from './discover.ts';
import { spreadHooks } from './each.ts';
import { type ConfiguredHook, configuredHooks } from './hooks.ts';
import type { ProjectSite } from './root.ts';
import type { Project } from './workspace.ts';

export interface LoadedProjects {
  root: ProjectSite;
  sites: ProjectSite[];
  /** Those whose configs load, in report order. */
  projects: Project[];
  errors: PrekError[];
}

/** Reads every config of the workspace. Unlike a run, it goes on past one that is invalid. */
export async function loadEachProject(
  repo: Repository,
  options: LoaderOptions & { cwd: string; configFile?: string | undefined },
  warn: (warning: Diagnostic, site?: ProjectSite) => void,
): Promise<LoadedProjects> {
  const loaded: LoadedProjects = { ...(await findSites(repo, options, warn)), projects: [], errors: [] };
  const loader = new ConfigLoader(options);
  for (const site of loaded.sites) {
    const warnOfSite: Warn = (warning) => warn(warning, site);
    await warnIfPersonalIsTracked(repo, site.configFile, warn);
    try {
      loaded.projects.push({ ...site, config: await loader.load(site, warnOfSite) });
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      loaded.errors.push(error);
    }
  }
  return loaded;
}

/** Each hook once for every project in which it runs, as far as the configs load. It clones nothing and warns of nothing. */
export async function placedHooks(
  repo: Repository,
  options: LoaderOptions & { cwd: string; configFile?: string | undefined },
): Promise<Pick<ConfiguredHook, 'project' | 'settings'>[]> {
  const { root, projects } = await loadEachProject(repo, { ...options, isOffline: true }, () => {});
  const hooks = projects.flatMap(configuredHooks);
  if (hooks.every(({ settings }) => settings.each === undefined)) return hooks;
  const { placesOf } = await spreadHooks({ repo, rules: DISK_RULES }, root, projects, () => {});
  return hooks.flatMap(({ project: owner, settings }) => {
    const places = settings.each === undefined ? [owner] : placesOf(owner, spreadOf(settings));
    return places.map((project) => ({ project, settings }));
  });
}
