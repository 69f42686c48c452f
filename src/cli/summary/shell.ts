// What the user's shell is like, from behind git or a package manager.
import { delimiter, join, relative, resolve } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { findProgram } from '../../process/find.ts';
import { statOrNothing } from '../../support/disk.ts';
import { variableIn } from '../../support/environment.ts';
import { foldersAbove, ownProgram, pathWithin, toPosix, trueFolder } from '../../support/paths.ts';

/** Git runs hooks at the top of the work tree, and npm runs scripts in their package. Both say where they began. */
export function shellFolder({ root }: Repository, startedIn: string): string {
  const { GIT_PREFIX, INIT_CWD } = process.env;
  const told = GIT_PREFIX === undefined ? INIT_CWD : resolve(root, GIT_PREFIX);
  const folder = told && statOrNothing(told) && trueFolder(told);
  return folder && pathWithin(root, folder) !== undefined ? folder : startedIn;
}

/** The words that start this program from `folder`. A devDependency is not on the shell's PATH. */
export function programFrom(folder: string, { root }: Repository): string[] {
  const own = ownProgram();
  const onPath = findOnShellPath(root);
  if (onPath && trueFolder(onPath) === trueFolder(own)) return ['prek'];
  if (process.versions.pnp) return ['yarn', 'prek'];
  const linked = foldersAbove(pathWithin(root, own) ?? '')
    .filter((prefix) => !prefix.includes('node_modules/'))
    .map((prefix) => join(root, prefix, 'node_modules/.bin/prek'))
    .find((file) => statOrNothing(file));
  if (linked) return [relative(folder, linked)];
  return onPath ? ['prek'] : ['node', toPosix(own)];
}

/** Package managers add their folders for the length of a script. */
function findOnShellPath(root: string): string | undefined {
  const folders = (variableIn(process.env, 'PATH') ?? '').split(delimiter);
  const PATH = folders.filter((folder) => !/node_modules[/\\]\.bin[/\\]?$|[/\\]xfs-\w+$/.test(folder)).join(delimiter);
  const found = findProgram('prek', root, { PATH, PATHEXT: process.env.PATHEXT });
  return found === join(root, 'prek') ? undefined : found;
}
