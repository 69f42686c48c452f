import { isAbsolute, join, relative, sep } from 'node:path';

export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** `path` relative to `folder`, with forward slashes; empty for the folder itself, undefined if it lies outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inner = toPosix(relative(folder, path));
  return inner === '..' || inner.startsWith('../') || isAbsolute(inner) ? undefined : inner;
}

/** Short for files below the current folder, and whole for the rest. */
export function displayPath(path: string): string {
  return pathWithin(process.cwd(), path) || path;
}

/** A relative folder as the start of the paths inside it: `a/b/`, or nothing for the top. */
export function asPrefix(folder: string): string {
  return folder === '' || folder === '.' ? '' : `${folder}/`;
}

/** Our entry script. All the bundle's files are in one folder. */
export function ownProgram(): string {
  return join(__dirname, 'prek.js');
}
