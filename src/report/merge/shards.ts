// Makes sure that some reports are those of one run, each shard once. A verdict on fewer would be a false pass.
import { groupBy } from '../../support/collections.ts';
import { PrekError } from '../../support/errors.ts';
import { countOf, quoteSome } from '../../support/wording.ts';
import type { ShardReport } from './read.ts';

/** What the reports of one run have in common, in words. Undefined where an error came too early to tell. */
const TRAITS: { of(report: ShardReport): string | undefined; hint: string }[] = [
  {
    of: ({ record: { commit, plan } }) => plan && (commit ? `the commit ${commit}` : 'no commit'),
    hint: 'Leave out what is left over from another run, and have every job check out the same commit.',
  },
  {
    of: (report) => `a run in ${countOf(numbersOf(report).count, 'shard')}`,
    hint: 'Give every job the same N in `--shard I/N`, and leave out what is left over from another run.',
  },
  {
    of: ({ record: { plan } }) => plan && `the plan ${plan}`,
    hint: 'Jobs must differ in `--shard` alone: not in selectors, other flags, SKIP, untracked files or the build of prek.',
  },
];
const MISSING_SHOWN = 10;

export function inShardOrder(reports: ShardReport[]): ShardReport[] {
  const [first] = reports;
  if (!first) throw new PrekError('there is no report to merge', { hint: 'Name the JSON report of each shard.' });
  for (const trait of TRAITS) refuseForeign(reports, trait);

  const byIndex = groupBy(reports, (report) => numbersOf(report).index);
  const { count } = numbersOf(first);
  for (const [index, [one, other]] of byIndex) {
    if (index > count) throw new PrekError(`\`${one?.path}\` names the shard ${index}/${count}, which no run has`);
    if (other)
      throw new PrekError(`the shard ${index}/${count} is given twice, in \`${one?.path}\` and \`${other.path}\``, {
        hint: 'Give one report for each shard. Of a job that ran again, keep the last.',
      });
  }
  if (reports.length < count) {
    const firstFew = Array.from({ length: Math.min(count, reports.length + MISSING_SHOWN) }, (_, i) => i + 1);
    const missing = firstFew.flatMap((index) => (byIndex.has(index) ? [] : `${index}/${count}`));
    const named = quoteSome(missing, MISSING_SHOWN, count - reports.length);
    throw new PrekError(`there is no report for the shard${missing.length > 1 ? 's' : ''} ${named}`, {
      hint: 'Have each job keep its report even if it fails, under a name of its own.',
    });
  }
  return reports.toSorted((a, b) => numbersOf(a).index - numbersOf(b).index);
}

/** The run is the one that most reports are of. */
function refuseForeign(reports: ShardReport[], { of, hint }: (typeof TRAITS)[number]): void {
  const kinds = [...groupBy(reports.filter(of), of).values()].sort((a, b) => b.length - a.length);
  const [usual, foreign] = kinds.map(([report]) => report);
  if (usual && foreign)
    throw new PrekError(`\`${foreign.path}\` is of ${of(foreign)}, but \`${usual.path}\` is of ${of(usual)}`, { hint });
}

function numbersOf({ record }: ShardReport): { index: number; count: number } {
  const [index = 0, count = 0] = record.shard.split('/').map(Number);
  return { index, count };
}
