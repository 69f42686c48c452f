import { Command, Option } from 'clipanion';
import { PrekError } from '../../support/errors.ts';
import { ownProgram } from '../../support/paths.ts';
import { PrekCommand } from '../command.ts';

export class SelfUpdateCommand extends PrekCommand {
  static override paths = [['self', 'update']];
  static override operands = '[VERSION]';
  static override usage = Command.Usage({
    description: 'Say how to update prek-ts through its package manager',
    examples: [['Find the command for this installation', '$0 self update']],
  });

  private target = Option.String({ required: false });
  /** prek's flag, for a download that we do not make. */
  token = Option.String('--token', { hidden: true });

  /** It fails, as prek does under a package manager, so that no script believes that it has updated. */
  protected async perform(): Promise<number> {
    const { updateAdvice } = await import('../update-advice.ts');
    throw new PrekError('prek-ts does not update itself, because its package manager owns its files', {
      hint: updateAdvice(ownProgram(), this.target),
    });
  }
}
