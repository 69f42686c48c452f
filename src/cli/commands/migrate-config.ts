import { Command } from 'clipanion';
import { currentFolder, displayPath } from '../../support/paths.ts';
import { PrekCommand } from '../command.ts';

export class MigrateConfigCommand extends PrekCommand {
  static override paths = [['migrate-config']];
  static override usage = Command.Usage({
    description: 'Rewrite configs that use an old format or old names, keeping their comments',
    examples: [['Migrate every config of the workspace', '$0 migrate-config']],
  });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const [{ findConfigFiles }, { migrateConfig }] = await Promise.all([
      import('../../workspace/discover.ts'),
      import('../../config/edit/migrate.ts'),
    ]);
    const files =
      this.configFile === undefined
        ? await findConfigFiles(await this.repository(), currentFolder(), terminal.warn)
        : [this.configFile];
    for (const file of files) {
      terminal.print(
        `\`${displayPath(file)}\` ${(await migrateConfig(file)) ? 'has been migrated' : 'is already migrated'}\n`,
      );
    }
    return 0;
  }
}
