import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeBytes } from '../support/bytes.ts';
import { indexListing } from './index-listing.ts';
import { type Change, indexAgainst, stagedChanges } from './listings.ts';
import type { Repository } from './repository.ts';

/** What the next commit brings. For a merge that is only what had conflicts, or differs from every parent. */
export async function pathsToCommit(repo: Repository): Promise<string[]> {
  const surviving = (changes: Change[]): string[] =>
    changes.flatMap(({ status, path }) => (status === 'D' ? [] : path));
  const staged = surviving(await stagedChanges(repo));
  const [headsFile, messageFile] = [join(repo.gitDir, 'MERGE_HEAD'), join(repo.gitDir, 'MERGE_MSG')];
  if (!existsSync(headsFile) || !existsSync(messageFile)) return staged;

  const heads = readFileSync(headsFile, 'utf8').split(/\s+/).filter(Boolean);
  const others = await Promise.all(heads.map(async (head) => new Set(surviving(await indexAgainst(repo, head)))));
  const resolved = new Set(staged.filter((path) => others.every((differing) => differing.has(path))));
  // Git lists conflicts after its comment character and a tab.
  const conflicts = new Set(decodeBytes(readFileSync(messageFile)).match(/(?<=^\S*\t)[^\r\n]+/gm));
  return (await indexListing(repo)).paths.filter((path) => resolved.has(path) || conflicts.has(path));
}
