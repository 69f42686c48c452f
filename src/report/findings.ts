// A hook's findings as the reports have them.
import { posix } from 'node:path';
import type { Finding, Severity } from '../findings/finding.ts';
import type { HookResult } from '../run/events.ts';
import type { FindingRecord, HookRecord } from './record-schema.ts';

/** One with no `finding` is about the hook as a whole. */
export interface Blame {
  finding: Finding | undefined;
  level: Severity;
}

/** A changed file is one too, unless the hook has said more about it. `prefix` is that of its project. */
export function findingsOf({ findings = [], modifiedFiles, baseline }: HookResult, prefix: string): Finding[] {
  const named = new Set(findings.flatMap(({ file, isNew }) => (isNew === false ? [] : file)));
  const changes = modifiedFiles
    .map((name) => ({ name, file: posix.join(prefix, name) }))
    .filter(({ file }) => !named.has(file))
    .map((place): Finding => {
      const finding = { ...place, message: 'modified by this hook', text: '', source: '', context: [] };
      return { ...finding, severity: 'error', ...(baseline && 'base' in baseline && { isNew: true }) };
    });
  return [...findings, ...changes];
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function findingRecordOf(finding: Finding): FindingRecord {
  const { file, line, column, endLine, endColumn, rule, message, severity, isNew } = finding;
  return {
    file: file.toWellFormed(),
    ...(line && { line }),
    ...(column && { column }),
    ...(endLine && { end_line: endLine }),
    ...(endColumn && { end_column: endColumn }),
    ...(rule && { rule: String(rule).toWellFormed() }),
    message: message.toWellFormed(),
    severity,
    ...(isNew !== undefined && { is_new: isNew }),
  };
}

/** A hook that has failed has at least one of its own level. What is not old is an error only if it fails the run. */
export function blamesOf(findings: Finding[], { status, severity, timed_out, only_new }: HookRecord): Blame[] {
  const ofHook = status === 'failed' ? (severity ?? 'error') : undefined;
  const current = findings.filter(({ isNew }) => isNew !== false);
  const hasError = current.some((finding) => finding.severity === 'error');
  const levelOf = (finding: Finding): Severity => {
    if (finding.isNew === false) return finding.severity;
    if (finding.severity === 'error') return ofHook ?? 'warning';
    return ofHook && !hasError ? ofHook : finding.severity;
  };
  const blames = findings.map((finding) => ({ finding, level: levelOf(finding) }));
  const isUnexplained = current.length === 0 || timed_out || only_new?.unsure !== undefined;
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
