import { Command, Option } from 'clipanion';
import { asJsonLine } from '../../report/json.ts';
import { wholeNumber } from '../command.ts';
import { FileSelectingCommand } from '../file-flags.ts';
import { ambientRunOptions } from '../running.ts';

const GITHUB_MAX_JOBS = 256;

export class MatrixCommand extends FileSelectingCommand {
  static override paths = [['matrix']];
  static override usage = Command.Usage({
    description: 'Print the CI jobs that have work, as a GitHub Actions matrix',
    examples: [['One job for each project that a branch touches', '$0 matrix --changed']],
  });

  private maxJobs = Option.String('--max-jobs', `${GITHUB_MAX_JOBS}`, {
    description: `Pack the work into this many jobs at most [default: ${GITHUB_MAX_JOBS}]`,
  });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const layout = { split: this.split(), maxJobs: wholeNumber('--max-jobs', this.maxJobs, 1) };
    const [{ planRun }, { matrixOf }] = await Promise.all([
      import('../../run/select.ts'),
      import('../../plan/matrix.ts'),
    ]);
    const options = {
      ...this.workspaceOptions(),
      stage: this.stage(),
      source: this.fileSource(),
      store: this.store(),
      allowMissingConfig: ambientRunOptions(terminal).allowMissingConfig,
      mayHaveNoHooks: true,
    };
    const include = await planRun(await this.repository(), options, terminal.warn, (plan, cwd) =>
      matrixOf(plan, { ...layout, cwd }),
    );
    terminal.printImportant(asJsonLine({ include }));
    return 0;
  }
}
