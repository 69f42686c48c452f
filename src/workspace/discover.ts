import { join, posix } from 'node:path';
import { readIgnoreFile } from '../config/decode.ts';
import { configFormatOf } from '../config/embedded.ts';
import { DISCOVERY_FILES, IGNORE_FILE, PROJECT_FILES } from '../config/names.ts';
import { compileIgnoreFiles } from '../files/ignore.ts';
import type { Repository } from '../git/repository.ts';
import { groupBy } from '../support/collections.ts';
import { isFile } from '../support/disk.ts';
import { NothingToRun, type PrekError, type Warn } from '../support/errors.ts';
import { foldName, isSamePlace, pathBelow } from '../support/spelling.ts';
import { DISK_RULES, type Rules } from '../view/rules.ts';
import { findRoot, judgedConfigIn, type ProjectSite } from './root.ts';

/** A dot folder, or that of a template. */
const NEVER_A_PROJECT = /(^|\/)(\.|[^/]*\{\{[^/]*cookiecutter[^/]*\}\})[^/]*\//;

export function noConfigError(firedByGit = false): PrekError {
  const forGit =
    'Set PREK_ALLOW_NO_CONFIG=1 for once, run `prek install --allow-missing-config` for good, or `prek uninstall`.';
  return new NothingToRun('no `prek.toml` or `.pre-commit-config.yaml` found in this folder or the ones above it', {
    hint: firedByGit ? forGit : 'Create one with `prek init`, or name one with `--config`.',
  });
}

/** The projects below the root, deepest first. Nothing is remembered between runs, so nothing can be stale. */
export async function findNested(
  repo: Repository,
  root: ProjectSite,
  warn: Warn,
  rules: Rules = DISK_RULES,
): Promise<ProjectSite[]> {
  // Most manifests hold no config, and a workspace may have hundreds.
  const isConfig = (path: string): boolean =>
    configFormatOf(`${root.directory}/${path}`) !== undefined || rules.hasUnstagedTable(root.prefix + path);
  const paths = (await discoveryFiles(repo, root, rules)).filter((path) => !isIgnoreFile(path) && isConfig(path));
  const folders = new Set(paths.map((path) => posix.dirname(path)));
  folders.delete('.');
  if (folders.size === 0) return [];

  const isHidden = await hiddenFolders(repo, root, rules);
  const listed = new Set(paths);
  return distinctFolders(root.directory, [...folders].sort(byReportOrder)).flatMap((path) => {
    const prefix = `${root.prefix}${path}/`;
    const directory = join(root.directory, path);
    const names = PROJECT_FILES.filter((name) => listed.has(`${path}/${name}`));
    const configFile = isHidden(prefix) ? undefined : judgedConfigIn({ prefix, directory }, rules, warn, names);
    return configFile ? [{ path, prefix, directory, configFile }] : [];
  });
}

/** Tells, by their prefixes, the folders below the root that can be no projects. */
export async function hiddenFolders(
  repo: Repository,
  root: ProjectSite,
  rules: Rules,
): Promise<(prefix: string) => boolean> {
  const above = ignoreFilesAbove(repo, root).filter(rules.holds);
  // A rule that hides the root itself was written for a workspace further up.
  const inherited = (await compileIgnoreFiles(repo.root, above, readIgnoreFile))(root.prefix) ? [] : above;
  const own = (await discoveryFiles(repo, root, rules))
    .filter(isIgnoreFile)
    .map((path) => root.prefix + path)
    .filter(rules.holds);
  const isIgnored = await compileIgnoreFiles(repo.root, [...inherited, ...own], readIgnoreFile);
  return (prefix) => NEVER_A_PROJECT.test(pathBelow(root.prefix, prefix)) || isIgnored(prefix);
}

/** Relative to the root. */
function discoveryFiles(repo: Repository, { prefix }: ProjectSite, rules: Rules): Promise<string[]> {
  return repo.remember(`discovery ${prefix}`, async () =>
    (await rules.find(repo, prefix, DISCOVERY_FILES)).map((path) => pathBelow(prefix, path)),
  );
}

function isIgnoreFile(path: string): boolean {
  return posix.basename(path) === IGNORE_FILE;
}

/** Every project, in report order, with no config read. */
export async function findSites(
  repo: Repository,
  { cwd, configFile }: { cwd: string; configFile?: string | undefined },
  warn: Warn,
): Promise<{ root: ProjectSite; sites: ProjectSite[] }> {
  const root = findRoot(repo, cwd, configFile, warn);
  if (!root) throw noConfigError();
  return { root, sites: [...(configFile === undefined ? await findNested(repo, root, warn) : []), root] };
}

export async function findConfigFiles(repo: Repository, cwd: string, warn: Warn): Promise<string[]> {
  const { sites } = await findSites(repo, { cwd }, warn);
  return sites.map(({ configFile }) => configFile).filter((file) => configFormatOf(file) === 'prek');
}

export function depthOf(projectPath: string): number {
  return projectPath === '.' ? 0 : projectPath.split('/').length;
}

export function byReportOrder(a: string, b: string): number {
  return depthOf(b) - depthOf(a) || (a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1);
}

/** The index may hold one folder of the disk under several spellings. */
function distinctFolders(top: string, paths: string[]): string[] {
  const alike = groupBy(paths, foldName);
  return paths.filter(
    (path) => path === alike.get(foldName(path))?.find((other) => isSamePlace(join(top, other), join(top, path))),
  );
}

function ignoreFilesAbove(repo: Repository, root: ProjectSite): string[] {
  const folders = root.prefix.split('/').slice(0, -1);
  return folders
    .map((_, i) => posix.join(...folders.slice(0, i), IGNORE_FILE))
    .filter((path) => isFile(join(repo.root, path)));
}
