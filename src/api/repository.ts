import { realpathSync } from 'node:fs';
import { openRepository, type Repository } from '../git/repository.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { currentFolder } from '../support/paths.ts';

/** Paths are compared with git's, which has resolved their symlinks. */
export async function repositoryAt(folder: string = '.'): Promise<{ repo: Repository; cwd: string }> {
  let cwd: string;
  try {
    cwd = realpathSync.native(folder);
  } catch (error) {
    throw new PrekError(`cannot open the folder \`${folder}\`: ${reasonOf(error)}`);
  }
  return { repo: await openRepository(cwd, currentFolder()), cwd };
}
