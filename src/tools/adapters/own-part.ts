// Which files a run over a whole folder should judge: not those that have a run of their own, nor those that git ignores.
import { basename, join, resolve } from 'node:path';
import { splitNul, tryGit } from '../../git/command.ts';
import { namesIn } from '../../support/disk.ts';
import { pathWithin, upward } from '../../support/paths.ts';
import type { Request } from './adapter.ts';
import { holds, isDirectory } from './folders.ts';

/** How a tool searches folders. */
export interface Search {
  source: RegExp;
  /** Is asked only about what lies below a given path. */
  skips(path: string, isFolder: boolean): boolean;
}

/** That of Python's type checkers, if their config excludes nothing. */
export const PYTHON: Search = {
  source: /\.pyi?$/,
  skips: (path) => /^(\.|(__pycache__|site-packages|node_modules)$)/.test(basename(path)),
};

/** Its paths are absolute. */
export interface OwnPart {
  /** The given paths that hold a source, or are missing. */
  targets: string[];
  sources: string[];
  /** What the tool would take too, unless it is told not to. */
  leftOut: string[];
}

export async function ownPartOf(request: Request, paths: string[], search: Search): Promise<OwnPart> {
  const ignored = await listedByGit(request, ['--others', '--ignored', '--directory']);
  const foreign = new Set([...ignored, ...request.nested.map((folder) => resolve(request.directory, folder))]);
  const leftOut: string[] = [];
  const sourcesAt = (path: string): string[] => {
    const isFolder = isDirectory(path);
    if (!(isFolder || search.source.test(path)) || search.skips(path, isFolder)) return [];
    if (!foreign.has(path)) return isFolder ? sourcesIn(path) : [path];
    leftOut.push(path);
    return [];
  };
  const sourcesIn = (folder: string): string[] => namesIn(folder).flatMap((name) => sourcesAt(join(folder, name)));

  const found = [...new Set(paths)]
    .filter((path) => !upward(path).some((above) => foreign.has(above)))
    .map((path) => ({ path, sources: isDirectory(path) ? sourcesIn(path) : [path] }))
    .filter(({ sources }) => sources.length > 0);
  return { targets: found.map(({ path }) => path), sources: found.flatMap(({ sources }) => sources), leftOut };
}

/** Of the paths that a config above names, the part that lies in the hook's folder. */
export function narrowed({ directory }: Request, paths: string[], search: Search): string[] {
  return paths.flatMap((path) => {
    if (holds(directory, path)) return path;
    const between = upward(directory).filter((folder) => pathWithin(path, folder));
    return between.length > 0 && !between.some((folder) => search.skips(folder, true)) ? directory : [];
  });
}

/** A glob that matches nothing stands for itself. */
export async function expanded(patterns: string[], cwd: string): Promise<string[]> {
  const options = { cwd, onlyFiles: false, braceExpansion: false, extglob: false, suppressErrors: true };
  const paths: string[][] = [];
  for (const pattern of patterns) {
    const matches = /[*?[]/.test(pattern) ? await (await import('fast-glob')).default(pattern, options) : [];
    paths.push(matches.length > 0 ? matches : [pattern]);
  }
  return paths.flat().map((path) => resolve(cwd, path));
}

/** The files of the work tree that match one of these pathspecs, and that git does not ignore. */
export async function filesOfTree(request: Request, ...pathspecs: string[]): Promise<string[]> {
  return [...new Set(await listedByGit(request, ['--cached', '--others', '--', ...pathspecs]))].sort();
}

async function listedByGit({ root, env }: Request, args: string[]): Promise<string[]> {
  const options = { cwd: root, env: { ...env, GIT_LITERAL_PATHSPECS: '0' } };
  const { stdout } = await tryGit(['ls-files', '-z', '--exclude-standard', ...args], options);
  return splitNul(stdout).map((path) => resolve(root, path));
}
