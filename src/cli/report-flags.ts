import { REPORT_FORMATS, type ReportFormat } from '../report/layout.ts';
import { PrekError } from '../support/errors.ts';
import { choose } from './command.ts';

export function parseReportFlag(value: string): { format: ReportFormat; path: string } {
  const [, format, path] = /^([^=]*)=(.+)$/s.exec(value) ?? [];
  if (format !== undefined && path) return { format: choose('--report', format, REPORT_FORMATS), path };
  throw new PrekError(`invalid value \`${value}\` for \`--report\``, {
    hint: 'Write FORMAT=PATH, as in `junit=prek.xml`.',
  });
}
