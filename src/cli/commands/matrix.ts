import { Command, Option } from 'clipanion';
import { asJsonLine } from '../../report/json.ts';
import { wholeNumber } from '../command.ts';
import { FileSelectingCommand } from '../file-flags.ts';
import { ambientRunOptions } from '../running.ts';

export class MatrixCommand extends FileSelectingCommand {
  static override paths = [['matrix']];
  static override usage = Command.Usage({
    description: 'Print the CI jobs that have work, as a GitHub Actions matrix',
    examples: [
      ['One job for each project that a branch touches', '$0 matrix --changed'],
      ['Four jobs of equal weight', '$0 matrix --all-files --split file --max-jobs 4'],
    ],
  });

  private maxJobs = Option.String('--max-jobs', {
    description: 'Pack the work into this many jobs at most [default: 256; by file, as many as the work is worth]',
  });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const maxJobs = this.maxJobs === undefined ? undefined : wholeNumber('--max-jobs', this.maxJobs, 1);
    const layout = { split: this.split(), maxJobs, selectors: this.include };
    const [{ planRun }, { matrixOf }] = await Promise.all([
      import('../../run/select.ts'),
      import('../../plan/matrix.ts'),
    ]);
    const options = {
      ...this.workspaceOptions(),
      stage: this.stage(),
      source: await this.fileSource(),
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
