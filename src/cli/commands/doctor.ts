import { Command } from 'clipanion';
import { currentFolder } from '../../support/paths.ts';
import { PrekCommand } from '../command.ts';

export class DoctorCommand extends PrekCommand {
  static override paths = [['doctor'], ['autohooks', 'check']];
  static override usage = Command.Usage({
    description: 'Check the shims, configs, toolchains and shelf, and say how to mend them',
    examples: [['Find out why a hook does not run', '$0 doctor']],
  });

  /** So that an unfinished shelf is still there to be found. */
  protected override skipsRecovery(): boolean {
    return true;
  }

  protected async perform(): Promise<number> {
    const [{ examine }, { reportFindings }] = await Promise.all([
      import('../../doctor/doctor.ts'),
      import('../../report/doctor.ts'),
    ]);
    const options = { cwd: currentFolder(), configFile: this.configFile, ...this.loaderOptions() };
    return (await reportFindings(examine(await this.repository(), options), this.terminal)) > 0 ? 1 : 0;
  }
}
