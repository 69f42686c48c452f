// What lies between a hook's folder and the top of the work tree, for tools that look only where they are started.
import { join, resolve } from 'node:path';
import { compileIgnoreFiles } from '../../files/ignore.ts';
import type { PathTest } from '../../files/pattern.ts';
import { trackedButIgnored } from '../../git/tracked-but-ignored.ts';
import { isFile } from '../../support/disk.ts';
import { pathWithin, upward } from '../../support/paths.ts';
import type { Request } from './adapter.ts';

/** The hook's folder, and each above it up to the top of the work tree. */
export function foldersOver({ directory, root }: Request): string[] {
  return upward(directory).filter((folder) => pathWithin(root, folder) !== undefined);
}

export function nearestWith(request: Request, names: string[]): string | undefined {
  return foldersOver(request).find((folder) => names.some((name) => isFile(join(folder, name))));
}

/** A test of the hook's files by the ignore file of this name in each of the folders. One that lists a file is enough. */
export async function ignoredBy({ directory, files }: Request, name: string, folders: string[]): Promise<PathTest> {
  const homes = files.length > 0 ? folders.filter((folder) => isFile(join(folder, name))) : [];
  const tests = await Promise.all(homes.map((home) => testFrom(home, name, directory)));
  return (file) => tests.some((test) => test(file));
}

/** The same by the `.gitignore` files of the work tree. */
export async function ignoredByGit({ directory, env, files }: Request): Promise<PathTest> {
  const ignored = new Set(files.length > 0 ? await trackedButIgnored(directory, env) : []);
  return (file) => ignored.has(file);
}

async function testFrom(home: string, name: string, directory: string): Promise<PathTest> {
  const isIgnored = await compileIgnoreFiles(home, [name]);
  return (file) => {
    const path = pathWithin(home, resolve(directory, file));
    return Boolean(path && isIgnored(path));
  };
}
