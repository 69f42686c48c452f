import { PrekError, type Warn } from '../support/errors.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { type Change, parseChanges, resolveRevision } from './listings.ts';
import { RAW } from './queries.ts';
import type { Repository } from './repository.ts';

/** What `to` changed since it parted from `from`. */
export async function changesBetween(repo: Repository, from: string, to: string, warn?: Warn): Promise<Change[]> {
  const diff = ['diff', ...RAW, '--ignore-submodules=none', '--end-of-options'];
  const range = `${from}...${to}`;
  const sinceMergeBase = await repo.remember(`diff ${range}`, () => repo.tryGit([...diff, range, '--']));
  if (sinceMergeBase.status === 0) return parseChanges(sinceMergeBase.stdout);
  for (const ref of [from, to]) await requireTree(repo, ref);
  if (await isShallow(repo)) {
    const message = `this shallow clone lacks the commit where \`${to}\` parted from \`${from}\`, so every file that differs is checked`;
    warn?.({ message, hint: howToFetch(from) });
  }
  // Unrelated histories have no merge base either.
  return parseChanges(await repo.git([...diff, from, to, '--']));
}

/** The id of the revision's tree. */
export async function requireTree(repo: Repository, revision: string): Promise<string> {
  const id = await resolveRevision(repo, `${revision}^{tree}`);
  if (id) return id;
  throw new PrekError(`git does not know the revision \`${revision}\``, { hint: await howToFind(repo, revision) });
}

export async function howToFind(repo: Repository, revision: string): Promise<string> {
  return (await isShallow(repo))
    ? `This is a shallow clone. ${howToFetch(revision)}`
    : 'Check its spelling, or fetch it.';
}

export async function isShallow(repo: Repository): Promise<boolean> {
  return (await repo.git(['rev-parse', '--is-shallow-repository'])).toString().startsWith('true');
}

export function howToFetch(ref: string): string {
  const [, branch] = /^origin\/([^~^@]+)/.exec(ref) ?? [];
  // A shallow clone follows one branch only.
  const wanted = branch ? ` origin ${quoteWord(`+refs/heads/${branch}:refs/remotes/origin/${branch}`)}` : '';
  return `Run \`git fetch --unshallow${wanted}\`, or clone with \`fetch-depth: 0\` on GitHub or \`GIT_DEPTH: 0\` on GitLab.`;
}
