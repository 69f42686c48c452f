import { resolve } from 'node:path';
import type { History } from '../../builtins/builtin.ts';
import { resolveRevision } from '../../git/listings.ts';
import type { FileSource } from '../../view/source.ts';
import type { View } from '../../view/view.ts';

/** It asks git nothing until a hook wants to know. */
export function historyOf(view: View, source: FileSource): History {
  return {
    repo: view.home,
    messageFile: source.kind === 'message' ? resolve(view.cwd, source.file) : undefined,
    commits: async () =>
      (await import('../../git/commits.ts')).commitsButMerges(view.home, await commitsOf(view, source)),
  };
}

/** Those of the push, the range or the branch. A run that is about none of these has HEAD. */
async function commitsOf(view: View, source: FileSource): Promise<string[]> {
  if (source.kind === 'pushed') return source.commits;
  const { commitsBetween } = await import('../../git/commits.ts');
  if (source.kind === 'range') return commitsBetween(view.home, source.from, source.to);
  const [branch, head] = await Promise.all([view.branch(), resolveRevision(view.home, 'HEAD')]);
  if (!head) return [];
  // Where `--changed` cannot tell what is new, it gives HEAD as the base.
  if (!branch?.commit || (branch.isEverything && branch.commit === head)) return [head];
  return commitsBetween(view.home, branch.commit, head);
}
