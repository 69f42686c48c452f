// The commit that `--changed` compares the disk with. Where no commit tells what is new, every file counts.
import { PrekError, type Warn } from '../support/errors.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { ciEvent, isInCi, type PullRequest } from './ci-event.ts';
import { resolveRevision } from './listings.ts';
import { howToFetch, howToFind, isShallow } from './range.ts';
import type { Repository } from './repository.ts';

export interface Base {
  /** Undefined before the first commit. */
  commit: string | undefined;
  /** Every file is checked, and `commit` tells only what was deleted. */
  isEverything: boolean;
}

const NAME_ONE = 'Name the base with `--base REF` or PREK_BASE';

export async function findBase(
  repo: Repository,
  given: string | undefined,
  { warn, note }: { warn: Warn; note(text: string): void },
): Promise<Base> {
  const head = await resolveRevision(repo, 'HEAD');
  const everything = (reason: string, commit = head): Base => {
    note(`Every file is checked, since ${reason}`);
    return { commit, isEverything: true };
  };
  if (!head) return everything('this branch has no commit yet');

  const named = given ?? (process.env.PREK_BASE || undefined);
  // A named base must do even where the event cannot be read.
  const event = named === undefined ? ciEvent() : undefined;
  if (event?.kind === 'default-branch') {
    // It is all zeros for a first push or a schedule, and off the history after a forced push.
    const before = event.before && (await resolveRevision(repo, `${event.before}^{commit}`));
    if (before && before !== head && (await forkPoint(repo, before)) === before)
      return { commit: before, isEverything: false };
    return everything('this is the default branch, and its history here does not show what was pushed');
  }

  const mergedInto = event?.pullRequest && (await firstParentOfMerge(repo, event.pullRequest));
  const name = named ?? mergedInto ?? event?.base ?? (await defaultBranch(repo));
  const tip = await requireCommit(repo, name);
  const commit = await forkPoint(repo, tip);
  if (!commit) {
    if (!(await isShallow(repo))) return everything(`HEAD shares no history with \`${name}\``, tip);
    const message = `this shallow clone lacks the commit where HEAD left \`${name}\`, so every file is checked`;
    warn({ message, hint: howToFetch(name) });
    return { commit: tip, isEverything: true };
  }
  // A job's disk holds no work of its own, so it would pass with nothing checked.
  if (commit === head && name !== 'HEAD' && isInCi()) return everything(`\`${name}\` already holds this commit`);
  return { commit, isEverything: false };
}

/** The payload has the base as of the last push, but the merge also holds what the base branch has gained since. */
async function firstParentOfMerge(repo: Repository, { head, merge }: PullRequest): Promise<string | undefined> {
  if (merge && (await resolveRevision(repo, `${merge}^2`))) return resolveRevision(repo, `${merge}^1`);
  // Under `pull_request_target`, a workflow checks the merge out by itself.
  return head && head === (await resolveRevision(repo, 'HEAD^2')) ? resolveRevision(repo, 'HEAD^1') : undefined;
}

async function forkPoint(repo: Repository, commit: string): Promise<string | undefined> {
  const { status, stdout } = await repo.tryGit(['merge-base', commit, 'HEAD']);
  return status === 0 ? stdout.toString().trim() : undefined;
}

async function requireCommit(repo: Repository, name: string): Promise<string> {
  // A tag or a local branch may be called `origin/main` too, and git would prefer it.
  for (const revision of name.startsWith('origin/') ? [`refs/remotes/${name}`, name] : [name]) {
    const id = await resolveRevision(repo, `${revision}^{commit}`);
    if (id) return id;
  }
  throw new PrekError(`git does not know the commit \`${name}\`, the base of \`--changed\``, {
    hint: `${await howToFind(repo, name)}\n${NAME_ONE} if it is another.`,
  });
}

/** As git recorded it in the clone. No remote is asked. */
async function defaultBranch(repo: Repository): Promise<string> {
  const remotes = (await repo.git(['remote'])).toString().split('\n').filter(Boolean);
  const remote = remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin');
  if (remote === undefined) {
    const reason = remotes.length === 0 ? 'there is no remote' : 'no remote is called `origin`';
    throw new PrekError(`\`--changed\` has no base, since ${reason}`, { hint: `${NAME_ONE}.` });
  }
  const { status, stdout } = await repo.tryGit(['symbolic-ref', '--quiet', `refs/remotes/${remote}/HEAD`]);
  if (status === 0) return stdout.toString().replace(/^refs\/remotes\/|\n$/g, '');
  throw new PrekError(`\`--changed\` has no base, since git does not know the default branch of \`${remote}\``, {
    hint: `${NAME_ONE}, or run \`git remote set-head ${quoteWord(remote)} --auto\`.`,
  });
}
