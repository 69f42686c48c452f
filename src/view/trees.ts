// The three trees that a run can judge, and what it takes for hooks to see each.
import { resolveRevision, stagedChanges } from '../git/listings.ts';
import { requireTree } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Checkout } from './checkout.ts';
import { DISK_RULES, type Rules, stagedRules, trackedRules } from './rules.ts';
import type { Judged, JudgedCommit } from './source.ts';
import { markedFiles, type UnstagedChange, unstagedChanges } from './unstaged.ts';

export interface Tree {
  kind: Judged['tree'];
  rules: Rules;
  /** The user's files that must make way while hooks run. Undefined if none ever does. */
  unstaged?: UnstagedChange[] | undefined;
  /** Of a commit. */
  treeId?: string;
  /** Set if hooks run elsewhere than in the user's work tree. */
  checkout?: Checkout;
}

export async function openTree(repo: Repository, judged: Judged, scratch: Scratch): Promise<Tree> {
  if (judged.tree === 'commit') return commitTree(repo, judged, scratch);
  if (judged.tree === 'disk') return { kind: 'disk', rules: DISK_RULES };
  const unstaged = await unstagedChanges(repo);
  return { kind: 'index', rules: await stagedRules(repo, unstaged), unstaged };
}

async function commitTree(repo: Repository, judged: JudgedCommit, scratch: Scratch): Promise<Tree> {
  const { revision } = judged;
  const [treeId, isInPlace] = await Promise.all([requireTree(repo, revision), isCheckedOut(repo, revision)]);
  if (isInPlace)
    return { kind: 'commit', treeId, rules: await trackedRules(repo), unstaged: await unstagedChanges(repo) };
  const checkout = await (await import('./checkout.ts')).checkOut(repo, judged, scratch);
  return { kind: 'commit', treeId, rules: await trackedRules(checkout.repo), checkout };
}

/** Whether HEAD and the index are that commit, and no sparse checkout leaves a part of it out. */
async function isCheckedOut(repo: Repository, revision: string): Promise<boolean> {
  const [commit, head, staged, { absent }] = await Promise.all([
    resolveRevision(repo, `${revision}^{commit}`),
    resolveRevision(repo, 'HEAD'),
    stagedChanges(repo),
    markedFiles(repo),
  ]);
  return commit !== undefined && commit === head && staged.length === 0 && absent.length === 0;
}
