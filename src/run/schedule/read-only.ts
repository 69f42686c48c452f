import type { Diagnostic } from '../../support/errors.ts';
import { quoteSome } from '../../support/wording.ts';
import { type GroupResult, withSharedBlame } from '../events.ts';

/** Set if files changed, and only hooks with `read_only` can have done it. */
export function readOnlyBreach(group: GroupResult): Diagnostic | undefined {
  const blamed = withSharedBlame(group).filter(({ modifiedFiles }) => modifiedFiles.length > 0);
  if (blamed.length === 0 || !blamed.every(({ hook }) => hook.readOnly)) return undefined;
  const files = quoteSome([...new Set(blamed.flatMap(({ modifiedFiles }) => modifiedFiles))]);
  const ids = quoteSome(blamed.map(({ hook }) => hook.id));
  return {
    message: `${files} changed while ${ids} ran, although \`read_only\` says that nothing is written`,
    hint: 'Unless you saved meanwhile, set `read_only` to false for the hook that writes.',
  };
}
