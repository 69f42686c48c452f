import { posix } from 'node:path';
import { indexEntries } from '../../git/index-listing.ts';
import type { Scope } from '../builtin.ts';

/** Those of the hook's files that the index lists with this mode. Given no files, all such files of the project. */
export async function filesWithMode({ repo, prefix, files }: Scope, mode: string): Promise<string[]> {
  const paths = (await indexEntries(repo)).flatMap((entry) => (entry.mode === mode ? entry.path : []));
  if (files.length === 0) return paths.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : []));
  const matching = new Set(paths);
  // One that `args` names may be spelled `./tool`.
  return files.filter((file) => matching.has(posix.join(prefix, file)));
}
