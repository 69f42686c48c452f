// The programs that a project has installed for itself.
import { join } from 'node:path';
import { modulesAbove } from '../../ecosystems/installed/outer.ts';
import { statOrNothing } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { foldersAbove } from '../../support/paths.ts';

const PROGRAM_FOLDERS = ['node_modules/.bin', IS_WINDOWS ? '.venv/Scripts' : '.venv/bin'];

export interface Place {
  directory: string;
  /** The same folder, counted from the top of the work tree. */
  prefix: string;
}

/** Where a path of a temporary checkout is in the user's work tree. */
type InWorkTree = (path: string) => string;

/** From the project's folder to the top of the work tree. What lies above that is not the repository's. */
export function foldersUpFrom({ directory, prefix }: Place): string[] {
  return [prefix, ...foldersAbove(prefix)].map((_, depth) => join(directory, '../'.repeat(depth), '.'));
}

/** The nearest first. */
export function programFoldersOf(project: Place, inWorkTree?: InWorkTree): string[] {
  return [...foldersUpFrom(project).flatMap(programFoldersIn), ...programFoldersAbove(project, inWorkTree)];
}

export function programFoldersIn(folder: string): string[] {
  return PROGRAM_FOLDERS.map((name) => join(folder, name)).filter(isFolder);
}

/**
 * Node looks above the work tree too. `uv run` and Yarn's Plug'n'Play do not, and an outer `.venv` would import the
 * sources of another work tree.
 */
export function programFoldersAbove(project: Place, inWorkTree: InWorkTree = (path) => path): string[] {
  const top = inWorkTree(foldersUpFrom(project).at(-1) as string);
  return modulesAbove(top)
    .map((modules) => join(modules, '.bin'))
    .filter(isFolder);
}

function isFolder(path: string): boolean {
  return statOrNothing(path)?.isDirectory() === true;
}
