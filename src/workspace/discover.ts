import { statSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { CONFIG_FILES } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { findOnDisk } from '../git/walk.ts';
import { fsPath } from '../support/bytes.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { asPrefix, displayPath, pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/suggest.ts';

const IGNORE_FILE = '.prekignore';
const TEMPLATE_FOLDER = /(^|\/)[^/]*\{\{[^/]*cookiecutter[^/]*\}\}[^/]*\//;

export interface ProjectSite {
  /** Relative to the workspace root, which is itself `.`. */
  path: string;
  /** How the paths of the project's files start, counted from the top of the work tree. */
  prefix: string;
  directory: string;
  configFile: string;
}

/** Where the root project is. With `configFile` it is the only one, and covers the whole repository. */
export function findRoot(
  repo: Repository,
  cwd: string,
  configFile: string | undefined,
  warn: Warn,
): ProjectSite | undefined {
  if (configFile !== undefined)
    return { path: '.', prefix: '', directory: repo.root, configFile: resolve(cwd, configFile) };
  for (let directory = cwd; ; directory = dirname(directory)) {
    const inner = pathWithin(repo.root, directory);
    if (inner === undefined) return undefined;
    const found = configIn(directory, warn);
    if (found) return { path: '.', prefix: asPrefix(inner), directory, configFile: found };
    if (inner === '') return undefined;
  }
}

export function noConfigError(firedByGit = false): PrekError {
  const forGit =
    'Set PREK_ALLOW_NO_CONFIG=1 for once, run `prek install --allow-missing-config` for good, or `prek uninstall`.';
  return new PrekError('no `prek.toml` or `.pre-commit-config.yaml` found in this folder or the ones above it', {
    hint: firedByGit ? forGit : 'Create one, or name one with `--config`.',
  });
}

/** The projects below the root, deepest first. Nothing is remembered between runs, so nothing can be stale. */
export async function findNested(repo: Repository, root: ProjectSite, warn: Warn): Promise<ProjectSite[]> {
  const found = await findOnDisk(repo, root.prefix, [...CONFIG_FILES, IGNORE_FILE]);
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
  return [...folders].sort(byReportOrder).flatMap((path) => {
    const prefix = `${root.prefix}${path}/`;
    const directory = join(root.directory, path);
    const configFile = isIgnored(prefix) ? undefined : configIn(directory, warn);
    return configFile ? [{ path, prefix, directory, configFile }] : [];
  });
}

export async function findConfigFiles(repo: Repository, cwd: string, warn: Warn): Promise<string[]> {
  const root = findRoot(repo, cwd, undefined, warn);
  if (!root) throw noConfigError();
  return [...(await findNested(repo, root, warn)), root].map(({ configFile }) => configFile);
}

export function depthOf(projectPath: string): number {
  return projectPath === '.' ? 0 : projectPath.split('/').length;
}

function byReportOrder(a: string, b: string): number {
  return depthOf(b) - depthOf(a) || (a.replaceAll('/', '\0') < b.replaceAll('/', '\0') ? -1 : 1);
}

function configIn(directory: string, warn: Warn): string | undefined {
  const [name, ...others] = CONFIG_FILES.filter((candidate) => isFile(join(directory, candidate)));
  if (name === undefined) return undefined;
  const file = join(directory, name);
  if (others.length > 0)
    warn({ message: `using \`${displayPath(file)}\`, and ignoring ${quoteAll(others)} beside it` });
  return file;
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

function isFile(path: string): boolean {
  try {
    return statSync(fsPath(path), { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
