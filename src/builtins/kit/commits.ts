// What the hooks that judge commits share.
import type { Commit } from '../../git/commits.ts';

/** A first push may bring thousands of commits with the same fault. */
export const MAX_REPORTED_COMMITS = 20;

export function aboutCommit({ shortId, subject }: Commit, faults: string[]): string {
  return [`${shortId} ${subject}`, ...faults].join('\n  ');
}
