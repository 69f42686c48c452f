import { PrekError, type Warn } from '../support/errors.ts';
import { quoteWord } from '../support/shell-words.ts';
import { type Change, parseChanges, resolveRevision } from './listings.ts';
import { RAW } from './questions.ts';
import type { Repository } from './repository.ts';

/** What `to` changed since it parted from `from`. */
export async function changesBetween(repo: Repository, from: string, to: string, warn?: Warn): Promise<Change[]> {
  const diff = ['diff', ...RAW, '--ignore-submodules=none', '--end-of-options'];
  const sinceMergeBase = await repo.tryGit([...diff, `${from}...${to}`, '--']);
  if (sinceMergeBase.status === 0) return parseChanges(sinceMergeBase.stdout);
  const isShallow = (await repo.git(['rev-parse', '--is-shallow-repository'])).toString().startsWith('true');
  for (const ref of [from, to]) {
    if (await resolveRevision(repo, `${ref}^{tree}`)) continue;
    throw new PrekError(`git does not know the revision \`${ref}\``, {
      hint: isShallow ? `This is a shallow clone. ${howToFetch(ref)}` : 'Check its spelling, or fetch it.',
    });
  }
  if (isShallow) {
    const message = `this shallow clone lacks the commit where \`${to}\` parted from \`${from}\`, so every file that differs is checked`;
    warn?.({ message, hint: howToFetch(from) });
  }
  // Unrelated histories have no merge base either.
  return parseChanges(await repo.git([...diff, from, to, '--']));
}

function howToFetch(ref: string): string {
  const [, branch] = /^origin\/([^~^@]+)/.exec(ref) ?? [];
  // A shallow clone follows one branch only.
  const wanted = branch ? ` origin ${quoteWord(`+refs/heads/${branch}:refs/remotes/origin/${branch}`)}` : '';
  return `Run \`git fetch --unshallow${wanted}\`, or clone with \`fetch-depth: 0\` on GitHub or \`GIT_DEPTH: 0\` on GitLab.`;
}
