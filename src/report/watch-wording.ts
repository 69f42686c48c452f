// The words that both forms of `prek watch` use.

import type { Exclusion, LeftHook } from '../run/events.ts';
import { groupBy } from '../support/collections.ts';
import { quoteAll } from '../support/wording.ts';

const REASONS: Record<Exclusion, string> = {
  'may-write': 'may write; see `read_only`',
  interactive: 'needs input',
  'not-installed': 'not installed; run `prek prepare-hooks`',
  wrote: 'may have written; tried again at the next save',
};

export const PAUSES = {
  shelved: 'Paused while another prek run has files set aside',
  abandoned: 'Paused: an interrupted run left files set aside. `prek doctor` puts them back',
};

/** One line for each reason. */
export function describeLeft(left: LeftHook[]): string[] {
  return [...groupBy(left, ({ reason }) => reason)].map(
    ([reason, hooks]) => `Left to the commit (${REASONS[reason]}): ${quoteAll(new Set(hooks.map(({ id }) => id)))}`,
  );
}
