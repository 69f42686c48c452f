import { basename, dirname, join, resolve } from 'node:path';
import { configFormatOf, type EmbeddedTable, isPackageManifest } from '../config/embedded.ts';
import { PROJECT_FILES, PYPROJECT } from '../config/names.ts';
import { kindOnDisk } from '../files/file.ts';
import type { Repository } from '../git/repository.ts';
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
  if (judged && untracked && configFormatOf(untracked) === 'prek')
    warn({
      message: `using \`${displayPath(judged)}\`, and ignoring the untracked \`${basename(untracked)}\` beside it`,
    });
  // It is found so that it can be refused, as any unstaged config is.
  const unstaged = held.find((name) => rules.hasUnstagedTable(prefix + name));
  return judged ?? untracked ?? (unstaged && join(directory, unstaged));
}

/** A config that cannot be read still counts, so that its project is not passed over in silence. */
function formatOnDisk(file: string): EmbeddedTable['format'] | undefined {
  const isThere = isPackageManifest(file) || !['missing', 'directory'].includes(kindOnDisk(file));
  return isThere ? configFormatOf(file) : undefined;
}

/** The plugins of autohooks count only where there is no other config. */
export function configIn(directory: string, warn: Warn, names: readonly string[] = PROJECT_FILES): string | undefined {
  const formats = names.map((name) => formatOnDisk(join(directory, name)));
  const [name, ...others] = names.filter((_, i) => formats[i] === 'prek');
  if (name === undefined) return formats.includes('autohooks') ? join(directory, PYPROJECT) : undefined;
  const file = join(directory, name);
  if (others.length > 0)
    warn({ message: `using \`${displayPath(file)}\`, and ignoring ${quoteAll(others)} beside it` });
  return file;
}

/** A project inside a workspace is served by the workspace's shims. */
export function servingFolder(repo: Repository, project: string): string {
  return configIn(repo.root, () => {}) ? repo.root : project;
}
