// `prek util merge-reports`: the reports of a run's shards in, the run's report and exit code out.
import type { HideableStatus } from '../../config/names.ts';
import { PrekError } from '../../support/errors.ts';
import { hooksIn, Recorder } from '../record.ts';
import type { DetailedRecord } from '../record-schema.ts';
import { type ReportRequest, Reports } from '../reports.ts';
import { joinRecords } from './join.ts';
import { readReport } from './read.ts';
import { inShardOrder } from './shards.ts';
import { printAsText, printSummary } from './text.ts';

export function mergeReports(paths: string[], request: ReportRequest, hidden: HideableStatus[]): number {
  const { format, terminal } = request;
  const reports = new Reports(request);
  let record: DetailedRecord;
  try {
    record = joinRecords(inShardOrder(paths.map(readReport)));
  } catch (error) {
    reports.finish(new Recorder().fail(error));
    throw error;
  }

  for (const message of record.warnings)
    if (record.details.errors.includes(message)) terminal.complain('error', { message });
    else terminal.warn({ message });
  if (format === 'text') printAsText(record, terminal, hidden);
  if (reports.textFile) printAsText(record, reports.textFile, hidden);
  reports.show(hooksIn(record));
  reports.finish(record);
  const exitCode = record.details.exit_code;
  if (record.error !== undefined) throw new PrekError(record.error, { exitCode, hint: "That job's log has more." });
  if (format !== 'github' && !hidden.includes('failed')) printSummary(record, terminal);
  return exitCode;
}
