// Reading commits, and having git verify their signatures.
import { splitNul } from './command.ts';
import { resolveRevision } from './listings.ts';
import type { Repository } from './repository.ts';

export interface Commit {
  id: string;
  shortId: string;
  subject: string;
  message: string;
}

/** A push sends the commits themselves, not what `git replace` shows in their place. */
const ORIGINALS = '--no-replace-objects';

/** `options` must have `--stdin`, whose place among them matters. */
export async function revisions(repo: Repository, options: string[], tips: string[]): Promise<string[]> {
  const output = await repo.git(['rev-list', ...options], { input: `${tips.join('\n')}\n` });
  return output.toString().split('\n').filter(Boolean);
}

/** The commits of `from..to`. Either may name a tree, which has no history. */
export async function commitsBetween(repo: Repository, from: string, to: string): Promise<string[]> {
  const [base, tip] = await Promise.all([from, to].map((name) => resolveRevision(repo, `${name}^{commit}`)));
  return tip ? revisions(repo, ['--stdin'], base ? [tip, `^${base}`] : [tip]) : [];
}

/** In the order of `ids`. */
export async function commitsButMerges(repo: Repository, ids: string[]): Promise<Commit[]> {
  // Given none, git would show HEAD.
  if (ids.length === 0) return [];
  const format = ['-z', '--format=%H %h %s%n%B', '--encoding=UTF-8', '--no-show-signature'];
  const log = [ORIGINALS, 'log', '--no-walk=unsorted', '--no-merges', ...format, '--stdin'];
  return splitNul(await repo.git(log, { input: `${ids.join('\n')}\n` })).map((record) => {
    const [, id = '', shortId = '', subject = '', message = ''] = /^(\w+) (\w+) ([^\n]*)\n(.*)/s.exec(record) ?? [];
    return { id, shortId, subject, message };
  });
}

/** Undefined if git accepts the commit's signature. Otherwise git's reason, which is empty if there is no signature. */
export async function signatureFault(
  repo: Repository,
  id: string,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  const { status, stderr } = await repo.tryGit([ORIGINALS, 'verify-commit', id], { env });
  return status === 0 ? undefined : stderr;
}
