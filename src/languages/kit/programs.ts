import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { namesIn } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';

export const EXE = IS_WINDOWS ? '.exe' : '';

/** Every program of this name on PATH, in order. A pattern finds the versioned names too, newest first. */
export function programsOnPath(name: string | RegExp, path: string = process.env.PATH ?? ''): string[] {
  const endings = IS_WINDOWS ? (process.env.PATHEXT ?? '.EXE;.CMD;.BAT').toLowerCase().split(';') : [''];
  const candidatesIn = (folder: string): string[] =>
    typeof name === 'string'
      ? endings.map((ending) => name + ending)
      : namesIn(folder)
          .filter((file) => name.test(file.replace(/\.exe$/i, '')))
          .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
  const folders = [...new Set(path.split(delimiter))].filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => candidatesIn(folder).map((file) => join(folder, file))).filter(isProgram);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
