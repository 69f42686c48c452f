// The three trees that a run can judge, and what it takes for hooks to see each.
import { posix } from 'node:path';
import { CONFIG_FILES, PERSONAL_CONFIG } from '../config/names.ts';
import { intentToAddFiles, resolveRevision, stagedChanges } from '../git/listings.ts';
import { requireTree } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import type { Warn } from '../support/errors.ts';
import type { Cleanups } from './cleanups.ts';
import type { Checkout, Checkouts } from './copy/checkout.ts';
import { DISK_RULES, type Rules, stagedRules, trackedRules } from './rules.ts';
import type { Judged, JudgedCommit } from './source.ts';
import { markedFiles } from './unstaged.ts';

/** They judge a commit that has no config of its own, or are always the user's. */
const STAY_ON_DISK: readonly string[] = [...CONFIG_FILES, PERSONAL_CONFIG];

export interface Tree {
  kind: Judged['tree'];
  /** The user's work tree. Its index is the judged one, unless that is in a `checkout`. */
  home: Repository;
  rules: Rules;
  /** Whether the user's own versions make way while hooks run. */
  isShelved: boolean;
  /** Files that the user has staged, and that the judged commit lacks. */
  added?: string[];
  /** Of a commit. */
  treeId?: string;
  /** Set if hooks run elsewhere than in the user's work tree. */
  checkout?: Checkout;
}

export interface TreeOptions {
  isReadOnly?: boolean | undefined;
  /** For runs that may share a copy. Whoever gives it removes it. */
  checkouts?: Checkouts | undefined;
  messages: { alert: Warn };
}

export async function openTree(
  repo: Repository,
  judged: Judged,
  options: TreeOptions,
  cleanups: Cleanups,
): Promise<Tree> {
  if (judged.tree === 'commit') return commitTree(repo, judged, options, cleanups);
  if (judged.tree === 'disk') return { kind: 'disk', home: repo, rules: DISK_RULES, isShelved: false };
  const rules = await stagedRules(repo);
  return options.isReadOnly
    ? { kind: 'index', home: repo, rules: { ...rules, refuseUnstaged() {} }, isShelved: false }
    : { kind: 'index', home: repo, rules, isShelved: true };
}

async function commitTree(
  repo: Repository,
  judged: JudgedCommit,
  options: TreeOptions,
  cleanups: Cleanups,
): Promise<Tree> {
  const [treeId, commit, head] = await Promise.all([
    requireTree(repo, judged.revision),
    resolveRevision(repo, `${judged.revision}^{commit}`),
    resolveRevision(repo, 'HEAD'),
  ]);
  const common = { kind: 'commit', treeId, home: repo, isShelved: false } as const;
  if (commit !== undefined && commit === head) {
    if (!options.isReadOnly) return { ...common, ...(await inPlace(repo, options.messages.alert, cleanups)) };
    if (await indexAndDiskHoldHead(repo)) return { ...common, rules: await trackedRules(repo) };
  }
  const checkouts = options.checkouts ?? new (await import('./copy/checkout.ts')).Checkouts();
  if (!options.checkouts) cleanups.add(() => checkouts.remove());
  const checkout = await checkouts.of(repo, judged, treeId);
  return { ...common, rules: await trackedRules(checkout.repo), checkout };
}

async function inPlace(repo: Repository, alert: Warn, cleanups: Cleanups) {
  const [staged, drafts] = await Promise.all([stagedChanges(repo), intentToAddFiles(repo)]);
  if (staged.length + drafts.length === 0) return { rules: await trackedRules(repo), isShelved: true };
  const aside = await (await import('./shelf/staged-work.ts')).setStagedAside(repo, staged, drafts, alert);
  cleanups.add(aside.giveBack);
  const home = repo.refreshed();
  const added = aside.added.filter((path) => !STAY_ON_DISK.includes(posix.basename(path)));
  return { home, rules: await trackedRules(home), isShelved: true, added };
}

/** Whether a plan can be read off them as they are: nothing is staged, and no sparse checkout leaves a part out. */
async function indexAndDiskHoldHead(repo: Repository): Promise<boolean> {
  const [staged, { absent }] = await Promise.all([stagedChanges(repo), markedFiles(repo)]);
  return staged.length + absent.length === 0;
}
