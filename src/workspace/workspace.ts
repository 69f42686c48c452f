import type { LoadedConfig } from '../config/extends.ts';
import type { Spread } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import { folderAsIndexed } from '../git/spelling.ts';
import type { ResultFiles } from '../store/results.ts';
import { addIfNew } from '../support/collections.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { DISK_RULES, notStagedError, type Rules } from '../view/rules.ts';
import { ConfigCache } from './config-cache.ts';
import { ConfigLoader, type LoaderOptions, warnIfPersonalIsTracked } from './config-loader.ts';
import { findNested, noConfigError } from './discover.ts';
import { findRoot, type ProjectSite } from './root.ts';
import { type SelectionOptions, Selectors } from './selectors.ts';

export interface Project extends ProjectSite {
  config: LoadedConfig;
  /** The config's `depends_on`, as prefixes. */
  dependsOn?: string[];
}

export interface Workspace {
  root: ProjectSite;
  /** Those that have a config, in report order: deepest first, the root last. */
  projects: Project[];
  /** With the folders that `each` makes into projects. */
  everyProject: Project[];
  /** Where a hook of `owner` with this `each` runs. */
  placesOf(owner: Project, spread: Spread): Project[];
  selectors: Selectors;
}

export interface WorkspaceOptions extends SelectionOptions, LoaderOptions {
  cwd: string;
  /** Where parsed configs may be kept. */
  results?: ResultFiles | undefined;
  configFile?: string | undefined;
  allowMissingConfig?: boolean | undefined;
  /** By default, those on the disk. */
  rules?: Rules;
}

/** Undefined if there is no config. */
export async function loadWorkspace(
  repo: Repository,
  options: WorkspaceOptions,
  report: Warn,
): Promise<Workspace | undefined> {
  // A base is read for each project that extends it, but its faults are told once.
  const told = new Set<string>();
  const warn: Warn = (warning) => addIfNew(told, JSON.stringify(warning)) && report(warning);
  const { rules = DISK_RULES } = options;
  const cwd = await folderAsIndexed(repo, options.cwd);
  const root = findRoot(repo, cwd, options.configFile, warn, rules);
  if (!root || (options.allowMissingConfig && !lstatOrNothing(root.configFile))) return undefined;
  const selectors = new Selectors(options, root.directory, cwd);
  const configs = new ConfigCache(new ConfigLoader(options), options.results, root.directory);
  const sites = [...(options.configFile === undefined ? await findNested(repo, root, warn, rules) : []), root];
  selectors.learnProjects(sites.map(({ path }) => path));
  const isReached = ({ path }: ProjectSite): boolean => selectors.reachesProject(path);
  rules.refuseUnstaged(sites.filter(isReached).map(({ configFile }) => configFile));
  const rootProject = await loadProject(root, selectors, configs, warn);
  const loaded: (Project | undefined)[] = [];
  for (const site of sites)
    loaded.push(site === root ? rootProject : await loadProject(site, selectors, configs, warn));
  const projects = loaded.filter((project) => project !== undefined);
  configs.save();
  for (const { configFile } of projects.filter(isReached)) await warnIfPersonalIsTracked(repo, configFile, warn);
  // Hooks with `each`, and `depends_on`, reach beyond their own project.
  const inForce = projects.filter((project) => isReached(project) || usesEach(project) || project.config.depends_on);
  rules.refuseUnstaged([
    ...inForce.filter((project) => !isReached(project)).map(({ configFile }) => configFile),
    ...inForce.flatMap(({ config }) => config.provenance?.bases ?? []),
  ]);
  refuseUntrackedOrphans(repo, projects, rules);
  await refuseUntrackedBases(inForce, rules);
  for (const project of projects.filter(({ config }) => config.depends_on))
    project.dependsOn = await (await import('./depends-on.ts')).resolveDependsOn(repo, project);
  const spread = projects.some(usesEach)
    ? await (await import('./each.ts')).spreadHooks({ repo, rules }, root, projects, warn)
    : { everyProject: projects, placesOf: () => [] };
  return { root, projects, selectors, ...spread };
}

function usesEach({ config }: Project): boolean {
  return config.repos.some(({ hooks }) => hooks.some(({ each }) => each !== undefined));
}

/** Each would keep its files from hooks that the commit does have. */
function refuseUntrackedOrphans(repo: Repository, projects: Project[], rules: Rules): void {
  const paths = projects
    .filter(({ path, config }) => config.orphan && path !== '.')
    .map(({ configFile }) => pathWithin(repo.root, configFile) ?? configFile)
    .filter((path) => !rules.holds(path));
  if (paths.length > 0) throw notStagedError(paths);
}

/** One that only adds hooks may be tried, as an untracked config may. Any other could keep files from the commit's hooks. */
async function refuseUntrackedBases(projects: Project[], rules: Rules): Promise<void> {
  const paths = new Set<string>();
  for (const { configFile, config } of projects) {
    const untracked = await rules.lacking(config.provenance?.shapingBases ?? []);
    if (untracked.length > 0 && (await rules.lacking([configFile])).length === 0)
      for (const path of untracked) paths.add(path);
  }
  if (paths.size === 0) return;
  throw new PrekError(`the commit lacks ${quoteAll(paths)}, which its config extends`, {
    hint: 'Add it with `git add`. Settings of your own belong in `prek.local.toml`.',
  });
}

/** A project that is not selected is read only for what it says of the others, so its faults stop nothing. */
async function loadProject(
  site: ProjectSite,
  selectors: Selectors,
  configs: ConfigCache,
  warn: Warn,
): Promise<Project | undefined> {
  const selected = selectors.reachesProject(site.path);
  try {
    return { ...site, config: await configs.load(site, selected ? warn : () => {}) };
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    if (!selected && selectors.reachesBelow(site.path)) {
      const message = `any hooks with \`each\` that this config has are left out: ${error.message}`;
      warn({ message, location: error.location, hint: error.hint });
    }
    if (!selected) return undefined;
    if (site.path === '.') throw error;
    const wayOut = `If \`${site.path}/\` is not a project, add it to a \`.prekignore\` file at the workspace root, and stage that.`;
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
