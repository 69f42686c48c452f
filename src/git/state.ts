// What git is in the middle of, and on which branch.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { textOrNothing } from '../support/disk.ts';
import { currentBranch, resolveRevision } from './listings.ts';
import type { Repository } from './repository.ts';

export type GitState = 'merge' | 'rebase' | 'cherry-pick' | 'revert';

export function isInState(repo: Repository, state: GitState): Promise<boolean> {
  return repo.remember(`state ${state}`, async () => {
    if (state === 'merge') return existsSync(join(repo.gitDir, 'MERGE_HEAD'));
    if (state === 'rebase') return rebasedRef(repo) !== undefined;
    // With reftable, these two are no files.
    return (await resolveRevision(repo, state === 'revert' ? 'REVERT_HEAD' : 'CHERRY_PICK_HEAD')) !== undefined;
  });
}

/** The branch that commits are made for: during a rebase, HEAD is detached from it. */
export function workingBranch(repo: Repository): Promise<string | undefined> {
  return repo.remember('branch', async () => (await currentBranch(repo)) ?? branchOf(rebasedRef(repo)));
}

/** Undefined for any other ref. */
export function branchOf(ref: string | undefined): string | undefined {
  return ref?.startsWith('refs/heads/') ? ref.slice('refs/heads/'.length) : undefined;
}

function rebasedRef({ gitDir }: Repository): string | undefined {
  const [merge, apply] = ['rebase-merge', 'rebase-apply'].map((name) => textOrNothing(join(gitDir, name, 'head-name')));
  return (merge ?? apply)?.trim();
}
