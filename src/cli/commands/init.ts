import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { createFile } from '../../config/edit/create.ts';
import { DEFAULT_NAMES, FORMATS, SAMPLES } from '../../config/sample.ts';
import { PrekError } from '../../support/errors.ts';
import { displayPath, pathWithin } from '../../support/paths.ts';
import { configIn, servingFolder } from '../../workspace/root.ts';
import { choose } from '../command.ts';
import { installShims } from '../installing.ts';
import { ShimCommand } from './install.ts';

export class InitCommand extends ShimCommand {
  static override paths = [['init']];
  static override operands = '[FOLDER]';
  static override usage = Command.Usage({
    description: 'Create a config, and make git run it',
    examples: [['Set up this repository', '$0 init']],
  });

  private folder = Option.String({ required: false });
  private format = Option.String('--format', 'toml', { description: 'toml or yaml' });
  private noInstall = Option.Boolean('--no-install', false, { description: 'Install no shims' });

  protected async perform(): Promise<number> {
    const format = choose('--format', this.format, FORMATS);
    const repo = await this.repository();
    const folder = resolve(this.folder ?? repo.root);
    if (!existsSync(folder) || pathWithin(repo.root, realpathSync(folder)) === undefined) {
      throw new PrekError(`\`${this.folder}\` is not a folder of this repository`);
    }
    const existing = configIn(folder, this.terminal.warn);
    const file = existing ?? join(folder, DEFAULT_NAMES[format]);
    if (!existing) createFile(file, SAMPLES[format], 'Remove it first.');
    this.say([
      existing ? `Found existing \`${displayPath(file)}\`; skipping creation` : `Created \`${displayPath(file)}\``,
    ]);
    if (!this.noInstall)
      await installShims(await this.target(undefined, false), { ...this.request(), cwd: servingFolder(repo, folder) });
    return 0;
  }
}
