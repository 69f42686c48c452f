import { HIDEABLE_STATUSES, type HideableStatus } from '../config/names.ts';
import { REPORT_FORMATS, type ReportFormat } from '../report/layout.ts';
import type { ReportRequest } from '../report/reports.ts';
import { PrekError } from '../support/errors.ts';
import { choose } from './command.ts';

/** The descriptions of the flags that choose reports. */
export const REPORT_FLAGS = {
  format: { description: 'text, json, junit, github or sarif' },
  files: { description: 'Also write a report, given as FORMAT=PATH' },
  hidden: { description: 'Leave out hooks that passed, failed or were skipped' },
};

export function parseReportFlags(format: string, files: string[]): Omit<ReportRequest, 'terminal'> {
  return {
    format: choose('--output-format', format, REPORT_FORMATS),
    files: files.map(parseFile),
  };
}

export function parseHideStatus(lists: string[]): HideableStatus[] {
  return lists.flatMap((list) => list.split(',')).map((name) => choose('--hide-status', name, HIDEABLE_STATUSES));
}

function parseFile(value: string): { format: ReportFormat; path: string } {
  const [, format, path] = /^([^=]*)=(.+)$/s.exec(value) ?? [];
  if (format !== undefined && path) return { format: choose('--report', format, REPORT_FORMATS), path };
  throw new PrekError(`invalid value \`${value}\` for \`--report\``, {
    hint: 'Write FORMAT=PATH, as in `junit=prek.xml`.',
  });
}
