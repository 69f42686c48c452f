import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeBytes } from '../support/bytes.ts';
import { indexEntries } from './index-listing.ts';
import { type Entry, indexAgainst, stagedChanges, survivorsOf } from './listings.ts';
import type { Repository } from './repository.ts';

export function isMerging({ gitDir }: Repository): boolean {
  return existsSync(join(gitDir, 'MERGE_HEAD')) && existsSync(join(gitDir, 'MERGE_MSG'));
}

/** What the next commit brings. For a merge that is only what had conflicts, or differs from every parent. */
export async function entriesToCommit(repo: Repository): Promise<Entry[]> {
  const staged = survivorsOf(await stagedChanges(repo));
  if (!isMerging(repo)) return staged;

  const read = (name: string): string => decodeBytes(readFileSync(join(repo.gitDir, name)));
  const heads = read('MERGE_HEAD').split(/\s+/).filter(Boolean);
  const others = await Promise.all(
    heads.map(async (head) => new Set((await indexAgainst(repo, head)).map(({ path }) => path))),
  );
  const resolved = new Set(staged.map(({ path }) => path).filter((path) => others.every((other) => other.has(path))));
  // Git lists conflicts after its comment character and a tab.
  const conflicts = new Set(read('MERGE_MSG').match(/(?<=^\S*\t)[^\r\n]+/gm));
  return (await indexEntries(repo)).filter(({ path }) => resolved.has(path) || conflicts.has(path));
}
