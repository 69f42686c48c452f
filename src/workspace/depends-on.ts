// The folders that a config names in `depends_on`.
import { join, posix } from 'node:path';
import { errorAt } from '../config/source.ts';
import { indexListing } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import { folderAsIndexed } from '../git/spelling.ts';
import { statOrNothing } from '../support/disk.ts';
import { asPrefix, pathWithin, trueFolder } from '../support/paths.ts';
import type { Project } from './workspace.ts';

/** As prefixes, spelled as the files in them are. */
export async function resolveDependsOn(repo: Repository, { config, configFile, prefix }: Project): Promise<string[]> {
  const prefixes: string[] = [];
  for (const [index, name] of (config.depends_on ?? []).entries()) {
    const refuse = (fault: string): Promise<Error> =>
      errorAt(
        { file: configFile, path: ['depends_on'] },
        index,
        `\`depends_on\` names \`${name}\`, which ${fault}`,
        'Give a folder of this repository, relative to the config.',
      );
    const written = join(repo.root, posix.join(prefix, name));
    const stats = statOrNothing(written);
    const path = pathWithin(repo.root, stats ? await folderAsIndexed(repo, trueFolder(written)) : written);
    if (path === undefined || posix.isAbsolute(name)) throw await refuse('lies outside the repository');
    if (stats && !stats.isDirectory()) throw await refuse('is not a folder');
    // A sparse checkout may lack it.
    if (!stats && !(await indexListing(repo)).paths.some((file) => file.startsWith(`${path}/`)))
      throw await refuse('does not exist');
    prefixes.push(asPrefix(path));
  }
  return prefixes;
}
