// The usual text report, made from a record.

import type { HideableStatus } from '../../config/names.ts';
import type { Baseline } from '../../run/events.ts';
import { groupBy } from '../../support/collections.ts';
import type { ShownResult } from '../layout.ts';
import { hooksIn, levelOf, type RecordedHook, titleOf } from '../record.ts';
import type { DetailedRecord } from '../record-schema.ts';
import { formatSummary } from '../summary.ts';
import type { Terminal } from '../terminal.ts';
import { diffPieces, headed, layoutOn, projectHeading } from '../text.ts';

export function printAsText(run: DetailedRecord, terminal: Terminal, hidden: HideableStatus[]): void {
  const hasHeadings = run.hooks.some(({ project }) => project !== '.');
  const layout = layoutOn(terminal, { names: run.hooks.map(({ name }) => name), folds: false }, hasHeadings);
  for (const [project, hooks] of groupBy(hooksIn(run), ({ record }) => record.project)) {
    const levels = hooks.map(({ record }) => levelOf(record));
    const level = levels.includes('error') ? 'error' : levels.find(Boolean);
    const body = layout.format({ results: hooks.map(resultOf), sharedChanges: [] }, hidden);
    terminal.printImportant(hasHeadings ? headed(projectHeading(project, level, terminal), body) : body);
  }
  if (run.diff) terminal.printImportant(diffPieces(run.diff, run.details.is_diff_undone));
}

/** Names the failures again, since they may have scrolled away. */
export function printSummary(run: DetailedRecord, terminal: Terminal): void {
  const having = (level: 'error' | 'warning') =>
    hooksIn(run)
      .filter(({ record }) => levelOf(record) === level)
      .map((hook) => ({ selector: titleOf(hook.record), result: resultOf(hook), sharesBlame: false }));
  const [failures, warnings] = [having('error'), having('warning')];
  if (failures.length + warnings.length === 0) return;
  const passed = run.hooks.filter(({ status }) => status === 'passed' || status === 'cached').length;
  const cancelled = run.hooks.filter(({ skip_reason }) => skip_reason === 'cancelled').length;
  terminal.conclude(
    formatSummary(
      { failures, warnings, passed, cancelled, fixedFiles: [], fixes: 'kept', command: [] },
      { style: terminal.errorStyle, columns: terminal.columns('stderr'), verbose: false },
    ),
  );
}

function resultOf({ record, details: { description, verbose, timeout_ms } }: RecordedHook): ShownResult {
  const { id, name, alias, status, skip_reason, reason, output } = record;
  return {
    hook: { id, name, alias, description, verbose },
    status: skip_reason === 'no-files' || skip_reason === 'condition' ? skip_reason : status,
    isWarning: record.severity === 'warning',
    exitCode: record.exit_code,
    output,
    durationMs: record.duration_ms,
    modifiedFiles: record.modified_files,
    reason,
    ...(timeout_ms !== undefined && { timedOutAfterMs: timeout_ms }),
    ...(record.only_new && { baseline: record.only_new as Baseline }),
  };
}
