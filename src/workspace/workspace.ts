import type { LoadedConfig } from '../config/extends.ts';
import type { Repository } from '../git/repository.ts';
import type { ResultFiles } from '../store/results.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { ConfigCache } from './config-cache.ts';
import { findNested, noConfigError } from './discover.ts';
import { findRoot, type ProjectSite } from './root.ts';
import { type SelectionOptions, Selectors } from './selectors.ts';

export interface Project extends ProjectSite {
  config: LoadedConfig;
}

export interface Workspace {
  root: ProjectSite;
  /** In report order: deepest first, the root last. */
  projects: Project[];
  selectors: Selectors;
}

export interface WorkspaceOptions extends SelectionOptions {
  cwd: string;
  /** Where parsed configs may be kept. */
  results?: ResultFiles | undefined;
  configFile?: string | undefined;
  allowMissingConfig?: boolean | undefined;
  /** For work that can be done while git looks for the other projects. */
  onRootLoaded?(root: Project): void;
}

/** Undefined if there is no config. */
export async function loadWorkspace(
  repo: Repository,
  options: WorkspaceOptions,
  report: Warn,
): Promise<Workspace | undefined> {
  // A base is read for each project that extends it, but its faults are told once.
  const told = new Set<string>();
  const warn: Warn = (warning) => told.size < told.add(JSON.stringify(warning)).size && report(warning);
  const root = findRoot(repo, options.cwd, options.configFile, warn);
  if (!root || (options.allowMissingConfig && !lstatOrNothing(root.configFile))) return undefined;
  const selectors = new Selectors(options, root.directory, options.cwd);
  const configs = new ConfigCache(options.results, root.directory);
  // The root config is parsed while git looks for the others.
  const [nested, rootProject] = await Promise.all([
    options.configFile === undefined ? findNested(repo, root, warn) : [],
    loadProject(root, selectors, configs, warn).then((project) => {
      if (project) options.onRootLoaded?.(project);
      return project;
    }),
  ]);
  const projects: (Project | undefined)[] = [];
  for (const site of nested) projects.push(await loadProject(site, selectors, configs, warn));
  configs.save();
  return { root, projects: [...projects, rootProject].filter((project) => project !== undefined), selectors };
}

/** A project that is not selected is read only to learn whether it is an orphan, so its faults stop nothing. */
async function loadProject(
  site: ProjectSite,
  selectors: Selectors,
  configs: ConfigCache,
  warn: Warn,
): Promise<Project | undefined> {
  const selected = selectors.reachesProject(site.path);
  try {
    return { ...site, config: await configs.load(site.configFile, selected ? warn : () => {}) };
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    if (!selected) return undefined;
    if (site.path === '.') throw error;
    const wayOut = `If \`${site.path}/\` is not a project, add it to a \`.prekignore\` file at the workspace root.`;
    throw new PrekError(error.message, {
      location: error.location,
      hint: [error.hint, wayOut].filter(Boolean).join('\n'),
    });
  }
}

export async function requireWorkspace(repo: Repository, options: WorkspaceOptions, warn: Warn): Promise<Workspace> {
  const workspace = await loadWorkspace(repo, options, warn);
  if (!workspace) throw noConfigError();
  return workspace;
}

/** The project's config, and those that it extends. */
export function configFilesOf({ configFile, config }: Project): string[] {
  return [configFile, ...(config.provenance?.bases ?? [])];
}
