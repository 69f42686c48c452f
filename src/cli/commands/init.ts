import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { CONFIG_FILES } from '../../config/names.ts';
import { createFile, DEFAULT_NAMES, FORMATS, SAMPLES } from '../../config/sample.ts';
import { PrekError } from '../../support/errors.ts';
import { displayPath, pathWithin } from '../../support/paths.ts';
import { choose } from '../command.ts';
import { ShimCommand } from './install.ts';

export class InitCommand extends ShimCommand {
  static override paths = [['init']];
  static override operands = '[FOLDER]';
  static override usage = Command.Usage({
    description: 'Create a config, and make git run it',
    examples: [['Set up this repository', '$0 init']],
  });

  private target = Option.String({ required: false });
  private format = Option.String('--format', 'toml', { description: 'toml or yaml' });
  private noInstall = Option.Boolean('--no-install', false, { description: 'Install no shims' });

  protected async perform(): Promise<number> {
    const format = choose('--format', this.format, FORMATS);
    const repo = await this.repository();
    const folder = resolve(this.target ?? repo.root);
    if (!existsSync(folder) || pathWithin(repo.root, realpathSync(folder)) === undefined) {
      throw new PrekError(`\`${this.target}\` is not a folder of this repository`);
    }
    const existing = CONFIG_FILES.map((name) => join(folder, name)).find((file) => existsSync(file));
    const file = existing ?? join(folder, DEFAULT_NAMES[format]);
    if (!existing) createFile(file, SAMPLES[format], 'Remove it first.');
    this.say([
      existing ? `Found existing \`${displayPath(file)}\`; skipping creation` : `Created \`${displayPath(file)}\``,
    ]);
    // A project inside a workspace is served by the workspace's shims.
    const isInWorkspace = CONFIG_FILES.some((name) => existsSync(join(repo.root, name)));
    if (!this.noInstall) await this.install({ cwd: isInWorkspace ? repo.root : folder }, undefined, false);
    return 0;
  }
}
