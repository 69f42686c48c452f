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
    SQUASH_MERGE: facts.squashMerge,
    REWRITE_COMMAND: facts.rewriteCommand,
  };
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[`PRE_COMMIT_${name}`, value]])),
  );
}
