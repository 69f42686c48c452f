import { resolveRevision } from '../../git/listings.ts';
import type { FileSource } from '../../view/source.ts';
import type { View } from '../../view/view.ts';

/** What git told a hook about the event that fired it. */
export interface StageFacts {
  fromRef?: string | undefined;
  toRef?: string | undefined;
  localBranch?: string | undefined;
  remoteBranch?: string | undefined;
  remoteName?: string | undefined;
  remoteUrl?: string | undefined;
  rebaseUpstream?: string | undefined;
  rebaseBranch?: string | undefined;
  messageSource?: string | undefined;
  commitObjectName?: string | undefined;
  checkoutType?: string | undefined;
  squashMerge?: string | undefined;
  rewriteCommand?: string | undefined;
}

export function stageVariables(facts: StageFacts): Record<string, string> {
  const values = {
    FROM_REF: facts.fromRef,
    TO_REF: facts.toRef,
    // The two old names are crossed over in prek and pre-commit too.
    ORIGIN: facts.fromRef,
    SOURCE: facts.toRef,
    LOCAL_BRANCH: facts.localBranch,
    REMOTE_BRANCH: facts.remoteBranch,
    REMOTE_NAME: facts.remoteName,
    REMOTE_URL: facts.remoteUrl,
    PRE_REBASE_UPSTREAM: facts.rebaseUpstream,
    PRE_REBASE_BRANCH: facts.rebaseBranch,
    COMMIT_MSG_SOURCE: facts.messageSource,
    COMMIT_OBJECT_NAME: facts.commitObjectName,
    CHECKOUT_TYPE: facts.checkoutType,
    // pre-commit's name, and prek's.
    IS_SQUASH_MERGE: facts.squashMerge,
    SQUASH_MERGE: facts.squashMerge,
    REWRITE_COMMAND: facts.rewriteCommand,
  };
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[`PRE_COMMIT_${name}`, value]])),
  );
}

/** The ends of a range, as in `HEAD~3`, must mean to hooks what they meant to the user. */
export async function variablesIn(
  view: View,
  source: FileSource,
  given: Record<string, string> = {},
): Promise<Record<string, string>> {
  const branch = await view.branch();
  // With no commits between the two ends, a hook does better to look at the index.
  if (branch && !branch.isEverything && branch.commit !== (await resolveRevision(view.repo, 'HEAD')))
    return { ...given, ...stageVariables({ fromRef: branch.commit, toRef: 'HEAD' }) };
  if (source.kind !== 'range') return given;
  const [fromRef, toRef] = await Promise.all([source.from, source.to].map((name) => view.revisionForHooks(name)));
  return { ...given, ...stageVariables({ fromRef, toRef }) };
}
