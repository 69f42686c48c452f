// Tells what a package manager has installed from what the user has written.
import { basename, join } from 'node:path';
import { remember } from '../support/collections.ts';
import { isFile } from '../support/disk.ts';
import { foldersAbove } from '../support/paths.ts';

const INSTALLED_NAME = /^(?:node_modules|\.yarn|\.pnp\..+|\.?venv|\.tox|\.nox|\.pixi|\.bundle|\.direnv)$/;

/** Whether this file or folder of the work tree is an installation. Users often forget to have git ignore one. */
export function isInstallation(root: string, path: string): boolean {
  return INSTALLED_NAME.test(basename(path)) || isFile(join(root, path, 'pyvenv.cfg'));
}

/** A test for whether a path is an installation, or lies in one. */
export function installedIn(root: string): (path: string) => boolean {
  const folders = new Map<string, boolean>();
  return (path) =>
    INSTALLED_NAME.test(basename(path)) ||
    foldersAbove(path).some((folder) => folder && remember(folders, folder, () => isInstallation(root, folder)));
}
