// What GitHub's annotations and SARIF's results hold against a hook.
import type { Severity } from '../findings/finding.ts';
import { levelOf } from './record.ts';
import type { FindingRecord, HookRecord } from './record-schema.ts';

/** One with no `finding` is about the hook as a whole. */
export interface Blame {
  finding: FindingRecord | undefined;
  level: Severity;
}

/** A hook that has failed has at least one of its own level. What is not old is an error only if it fails the run. */
export function blamesOf(record: HookRecord): Blame[] {
  const { findings } = record;
  const ofHook = levelOf(record);
  const current = findings.filter(({ is_new }) => is_new !== false);
  const hasError = current.some((finding) => finding.severity === 'error');
  const levelFor = (finding: FindingRecord): Severity => {
    if (finding.is_new === false) return finding.severity;
    if (finding.severity === 'error') return ofHook ?? 'warning';
    return ofHook && !hasError ? ofHook : finding.severity;
  };
  const blames = findings.map((finding) => ({ finding, level: levelFor(finding) }));
  const isUnexplained = current.length === 0 || record.timed_out || record.only_new?.unsure !== undefined;
  return ofHook && isUnexplained ? [{ finding: undefined, level: ofHook }, ...blames] : blames;
}

/** The lists take turns, so that a noisy hook cannot crowd out the others. */
export function inTurns<T>(lists: T[][], places: number): T[] {
  const ranked = lists.flatMap((list) => list.map((item, round) => ({ item, round })));
  return ranked
    .sort((a, b) => a.round - b.round)
    .slice(0, places)
    .map(({ item }) => item);
}
