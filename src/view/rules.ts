// Which configs and ignore files count. Whatever is judged, it is by its own rules.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { isPackageManifest, tablesIn } from '../config/embedded.ts';
import { kindOnDisk } from '../files/file.ts';
import { compileIgnoreFiles } from '../files/ignore.ts';
import { ignoredAmong } from '../git/ignored.ts';
import { indexByPath, searchIndex } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import { findOnDisk } from '../git/walk.ts';
import { decodeBytes, fsPath } from '../support/bytes.ts';
import { PrekError } from '../support/errors.ts';
import { foldersAbove, pathWithin, trueFolder } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { withoutPackageEdits } from './config-edits.ts';
import { installedIn } from './installed.ts';
import { isRuleFile, RULE_NAME, type UnstagedChange, unstagedChanges } from './unstaged.ts';

/** Paths are counted from the top of the work tree. */
export interface Rules {
  /** Files of these names below `prefix`, outside dot folders, ignored folders and other repositories. */
  find(repo: Repository, prefix: string, names: readonly string[]): Promise<string[]>;
  /** The files of these names that the judged tree holds, even if a sparse checkout lacks them. */
  list(repo: Repository, names: readonly string[]): Promise<string[]>;
  /** Whether this config or ignore file is part of the judged tree. One that is not may add hooks, but hide none. */
  holds(path: string): boolean;
  /** Of these files, named in full, the paths of those that are in the work tree, but neither judged nor installed. */
  lacking(files: string[]): Promise<string[]>;
  /** Whether the user's version of this manifest has a table of prek's that the judged one lacks, or has otherwise. */
  hasUnstagedTable(path: string): boolean;
  /** Throws if the user has changes to any of these files, named in full, that the commit would lack. */
  refuseUnstaged(files: string[]): void;
}

export const DISK_RULES: Rules = {
  find: findOnDisk,
  async list(repo, names) {
    const [tracked, onDisk] = await Promise.all([listTracked(repo, names), findOnDisk(repo, '', names)]);
    return [...new Set([...tracked, ...onDisk])];
  },
  holds: () => true,
  lacking: async () => [],
  hasUnstagedTable: () => false,
  refuseUnstaged() {},
};

/** For a commit that exists, and that the index holds. */
export async function trackedRules(repo: Repository): Promise<Rules> {
  const tracked = await trackedRuleFiles(repo);
  return {
    find: (now, prefix, names) => notIgnored(now, tracked, namedIn(tracked, prefix, names)),
    list: listTracked,
    holds: (path) => tracked.has(path),
    lacking: (files) => untrackedAmong(repo, files),
    hasUnstagedTable: () => false,
    refuseUnstaged() {},
  };
}

/** For a commit under way. An untracked config still makes a project, so that a new one can be tried. */
export async function stagedRules(repo: Repository): Promise<Rules> {
  const unstaged = await unstagedOfRules(repo);
  const tracked = await trackedRuleFiles(repo);
  const [refused, withTables] = [new Set<string>(), new Set<string>()];
  for (const { path } of unstaged.filter(({ marks }) => !marks)) {
    const [table] = isPackageManifest(path) ? tablesIn(join(repo.root, path)) : [];
    // A manifest that is half typed does not tell whether its table has changed. The staged one judges anyway.
    if (table?.value === null) continue;
    refused.add(path);
    if (table?.format === 'prek') withTables.add(path);
  }
  return {
    async find(now, prefix, names) {
      const onDisk = new Set(await findOnDisk(now, prefix, names));
      const hidden = namedIn(tracked, prefix, names).filter((path) => !onDisk.has(path));
      return [...onDisk, ...(await notIgnored(now, tracked, hidden))];
    },
    list: listTracked,
    holds: (path) => tracked.has(path),
    lacking: (files) => untrackedAmong(repo, files),
    hasUnstagedTable: (path) => withTables.has(path),
    refuseUnstaged(files) {
      const paths = refused.size > 0 ? files.flatMap((file) => pathsOf(repo, file)) : [];
      const found = new Set(paths.filter((path) => refused.has(path)));
      if (found.size > 0) throw notStagedError([...found]);
    },
  };
}

/** The unstaged changes that could be to a config, since any file may be a base. */
export function unstagedOfRules(repo: Repository): Promise<UnstagedChange[]> {
  return repo.remember('unstaged rules', async () => {
    const changes = await unstagedChanges(repo);
    const ofRules = new Set(await withoutPackageEdits(repo, changes));
    return changes.filter((change) => change.marks || ofRules.has(change));
  });
}

export function notStagedError(paths: string[]): PrekError {
  return new PrekError(`Changes to the configuration are not staged: ${quoteAll(paths)}`, {
    hint: 'Stage them with `git add`, and try again.',
  });
}

async function untrackedAmong(repo: Repository, files: string[]): Promise<string[]> {
  if (files.length === 0) return [];
  const [indexed, isInstalled] = [await indexByPath(repo), installedIn(repo.root)];
  const isInSubmodule = (path: string): boolean =>
    foldersAbove(path).some((folder) => indexed.has(folder.slice(0, -1)));
  const paths = files.flatMap((file) => pathWithin(repo.root, trueFolder(file)) ?? []);
  const untracked = paths.filter((path) => !indexed.has(path) && !isInSubmodule(path) && !isInstalled(path));
  const vendored = await ignoredAmong(
    repo,
    untracked.filter((path) => /(^|\/)vendor\//.test(path)),
  );
  return untracked.filter((path) => !vendored.has(path));
}

async function trackedRuleFiles(repo: Repository): Promise<Set<string>> {
  return new Set((await searchIndex(repo, RULE_NAME)).filter(isRuleFile));
}

async function listTracked(repo: Repository, names: readonly string[]): Promise<string[]> {
  const anyName = new RegExp(names.map((name) => name.replace(/\W/g, '\\$&')).join('|'), 'g');
  return (await searchIndex(repo, anyName)).filter((path) => names.includes(posix.basename(path)));
}

function namedIn(tracked: Set<string>, prefix: string, names: readonly string[]): string[] {
  const isInDotFolder = (path: string): boolean => /(^|\/)\.[^/]*\//.test(path.slice(prefix.length));
  return [...tracked].filter(
    (path) => path.startsWith(prefix) && names.includes(posix.basename(path)) && !isInDotFolder(path),
  );
}

/** Only tracked `.gitignore` files count, not `info/exclude` or the user's own. A sparse checkout may lack a file. */
async function notIgnored(repo: Repository, tracked: Set<string>, paths: string[]): Promise<string[]> {
  const present = paths.filter((path) => kindOnDisk(join(repo.root, path)) !== 'missing');
  const folders = present.filter((path) => path.includes('/'));
  const ignoreFiles = [...tracked].filter(
    (path) =>
      posix.basename(path) === '.gitignore' &&
      folders.some((other) => other.startsWith(path.slice(0, -'.gitignore'.length))),
  );
  const isIgnored = await compileIgnoreFiles(repo.root, ignoreFiles);
  return present.filter((path) => !path.includes('/') || !isIgnored(`${posix.dirname(path)}/`));
}

/** A symlink may lead to the file's folder, and the file may be one itself. */
export function pathsOf({ root }: Repository, file: string): string[] {
  const real = (path: string): string => {
    try {
      return decodeBytes(realpathSync.native(fsPath(path), 'buffer'));
    } catch {
      return path;
    }
  };
  return [file, join(real(dirname(file)), basename(file)), real(file)].flatMap((path) => pathWithin(root, path) ?? []);
}
