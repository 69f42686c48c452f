// Where the packages of one ecosystem lie, and which of them a path or a workspace's globs mean.
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { compileSearch } from '../files/regex/search.ts';
import { remember } from '../support/collections.ts';
import type { Diagnostic } from '../support/errors.ts';
import { asPrefix, foldersAbove } from '../support/paths.ts';
import type { Manifest } from './manifest.ts';
import type { Package } from './package.ts';

const ARCHIVE = /\.(?:tgz|tar|tar\.\w+|whl|zip)$/i;

export class Layout {
  /** For each folder, the packages in it or below it. */
  private readonly within = new Map<string, Manifest[]>();

  constructor(readonly manifests: Map<string, Manifest>) {
    for (const manifest of manifests.values())
      for (const prefix of foldersAbove(manifest.path)) remember(this.within, prefix, () => []).push(manifest);
  }

  /** The packages whose folders match a glob that is counted from `root`. */
  matching(root: string, glob: string): Manifest[] {
    // A folder's own name may look like a glob.
    const named = folderAt(root, glob);
    if (named === undefined) return [];
    const exact = this.manifests.get(named);
    const wild = glob.search(/(?<![^/])[^/]*[*?[{(]/);
    if (exact || wild < 0) return exact ? [exact] : [];
    const base = folderAt(root, glob.slice(0, wild)) ?? root;
    const matches = compile(posix.join(glob.slice(wild), '*'));
    return (this.within.get(base) ?? []).filter(({ path }) => matches(path.slice(base.length)));
  }

  /**
   * What a path dependency in the folder `from` means: the prefixes of folders, or the path of an archive. One such as
   * `../lib/dist` is built from the package around it.
   */
  targetsAt(from: string, path: string): string[] {
    const folder = folderAt(from, path);
    if (folder === undefined) return [];
    if (this.manifests.has(folder)) return [folder];
    const target = ARCHIVE.test(path) ? folder.slice(0, -1) : folder;
    const around = foldersAbove(folder).find((prefix) => this.manifests.has(prefix));
    return around === undefined || from.startsWith(around) ? [target] : [target, around];
  }
}

/** A folder among the targets is a dependency, and an archive is one more pin. */
export function linksTo(targets: string[], pins: string[]): Pick<Package, 'dependencies' | 'pins'> {
  const isFolder = (target: string): boolean => target === '' || target.endsWith('/');
  return { dependencies: targets.filter(isFolder), pins: [...pins, ...targets.filter((target) => !isFolder(target))] };
}

/** Undefined if it lies outside the repository. */
export function folderAt(from: string, path: string): string | undefined {
  if (/^([/\\~]|[a-z]:)/i.test(path)) return undefined;
  const folder = posix.join(from, path.replaceAll('\\', '/'), '.');
  return folder === '..' || folder.startsWith('../') ? undefined : asPrefix(folder);
}

/** The same for what may be a file. */
export function pathAt(from: string, path: string): string | undefined {
  return folderAt(from, path)?.slice(0, -1);
}

/** The nearest fault in this folder or above it. A file that cannot be read may have been a workspace's root. */
export function faultOver(prefix: string, ...kinds: Map<string, Manifest>[]): Diagnostic | undefined {
  for (const folder of [prefix, ...foldersAbove(prefix)])
    for (const manifests of kinds) {
      const fault = manifests.get(folder)?.fault;
      if (fault) return fault;
    }
  return undefined;
}

function compile(glob: string): (path: string) => boolean {
  try {
    // Its own matcher backtracks without bound. Python reads what it writes as JavaScript does.
    return compileSearch(picomatch.makeRe(glob, { dot: true, nonegate: true, windows: false }).source);
  } catch {
    // It is too long or too deep. No package manager would find anything with it.
    return () => false;
  }
}
