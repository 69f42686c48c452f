import { basename, dirname, join, resolve } from 'node:path';
import { PROJECT_FILES, PYPROJECT } from '../config/names.ts';
import { autohooksTableOf, isPyproject } from '../config/pyproject.ts';
import { kindOnDisk } from '../files/file.ts';
import type { Repository } from '../git/repository.ts';
import { isFile } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';
import { asPrefix, displayPath, pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { DISK_RULES, type Rules } from '../view/rules.ts';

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
  rules: Rules = DISK_RULES,
): ProjectSite | undefined {
  if (configFile !== undefined)
    return { path: '.', prefix: '', directory: repo.root, configFile: resolve(cwd, configFile) };
  for (const directory of foldersUpward(repo, cwd)) {
    const prefix = asPrefix(pathWithin(repo.root, directory) ?? '');
    const found = judgedConfigIn({ prefix, directory }, rules, warn);
    if (found) return { path: '.', prefix, directory, configFile: found };
  }
  return undefined;
}

/** From `folder` to the top of the work tree. */
export function foldersUpward(repo: Repository, folder: string): string[] {
  const inner = pathWithin(repo.root, folder);
  if (inner === undefined) return [];
  return inner === '' ? [folder] : [folder, ...foldersUpward(repo, dirname(folder))];
}

/** An untracked config does not take the place of one that the judged tree holds. */
export function judgedConfigIn(
  { prefix, directory }: Pick<ProjectSite, 'prefix' | 'directory'>,
  rules: Rules,
  warn: Warn,
  names: readonly string[] = PROJECT_FILES,
): string | undefined {
  const held = names.filter((name) => rules.holds(prefix + name));
  const untracked = configIn(
    directory,
    warn,
    names.filter((name) => !held.includes(name)),
  );
  const judged = configIn(directory, warn, held);
  if (judged && untracked && !isPyproject(untracked))
    warn({
      message: `using \`${displayPath(judged)}\`, and ignoring the untracked \`${basename(untracked)}\` beside it`,
    });
  return judged ?? untracked;
}

/** A config that cannot be read still counts, so that its project is not passed over in silence. */
function isConfig(file: string): boolean {
  return !['missing', 'directory'].includes(kindOnDisk(file));
}

export function configIn(directory: string, warn: Warn, names: readonly string[] = PROJECT_FILES): string | undefined {
  const [name, ...others] = names.filter(
    (candidate) => candidate !== PYPROJECT && isConfig(join(directory, candidate)),
  );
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
