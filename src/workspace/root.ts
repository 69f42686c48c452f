import { dirname, join, resolve } from 'node:path';
import { CONFIG_FILES } from '../config/names.ts';
import { autohooksTableOf, PYPROJECT } from '../config/pyproject.ts';
import type { Question } from '../git/batch.ts';
import type { Repository } from '../git/repository.ts';
import { walkQuestion } from '../git/walk.ts';
import { isFile } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';
import { asPrefix, displayPath, pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';

export const IGNORE_FILE = '.prekignore';
/** In order of precedence within one folder. */
export const PROJECT_FILES = [...CONFIG_FILES, PYPROJECT];
export const SOUGHT_FILES = [...PROJECT_FILES, IGNORE_FILE];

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
  for (const directory of foldersUpward(repo, cwd)) {
    const found = configIn(directory, warn);
    if (found)
      return { path: '.', prefix: asPrefix(pathWithin(repo.root, directory) ?? ''), directory, configFile: found };
  }
  return undefined;
}

/** From `folder` to the top of the work tree. */
export function foldersUpward(repo: Repository, folder: string): string[] {
  const inner = pathWithin(repo.root, folder);
  if (inner === undefined) return [];
  return inner === '' ? [folder] : [folder, ...foldersUpward(repo, dirname(folder))];
}

/** What `findNested` will ask git. */
export function discoveryQuestion(repo: Repository, root: ProjectSite): Question {
  return walkQuestion(repo, root.prefix, SOUGHT_FILES);
}

export function configIn(directory: string, warn: Warn, names: readonly string[] = PROJECT_FILES): string | undefined {
  const [name, ...others] = names.filter((candidate) => candidate !== PYPROJECT && isFile(join(directory, candidate)));
  if (name === undefined) {
    const pyproject = join(directory, PYPROJECT);
    return names.includes(PYPROJECT) && isFile(pyproject) && autohooksTableOf(pyproject) !== undefined
      ? pyproject
      : undefined;
  }
  const file = join(directory, name);
  if (others.length > 0)
    warn({ message: `using \`${displayPath(file)}\`, and ignoring ${quoteAll(others)} beside it` });
  return file;
}

/** A project inside a workspace is served by the workspace's shims. */
export function servingFolder(repo: Repository, project: string): string {
  return configIn(repo.root, () => {}) ? repo.root : project;
}
