import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { errorCode, PrekError } from './errors.ts';

export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** `path` relative to `folder`, with forward slashes; empty for the folder itself, undefined if it lies outside. */
export function pathWithin(folder: string, path: string): string | undefined {
  const inner = toPosix(relative(folder, path));
  return inner === '..' || inner.startsWith('../') || isAbsolute(inner) ? undefined : inner;
}

/**
 * Unlike `process.cwd()`, it can be compared with git's paths. Windows lets a process enter a folder in another case,
 * by a short name, or through a junction or a substituted drive.
 */
export function currentFolder(): string {
  try {
    return trueFolder(process.cwd());
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    throw new PrekError('the current folder no longer exists', { hint: 'Change to one that does.' });
  }
}

/** The name that git would give the folder or file, if it is there. */
export function trueFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    // Some RAM disks and network drives cannot tell.
    return folder;
  }
}

/** Short for files below the current folder, and whole for the rest. */
export function displayPath(path: string): string {
  return pathWithin(currentFolder(), path) || path;
}

/** A relative folder as the start of the paths inside it: `a/b/`, or nothing for the top. */
export function asPrefix(folder: string): string {
  return folder === '' || folder === '.' ? '' : `${folder}/`;
}

/** Our entry script. All the bundle's files are in one folder. */
export function ownProgram(): string {
  return join(__dirname, 'prek.js');
}

/** An absolute path, and each folder that holds it. */
export function upward(path: string): string[] {
  return path === dirname(path) ? [path] : [path, ...upward(dirname(path))];
}

/** The folders that hold a file or folder, as prefixes, from the nearest up to the top. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = path; folder !== ''; ) {
    folder = folder.slice(0, folder.lastIndexOf('/', folder.length - 2) + 1);
    folders.push(folder);
  }
  return folders;
}

/** The folder that holds a file, as a prefix. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** From a folder back to the top: `../../` for the prefix `a/b/`. */
export function wayUp(prefix: string): string {
  return prefix.replace(/[^/]+/g, '..');
}
