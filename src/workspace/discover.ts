import { join, posix } from 'node:path';
import { isPyproject } from '../config/pyproject.ts';
import type { Repository } from '../git/repository.ts';
import { findOnDisk } from '../git/walk.ts';
import { isFile } from '../support/disk.ts';
import { NothingToRun, type PrekError, type Warn } from '../support/errors.ts';
import { configIn, findRoot, IGNORE_FILE, PROJECT_FILES, type ProjectSite, SOUGHT_FILES } from './root.ts';

const TEMPLATE_FOLDER = /(^|\/)[^/]*\{\{[^/]*cookiecutter[^/]*\}\}[^/]*\//;

export function noConfigError(firedByGit = false): PrekError {
  const forGit =
    'Set PREK_ALLOW_NO_CONFIG=1 for once, run `prek install --allow-missing-config` for good, or `prek uninstall`.';
  return new NothingToRun('no `prek.toml` or `.pre-commit-config.yaml` found in this folder or the ones above it', {
    hint: firedByGit ? forGit : 'Create one with `prek init`, or name one with `--config`.',
  });
}

/** The projects below the root, deepest first. Nothing is remembered between runs, so nothing can be stale. */
export async function findNested(repo: Repository, root: ProjectSite, warn: Warn): Promise<ProjectSite[]> {
  const found = await findOnDisk(repo, root.prefix, SOUGHT_FILES);
  const paths = found.map((path) => path.slice(root.prefix.length)).filter((path) => !TEMPLATE_FOLDER.test(path));
  const isIgnoreFile = (path: string): boolean => posix.basename(path) === IGNORE_FILE;
  const folders = new Set(paths.filter((path) => !isIgnoreFile(path)).map((path) => posix.dirname(path)));
  folders.delete('.');
  if (folders.size === 0) return [];

  const above = ignoreFilesAbove(repo, root);
  // A rule that hides the root itself was written for a workspace further up.
  const inherited = (await compileIgnoreFiles(repo, above))(root.prefix) ? [] : above;
  const own = paths.filter(isIgnoreFile).map((path) => root.prefix + path);
  const isIgnored = await compileIgnoreFiles(repo, [...inherited, ...own]);
  const listed = new Set(paths);
  return [...folders].sort(byReportOrder).flatMap((path) => {
    const prefix = `${root.prefix}${path}/`;
    const directory = join(root.directory, path);
    const names = PROJECT_FILES.filter((name) => listed.has(`${path}/${name}`));
    const configFile = isIgnored(prefix) ? undefined : configIn(directory, warn, names);
    return configFile ? [{ path, prefix, directory, configFile }] : [];
  });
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
  return sites.map(({ configFile }) => configFile).filter((file) => !isPyproject(file));
}

export function depthOf(projectPath: string): number {
  return projectPath === '.' ? 0 : projectPath.split('/').length;
}

function byReportOrder(a: string, b: string): number {
  return depthOf(b) - depthOf(a) || (a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1);
}

function ignoreFilesAbove(repo: Repository, root: ProjectSite): string[] {
  const folders = root.prefix.split('/').slice(0, -1);
  return folders
    .map((_, i) => posix.join(...folders.slice(0, i), IGNORE_FILE))
    .filter((path) => isFile(join(repo.root, path)));
}

async function compileIgnoreFiles(repo: Repository, files: string[]): Promise<(prefix: string) => boolean> {
  if (files.length === 0) return () => false;
  const { convertPathToPattern, isIgnoredByIgnoreFilesSync } = await import('globby');
  return isIgnoredByIgnoreFilesSync(files.map(convertPathToPattern), { cwd: repo.root });
}
