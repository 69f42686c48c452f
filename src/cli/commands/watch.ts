import { Command, Option } from 'clipanion';
import { stageInput } from '../../config/names.ts';
import { STDOUT } from '../../report/output.ts';
import { PrekError } from '../../support/errors.ts';
import { choose } from '../command.ts';
import { ambientRunOptions } from '../running.ts';
import { SelectingCommand } from '../selecting.ts';

export class WatchCommand extends SelectingCommand {
  static override paths = [['watch']];
  static override usage = Command.Usage({
    description: 'Check files as they are saved, so that the commit finds its work done',
    examples: [['Watch with the hooks of one project, but for a slow one', '$0 watch web/ --skip tsc']],
  });

  private format = Option.String('--output-format', 'text', { description: 'text, or json for one event a line' });
  private onlyNew = Option.Boolean('--only-new', {
    description: 'Fail only for findings that HEAD lacks; `--no-only-new` fails for all',
  });

  /** It takes no lock at all, and so must not recover either. */
  protected override skipsRecovery(): boolean {
    return true;
  }

  protected async perform(): Promise<number> {
    const stage = this.stage() ?? 'pre-commit';
    if (stageInput(stage) !== 'files')
      throw new PrekError(`the hooks of the stage \`${stage}\` take no files to watch`, {
        hint: 'Leave `--stage` out.',
      });
    const format = choose('--output-format', this.format, ['text', 'json']);
    const repo = await this.repository();
    const options = {
      ...this.workspaceOptions(),
      stage,
      onlyNew: this.onlyNew,
      noCache: ambientRunOptions(this.terminal).noCache,
    };
    const { watch } = await import('../../watch/watch.ts');
    const signal = this.interruptible();
    const reporter = await this.reporter(format, repo.root);
    await watch(repo, options, signal, reporter.handle).finally(() => reporter.close());
    return 0;
  }

  private async reporter(format: string, root: string) {
    const { terminal } = this;
    if (format === 'json') return new (await import('../../report/watch-json.ts')).WatchJson(terminal);
    await terminal.offerLinks(root);
    const { progress, quiet, verbose } = terminal.options;
    const screen = progress && quiet === 0 && verbose < 2 && process.env.TERM !== 'dumb' && STDOUT.terminal;
    return screen
      ? new (await import('../../report/watch-screen.ts')).WatchScreen(screen, terminal.style, terminal.linker)
      : new (await import('../../report/watch-lines.ts')).WatchLines(terminal);
  }
}
