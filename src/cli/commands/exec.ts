import { Command, Option } from 'clipanion';
import { PrekError } from '../../support/errors.ts';
import { PrekCommand } from '../command.ts';

export class ExecCommand extends PrekCommand {
  static override paths = [['exec']];
  static override operands = 'HOOK -- COMMAND...';
  static override takesTrailing = true;
  static override usage = Command.Usage({
    description: "Run a command in a hook's environment",
    examples: [['Ask the installed tool for its version', '$0 exec ruff -- ruff --version']],
  });

  private selector = Option.String();

  protected async perform(): Promise<number> {
    if (this.trailing.length === 0) throw new PrekError('`prek exec` needs a command after `--`');
    const { execInEnvironment } = await import('../../workspace/environments.ts');
    const store = this.store();
    return store.using(async () =>
      execInEnvironment(await this.selectedHooks({ include: [this.selector] }), this.trailing, store),
    );
  }
}
