import { Command } from 'clipanion';
import { SelectingCommand } from '../selecting.ts';

export class PrepareHooksCommand extends SelectingCommand {
  static override paths = [['prepare-hooks'], ['install-hooks']];
  static override usage = Command.Usage({
    description: 'Clone hook repositories and build their environments ahead of time',
    examples: [['Get ready to work offline', '$0 prepare-hooks']],
  });

  protected async perform(): Promise<number> {
    const { prepareEnvironments } = await import('../../workspace/environments.ts');
    const store = this.store();
    await store.using(async () => prepareEnvironments(await this.hooksByFlags(), store));
    return 0;
  }
}
