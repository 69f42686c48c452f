// Tells new findings from old.
import { groupBy } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import type { Finding } from './finding.ts';

/** All of a finding that says whether another is the same. */
export type Trace = Pick<Finding, 'file' | 'rule' | 'message' | 'source' | 'context'>;

export interface Comparison {
  /** Each with `isNew`. */
  findings: Finding[];
  /** How many of the base's are gone. */
  mended: number;
}

/** A message may point at another place, as "already defined on line 3" does, and that moves too. */
const PLACE_IN_MESSAGE = /\b(?:lines?|row|column|col):? \d+(?:[-:]\d+)*|(?<=\.\w{1,10})(?::\d+){1,2}|:\[\d+:\d+\]/gi;

/** Equal for the same finding, wherever its line has moved. */
export function identityOf({ file, rule, message, source }: Trace): string {
  return digest([file, rule ?? '', message.replace(PLACE_IN_MESSAGE, '#').replace(/\s+/g, ' '), source]);
}

/** Each of the base's excuses one finding. `renames` gives a file's new name by its old one. */
export function compare(findings: Finding[], ofBase: Trace[], renames: Map<string, string>): Comparison {
  const identified = <T extends Trace>(one: T) => ({ one, identity: identityOf(one) });
  const judged = findings.map(identified);
  let unclaimed = ofBase.map((one) => identified(renamed(one, renames.get(one.file))));
  const old = new Set<Finding>();
  // Among copies, the old ones are most likely those with the same lines around them. The last round takes any.
  for (const round of [0, 1, 2]) {
    const keyOf = ({ one, identity }: { one: Trace; identity: string }): string =>
      identity + (one.context[round] ?? '');
    const candidates = groupBy(unclaimed, keyOf);
    for (const finding of judged)
      if (!old.has(finding.one) && candidates.get(keyOf(finding))?.pop()) old.add(finding.one);
    unclaimed = [...candidates.values()].flat();
  }
  return {
    findings: findings.map((finding) => ({ ...finding, isNew: !old.has(finding) })),
    mended: unclaimed.length,
  };
}

function renamed(old: Trace, file: string | undefined): Trace {
  return file === undefined ? old : { ...old, file, message: old.message.replaceAll(old.file, () => file) };
}
