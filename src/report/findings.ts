// A hook's findings as the reports have them.
import { posix } from 'node:path';
import type { Finding } from '../findings/finding.ts';
import type { HookResult } from '../run/events.ts';
import type { FindingRecord } from './record-schema.ts';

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
