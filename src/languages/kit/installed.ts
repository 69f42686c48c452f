// The programs that a project has installed for itself.
import { join } from 'node:path';
import { statOrNothing } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { foldersAbove } from '../../support/paths.ts';

const PROGRAM_FOLDERS = ['node_modules/.bin', IS_WINDOWS ? '.venv/Scripts' : '.venv/bin'];

export interface Place {
  directory: string;
  /** The same folder, counted from the top of the work tree. */
  prefix: string;
}

/** From the project's folder to the top of the work tree. What lies above that is not the repository's. */
export function foldersUpFrom({ directory, prefix }: Place): string[] {
  return [prefix, ...foldersAbove(prefix)].map((_, depth) => join(directory, '../'.repeat(depth), '.'));
}

/** The nearest first. */
export function programFoldersOf(project: Place): string[] {
  return foldersUpFrom(project).flatMap(programFoldersIn);
}

export function programFoldersIn(folder: string): string[] {
  return PROGRAM_FOLDERS.map((name) => join(folder, name)).filter((path) => statOrNothing(path)?.isDirectory());
}
