import { indexEntries } from '../../git/index-listing.ts';
import type { Scope } from '../builtin.ts';

/** Those of the hook's files that the index lists with this mode. */
export async function filesWithMode({ repo, prefix, files }: Scope, mode: string): Promise<string[]> {
  const matching = new Set((await indexEntries(repo)).flatMap((entry) => (entry.mode === mode ? entry.path : [])));
  return files.filter((file) => matching.has(prefix + file));
}
