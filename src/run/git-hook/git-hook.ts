import { resolve } from 'node:path';
import type { HookType } from '../../config/names.ts';
import type { Repository } from '../../git/repository.ts';
import { groupBy } from '../../support/collections.ts';
import type { FileSource } from '../../view/source.ts';
import type { StageFacts } from './variables.ts';

/** One run that a git hook calls for. */
export interface HookRun {
  source: FileSource;
  facts: StageFacts;
  /** Tells runs apart where there are several. */
  title?: string;
}

/** Turns the arguments and input that git gives a hook into runs: one, but for a push, which has one for each ref. */
export async function runsFor(repo: Repository, type: HookType, args: string[], input: string): Promise<HookRun[]> {
  const [first, second, third] = args;
  const only = (facts: StageFacts, source: FileSource = { kind: 'none' }): HookRun[] => [{ source, facts }];
  switch (type) {
    case 'pre-commit':
    case 'pre-merge-commit':
      return only({}, { kind: 'staged' });
    case 'commit-msg':
    case 'prepare-commit-msg':
      return only(
        { messageSource: second, commitObjectName: third },
        { kind: 'message', file: resolve(repo.root, first ?? ''), judgesCommit: type === 'commit-msg' },
      );
    case 'post-checkout':
      return only({ fromRef: first, toRef: second, checkoutType: third });
    case 'post-commit':
      return only({});
    case 'post-merge':
      return only({ squashMerge: first });
    case 'post-rewrite':
      return only({ rewriteCommand: first });
    case 'pre-rebase':
      return only({ rebaseUpstream: first, rebaseBranch: second });
    case 'pre-push': {
      const refs = await (await import('../../git/push.ts')).pushedRefs(repo, first ?? '', input);
      // The refs of one commit follow one another, so that they can share a copy of it.
      return [...groupBy(refs, ({ commit }) => commit).values()]
        .flat()
        .map(({ localRef, remoteRef, commit, commits, base, files }) => ({
          source: { kind: 'pushed', files, base, commit, commits, localRef },
          facts: {
            remoteName: first,
            remoteUrl: second,
            localBranch: localRef,
            remoteBranch: remoteRef,
            fromRef: base,
            toRef: commit,
          },
          ...(refs.length > 1 && { title: `${localRef} -> ${remoteRef}` }),
        }));
    }
  }
}
