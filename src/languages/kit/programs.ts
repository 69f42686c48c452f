import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { isProgram, namesIn } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { quoteAll } from '../../support/wording.ts';

export const EXE = IS_WINDOWS ? '.exe' : '';

/** Every program of this name on PATH, in order. A pattern finds the versioned names too, newest first. */
export function programsOnPath(name: string | RegExp, path: string = process.env.PATH ?? ''): string[] {
  const endings = IS_WINDOWS ? (process.env.PATHEXT ?? '.EXE;.CMD;.BAT').toLowerCase().split(';') : [''];
  const candidatesIn = (folder: string): string[] =>
    typeof name === 'string'
      ? endings.map((ending) => name + ending)
      : namesIn(folder)
          .filter((file) => name.test(file.replace(/\.exe$/i, '')))
          .sort(byNewest);
  const folders = [...new Set(path.split(delimiter))].filter((folder) => isAbsolute(folder));
  return folders.flatMap((folder) => candidatesIn(folder).map((file) => join(folder, file))).filter(isProgram);
}

/** The program in each version's folder, newest first. `folders` count from the home folder. */
export function keptByManagers(folders: string[], program: string): string[] {
  return folders
    .map((folder) => resolve(homedir(), folder))
    .flatMap((folder) => namesIn(folder).map((version) => join(folder, version, program + EXE)))
    .filter(isProgram)
    .sort(byNewest);
}

/** The program's folder, unless PATH leads to it already: moving a folder such as /usr/bin up would hide much else. */
export function folderToExpose(program: string, name: string = parse(program).name): string[] {
  const [first] = programsOnPath(name);
  return first && realpathSync(first) === realpathSync(program) ? [] : [dirname(program)];
}

/** The one that the variable names, or all of them. */
export function chosenPrograms(variable: string, names: string[]): string[] {
  const choice = process.env[variable]?.toLowerCase() || 'auto';
  if (choice === 'auto') return names;
  if (names.includes(choice)) return [choice];
  throw new PrekError(`${variable} cannot be \`${choice}\``, { hint: `Use one of ${quoteAll(['auto', ...names])}.` });
}

/** Orders texts that hold version numbers. */
export function byNewest(a: string, b: string): number {
  return b.localeCompare(a, 'en', { numeric: true });
}
