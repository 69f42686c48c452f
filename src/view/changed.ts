// What `--changed` is about: how the disk differs from the base.
import { join } from 'node:path';
import { type Base, findBase } from '../git/base.ts';
import { reallyChanged } from '../git/content.ts';
import { type Change, indexAgainst, MODE, parseChanges, stagedChanges } from '../git/listings.ts';
import { RAW } from '../git/queries.ts';
import type { Repository } from '../git/repository.ts';
import { isFile } from '../support/disk.ts';
import type { Warn } from '../support/errors.ts';
import type { ChangedSource } from './source.ts';
import { unstagedChanges } from './unstaged.ts';
import { untrackedExcept } from './untracked.ts';

export interface BranchChanges extends Base {
  /** Sorted by path. Their old sides are the base's; their new ids and modes say nothing. */
  changes: Change[];
}

export async function branchChanges(
  repo: Repository,
  source: ChangedSource,
  messages: { warn: Warn; note(text: string): void },
): Promise<BranchChanges> {
  const base = await findBase(repo, source.base, messages);
  return { ...base, changes: await diskAgainst(repo, base.commit, source.outputs) };
}

/** It goes by way of the index, since `git diff COMMIT` would write that, and overlook marked files. */
async function diskAgainst(repo: Repository, commit: string | undefined, outputs?: string[]): Promise<Change[]> {
  const [indexed, unstaged, submodules, untracked] = await Promise.all([
    commit ? indexAgainst(repo, commit) : stagedChanges(repo),
    unstagedChanges(repo),
    changedSubmodules(repo),
    untrackedExcept(repo, outputs),
  ]);
  const onDisk = [
    // What a sparse checkout leaves out is not deleted.
    ...unstaged.filter(({ status, marks }) => !(status === 'D' && marks?.includes('skip-worktree'))),
    ...submodules,
    ...untracked.map(asAdded),
  ];
  const changes = new Map(indexed.map((change) => [change.path, change]));
  const mayBeUndone: Change[] = [];
  for (const change of onDisk) {
    const earlier = changes.get(change.path);
    changes.delete(change.path);
    if (!earlier) changes.set(change.path, change);
    else if (earlier.oldMode !== MODE.absent)
      mayBeUndone.push({ ...earlier, status: change.status === 'D' ? 'D' : 'M', newMode: change.newMode });
    else if (change.status !== 'D') changes.set(change.path, { ...earlier, status: 'A' });
  }
  return [...changes.values(), ...(await reallyChanged(repo, mayBeUndone))].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Those that are at another commit than the index says, or have changes of their own. */
async function changedSubmodules(repo: Repository): Promise<Change[]> {
  if (!isFile(join(repo.root, '.gitmodules'))) return [];
  const changes = parseChanges(await repo.git(['diff-files', ...RAW, '--ignore-submodules=none']));
  return changes.filter(({ oldMode }) => oldMode === MODE.submodule);
}

function asAdded(path: string): Change {
  return { path, status: 'A', oldMode: MODE.absent, newMode: MODE.absent, oldId: '', newId: '' };
}
