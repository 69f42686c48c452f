import { Command, Option } from 'clipanion';
import { PrekError } from '../../support/errors.ts';
import { trueFolder } from '../../support/paths.ts';
import { PrekCommand } from '../command.ts';
import { parseHideStatus, parseReportFlags, REPORT_FLAGS } from '../report-flags.ts';

export class MergeReportsCommand extends PrekCommand {
  static override paths = [['util', 'merge-reports']];
  static override operands = 'FILE...';
  static override usage = Command.Usage({
    description: 'Join the JSON reports of all the shards of a run, and give its verdict',
    examples: [['One SARIF log for all jobs', '$0 util merge-reports reports/*.json --report sarif=prek.sarif']],
  });

  private inputs = Option.Rest();
  private format = Option.String('--output-format', 'text', REPORT_FLAGS.format);
  private reports = Option.Array('--report', [], REPORT_FLAGS.files);
  private hideStatus = Option.Array('--hide-status', [], REPORT_FLAGS.hidden);

  protected async perform(): Promise<number> {
    const { inputs, terminal } = this;
    const request = parseReportFlags(this.format, this.reports);
    const hidden = parseHideStatus(this.hideStatus);
    const overwritten = request.files.find(({ path }) => inputs.map(trueFolder).includes(trueFolder(path)));
    if (overwritten)
      throw new PrekError(
        `\`--report\` would overwrite \`${overwritten.path}\`, which is one of the reports to merge`,
        {
          hint: 'Write it to another folder.',
        },
      );
    return (await import('../../report/merge/merge-reports.ts')).mergeReports(inputs, { ...request, terminal }, hidden);
  }
}
