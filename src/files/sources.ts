import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { indexListing } from '../git/index-listing.ts';
import type { Entry } from '../git/listings.ts';
import { diskAbilities, MODE, touchedFiles } from '../git/listings.ts';
import { pathsToCommit } from '../git/merge.ts';
import { changesBetween } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { asPrefix, pathWithin, toPosix } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { CandidateFile, kindOnDisk } from './file.ts';
import { checkGlobOption } from './glob.ts';
import type { FileKind } from './tags.ts';

/** Which files a run is about. Paths and globs are relative to the current folder. */
export type FileSource =
  | { kind: 'staged' }
  | { kind: 'all' }
  | { kind: 'none' }
  | { kind: 'range'; from: string; to: string }
  | { kind: 'pushed'; files: Entry[]; base: string | undefined; commit: string }
  | { kind: 'named'; files: string[]; directories: string[]; globs: string[] }
  | { kind: 'message'; file: string };

export const KIND_BY_MODE: Record<string, FileKind> = {
  [MODE.file]: 'file',
  [MODE.executable]: 'executable',
  [MODE.symlink]: 'symlink',
};

/** The disk is not consulted about a file until a filter asks, by which time the staged content may be in place. */
export async function collectFiles(
  repo: Repository,
  source: FileSource,
  cwd: string,
  warn: Warn,
): Promise<CandidateFile[]> {
  if (source.kind === 'all') return trackedFiles(repo);
  return (await collectPaths(repo, source, cwd, warn)).map((path) => new CandidateFile(repo.root, path));
}

async function collectPaths(
  repo: Repository,
  source: Exclude<FileSource, { kind: 'all' }>,
  cwd: string,
  warn: Warn,
): Promise<string[]> {
  switch (source.kind) {
    case 'none':
      return [];
    case 'staged':
      return pathsToCommit(repo);
    case 'range':
      return (await changesBetween(repo, source.from, source.to, warn)).flatMap(({ status, path }) =>
        status === 'D' ? [] : path,
      );
    case 'pushed':
      return source.files.map(({ path }) => path);
    case 'message': {
      const file = resolve(cwd, source.file);
      if (kindOnDisk(file) === 'missing')
        throw new PrekError(`the commit message file \`${source.file}\` does not exist`);
      return [toPosix(relative(repo.root, file))];
    }
    case 'named':
      return [
        ...new Set([...namedFiles(repo, source.files, cwd, warn), ...(await matchingFiles(repo, source, cwd, warn))]),
      ];
  }
}

/** Git has just compared every file with the disk, so for an untouched one its mode saves an lstat. */
export async function trackedFiles(repo: Repository): Promise<CandidateFile[]> {
  const [index, touched, disk] = await Promise.all([indexListing(repo), touchedFiles(repo), diskAbilities(repo)]);
  const touchedPaths = new Set(touched.map(({ path }) => path));
  const modesHold = disk.fileMode && disk.symlinks;
  return index.paths.map((path, place) => {
    const { mode, watched } = index.entryAt(place);
    const isUntouched = watched && (touchedPaths.size === 0 || !touchedPaths.has(path));
    return new CandidateFile(repo.root, path, modesHold && isUntouched ? KIND_BY_MODE[mode] : undefined);
  });
}

function namedFiles(repo: Repository, files: string[], cwd: string, warn: Warn): string[] {
  const paths: string[] = [];
  const missing: string[] = [];
  const outside: string[] = [];
  for (const file of files) {
    const absolute = resolve(cwd, file);
    const path = pathInRepository(repo, absolute);
    if (kindOnDisk(absolute) === 'missing') missing.push(file);
    else if (path === undefined) outside.push(file);
    else paths.push(path);
  }
  if (missing.length > 0) warn({ message: `ignored files that do not exist: ${quoteAll(missing)}` });
  if (outside.length > 0) warn({ message: `ignored files outside the repository: ${quoteAll(outside)}` });
  return paths;
}

async function matchingFiles(
  repo: Repository,
  { directories, globs }: { directories: string[]; globs: string[] },
  cwd: string,
  warn: Warn,
): Promise<string[]> {
  if (directories.length + globs.length === 0) return [];
  const here = asPrefix(pathWithin(repo.root, cwd) ?? '');
  const matchesGlob = checkGlobOption(globs);
  const prefixes = directories.flatMap((directory) => {
    const absolute = resolve(cwd, directory);
    const path = kindOnDisk(absolute) === 'missing' ? undefined : pathInRepository(repo, absolute);
    if (path === undefined) warn({ message: `ignored \`${directory}\`, which is not a folder of the repository` });
    return path === undefined ? [] : [asPrefix(path)];
  });
  return (await indexListing(repo)).paths.filter(
    (path) =>
      prefixes.some((prefix) => `${path}/`.startsWith(prefix)) ||
      (path.startsWith(here) && matchesGlob(path.slice(here.length))),
  );
}

/** The path may reach the repository through a symlink. */
function pathInRepository(repo: Repository, absolute: string): string | undefined {
  try {
    return (
      pathWithin(repo.root, absolute) ??
      pathWithin(repo.root, join(realpathSync(dirname(absolute)), basename(absolute)))
    );
  } catch {
    return undefined;
  }
}
