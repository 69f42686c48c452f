// The files that a run is about.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { CandidateFile, kindOnDisk } from '../files/file.ts';
import { checkGlobOption } from '../files/glob.ts';
import type { FileKind } from '../files/tags.ts';
import { indexByPath, indexListing } from '../git/index-listing.ts';
import { diskAbilities, type Entry, MODE, survivorsOf, touchedFiles } from '../git/listings.ts';
import { entriesToCommit } from '../git/merge.ts';
import { changesBetween } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import { asIndexed } from '../git/spelling.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { asPrefix, pathWithin, toPosix } from '../support/paths.ts';
import { insideOf, pathBelow, respelled } from '../support/spelling.ts';
import { countOf, quoteAll, quoteSome } from '../support/wording.ts';
import type { BranchChanges } from './changed.ts';
import type { FileSource } from './source.ts';
import { markedFiles } from './unstaged.ts';

export const KIND_BY_MODE: Record<string, FileKind> = {
  [MODE.file]: 'file',
  [MODE.executable]: 'executable',
  [MODE.symlink]: 'symlink',
  [MODE.submodule]: 'directory',
};

export interface FileRequest {
  source: FileSource;
  cwd: string;
  /** The folder that holds the judged index or commit. Undefined if the disk is judged. */
  treeRoot: string | undefined;
  /** Set for the source `changed`. */
  branch: BranchChanges | undefined;
}

/** No file is opened until a filter asks, by which time the judged content is in place. */
export async function collectFiles(
  repo: Repository,
  request: FileRequest,
  { warn, note }: { warn: Warn; note(text: string): void },
): Promise<CandidateFile[]> {
  const { source, cwd, treeRoot, branch } = request;
  const noteAbsent = (count: number): void => {
    if (count > 0) note(`Not checked: ${countOf(count, 'tracked file')} that this checkout lacks`);
  };
  switch (source.kind) {
    case 'none':
      return [];
    case 'all': {
      const [files, { absent }] = await Promise.all([trackedFiles(repo), markedFiles(repo)]);
      noteAbsent(absent.length);
      return files;
    }
    case 'changed': {
      const files = await asOnDisk(
        repo,
        survivorsOf(branch?.changes ?? []).map(({ path }) => path),
      );
      if (!branch?.isEverything) {
        noteAbsent(files.filter(({ kind }) => kind === 'missing').length);
        return files;
      }
      noteAbsent((await markedFiles(repo)).absent.length);
      return withTrackedFiles(repo, files);
    }
    case 'message':
      return [messageFile(repo, source.file, cwd)];
    case 'named': {
      const paths = [
        ...(await asIndexed(repo, namedFiles(repo, source.files, cwd, warn))),
        ...(await matchingFiles(repo, source, cwd, warn)),
      ];
      const files = await asOnDisk(repo, [...new Set(paths)]);
      noteAbsent(files.filter(({ kind }) => kind === 'missing').length);
      return files;
    }
  }
  const entries = await entriesOf(repo, source, warn);
  if (treeRoot) return entries.map(({ path, mode }) => new CandidateFile(treeRoot, path, KIND_BY_MODE[mode]));
  const files = await asOnDisk(
    repo,
    entries.map(({ path }) => path),
  );
  const missing = files.flatMap(({ kind, path }) => (kind === 'missing' ? path : []));
  if (missing.length > 0) warn({ message: `not checked, since they are not on the disk: ${quoteSome(missing)}` });
  return files;
}

/** Git has just compared every file with the disk, so for an untouched one its mode saves an lstat. */
async function trackedFiles(repo: Repository): Promise<CandidateFile[]> {
  const [index, touched, disk] = await Promise.all([indexListing(repo), touchedFiles(repo), diskAbilities(repo)]);
  const touchedPaths = new Set(touched.map(({ path }) => path));
  return index.paths.map((path, place) => {
    const { mode, watched } = index.entryAt(place);
    if (mode === MODE.symlink && !disk.symlinks) return asLink(repo, path);
    const isUntouched = watched && mode !== MODE.submodule && (touchedPaths.size === 0 || !touchedPaths.has(path));
    return new CandidateFile(repo.root, path, disk.fileMode && isUntouched ? KIND_BY_MODE[mode] : undefined);
  });
}

export async function withTrackedFiles(repo: Repository, files: CandidateFile[]): Promise<CandidateFile[]> {
  const known = new Set(files.map(({ path }) => path));
  const others = (await trackedFiles(repo)).filter(({ path }) => !known.has(path));
  return [...files, ...others].sort((a, b) => (a.path < b.path ? -1 : 1));
}

async function entriesOf(
  repo: Repository,
  source: Extract<FileSource, { kind: 'staged' | 'range' | 'pushed' }>,
  warn: Warn,
): Promise<Entry[]> {
  if (source.kind === 'range') return survivorsOf(await changesBetween(repo, source.from, source.to, warn));
  return source.kind === 'staged' ? entriesToCommit(repo) : source.files;
}

export async function asOnDisk(repo: Repository, paths: string[]): Promise<CandidateFile[]> {
  const indexed = (await diskAbilities(repo)).symlinks ? undefined : await indexByPath(repo);
  return paths.map((path) =>
    indexed?.get(path)?.mode === MODE.symlink ? asLink(repo, path) : new CandidateFile(repo.root, path),
  );
}

/** With `core.symlinks` off, git checks a link out as a file that holds its target. */
function asLink({ root }: Repository, path: string): CandidateFile {
  const kind = kindOnDisk(`${root}/${path}`);
  return new CandidateFile(root, path, kind === 'file' || kind === 'executable' ? 'symlink' : kind);
}

function messageFile(repo: Repository, name: string, cwd: string): CandidateFile {
  const file = resolve(cwd, name);
  if (kindOnDisk(file) === 'missing') throw new PrekError(`the commit message file \`${name}\` does not exist`);
  return new CandidateFile(repo.root, toPosix(relative(repo.root, file)));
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
  const folders = prefixes.map((prefix) => insideOf(repo.root, prefix));
  const isHere = insideOf(repo.root, here);
  return (await indexListing(repo)).paths.filter(
    (path) => folders.some((holds) => holds(`${path}/`)) || (isHere(path) && matchesGlob(pathBelow(here, path))),
  );
}

/** The path may reach the repository through a symlink, or under another spelling. */
function pathInRepository(repo: Repository, absolute: string): string | undefined {
  try {
    return (
      pathWithin(repo.root, absolute) ??
      pathWithin(repo.root, respelled(absolute, [repo.root])) ??
      pathWithin(repo.root, join(realpathSync.native(dirname(absolute)), basename(absolute)))
    );
  } catch {
    return undefined;
  }
}
