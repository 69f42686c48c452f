import type { Diagnostic } from '../../support/errors.ts';
import { quoteSome } from '../../support/wording.ts';
import { type GroupResult, withSharedBlame } from '../events.ts';

/** Set if files changed, and only hooks with `read_only` can have done it. */
export function readOnlyBreach(group: GroupResult): Diagnostic | undefined {
  const blamed = withSharedBlame(group).filter(({ modifiedFiles }) => modifiedFiles.length > 0);
  if (blamed.length === 0 || !blamed.every(({ hook }) => hook.readOnly)) return undefined;
  const files = [...new Set(blamed.flatMap(({ modifiedFiles }) => modifiedFiles))];
  return breachOf(
    files,
    blamed.map(({ hook }) => hook.id),
  );
}

export function breachOf(files: string[], ids: string[]): Diagnostic {
  return {
    message: `${quoteSome(files)} changed while ${quoteSome(ids)} ran, although \`read_only\` says that nothing is written`,
    hint: 'Unless you saved meanwhile, set `read_only` to false for the hook that writes, or have git ignore what it generates.',
  };
}
