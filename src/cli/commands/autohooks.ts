import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import type { AutohooksSettings } from '../../config/autohooks.ts';
import { configFormatOf } from '../../config/embedded.ts';
import { AUTOHOOKS_MODES, PYPROJECT } from '../../config/names.ts';
import { isFile } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { currentFolder, displayPath } from '../../support/paths.ts';
import { visible } from '../../support/style.ts';
import { didYouMean } from '../../support/suggest.ts';
import { configIn, foldersUpward, servingFolder } from '../../workspace/root.ts';
import { choose, PrekCommand } from '../command.ts';
import { installShims } from '../installing.ts';

abstract class AutohooksCommand extends PrekCommand {
  /** The nearest pyproject.toml, or else a new one at the top of the repository. */
  protected async open(): Promise<{ file: string; settings: AutohooksSettings | undefined }> {
    const repo = await this.repository();
    const nearest = foldersUpward(repo, currentFolder())
      .map((folder) => join(folder, PYPROJECT))
      .find(isFile);
    const file = this.configFile === undefined ? (nearest ?? join(repo.root, PYPROJECT)) : resolve(this.configFile);
    const other = configIn(dirname(file), () => {});
    if (other && configFormatOf(other) === 'prek') {
      const reason = other === file ? 'has `[tool.prek]`' : 'is in the same folder';
      this.terminal.warn({
        message: `the plugins will not run, because \`${displayPath(other)}\` ${reason}`,
        hint: 'Keep one of the two.',
      });
    }
    const { autohooksSettingsOf } = await import('../../config/autohooks.ts');
    return { file, settings: existsSync(file) ? await autohooksSettingsOf(file) : undefined };
  }

  protected async save(file: string, settings: Partial<AutohooksSettings>): Promise<boolean> {
    return (await import('../../config/edit/autohooks.ts')).saveAutohooksSettings(file, settings);
  }

  protected async warnOfUnloadable(file: string, plugins: string[], mode: string | undefined): Promise<void> {
    const [{ unloadablePlugins }, { knownMode }] = await Promise.all([
      import('../../run/external/plugin.ts'),
      import('../../config/autohooks.ts'),
    ]);
    const options = { cwd: dirname(file), signal: this.interruptible() };
    for (const fault of await unloadablePlugins(plugins, knownMode(mode) ?? 'pythonpath', options))
      this.terminal.warn(fault);
  }
}

export class ActivateCommand extends AutohooksCommand {
  static override paths = [['autohooks', 'activate']];
  static override usage = Command.Usage({
    description: 'Add `[tool.autohooks]` to pyproject.toml, and make git run its plugins',
    examples: [["Run the plugins in Poetry's environment", '$0 autohooks activate --mode poetry']],
  });

  private mode = Option.String('-m,--mode', { description: 'pythonpath, poetry, pipenv or uv' });
  private force = Option.Boolean('-f,--force', false, { description: 'Do not chain a hook that is already there' });

  protected async perform(): Promise<number> {
    const { terminal } = this;
    const mode = this.mode === undefined ? undefined : choose('--mode', this.mode.toLowerCase(), AUTOHOOKS_MODES);
    const { file, settings } = await this.open();
    const changes = settings
      ? { mode: mode === settings.mode?.toLowerCase() ? undefined : mode }
      : { mode: mode ?? 'pythonpath', plugins: [] };
    if (await this.save(file, changes)) terminal.print(`Wrote the autohooks settings to \`${displayPath(file)}\`\n`);
    const repo = await this.repository();
    const request = { cwd: servingFolder(repo, dirname(file)), hookTypes: ['pre-commit' as const] };
    await installShims({ terminal, repo, force: this.force }, request);
    return 0;
  }
}

export class AddPluginsCommand extends AutohooksCommand {
  static override paths = [['autohooks', 'plugins', 'add']];
  static override operands = 'PLUGIN...';
  static override usage = Command.Usage({
    description: 'Add plugins to the end of the list',
    examples: [['Run Ruff on each commit', '$0 autohooks plugins add autohooks.plugins.ruff']],
  });

  private names = Option.Rest({ required: 1 });

  protected async perform(): Promise<number> {
    if (this.names.includes('')) throw new PrekError("a plugin's name cannot be empty");
    const { file, settings } = await this.open();
    const { plugins = [], mode } = settings ?? {};
    const added = [...new Set(this.names)].filter((name) => !plugins.includes(name));
    await this.save(file, { plugins: [...plugins, ...added] });
    for (const name of new Set(this.names))
      this.terminal.print(visible(added.includes(name) ? `Added \`${name}\`\n` : `\`${name}\` is listed already\n`));
    await this.warnOfUnloadable(file, added, mode);
    return 0;
  }
}

export class RemovePluginsCommand extends AutohooksCommand {
  static override paths = [['autohooks', 'plugins', 'remove']];
  static override operands = 'PLUGIN...';
  static override usage = Command.Usage({
    description: 'Remove plugins from the list',
    examples: [['Stop running Black', '$0 autohooks plugins remove autohooks.plugins.black']],
  });

  private names = Option.Rest({ required: 1 });

  protected async perform(): Promise<number> {
    const { terminal, names } = this;
    const { file, settings } = await this.open();
    const plugins = settings?.plugins ?? [];
    const kept = plugins.filter((name) => !names.includes(name));
    if (kept.length < plugins.length) await this.save(file, { plugins: kept });
    for (const name of new Set(names)) {
      if (plugins.includes(name)) terminal.print(`Removed \`${visible(name)}\`\n`);
      else terminal.warn({ message: `\`${name}\` is not listed`, hint: await didYouMean(name, plugins) });
    }
    return 0;
  }
}

export class ListPluginsCommand extends AutohooksCommand {
  static override paths = [['autohooks', 'plugins', 'list']];
  static override usage = Command.Usage({
    description: 'List the plugins in their order, and warn of those that cannot be loaded',
    examples: [['List the plugins of a nested project', '$0 -C services/api autohooks plugins list']],
  });

  protected async perform(): Promise<number> {
    const { file, settings } = await this.open();
    const { plugins = [], mode } = settings ?? {};
    for (const name of plugins) this.terminal.print(`${visible(name)}\n`);
    if (plugins.length === 0) this.terminal.note('No plugins are listed.\n');
    await this.warnOfUnloadable(file, plugins, mode);
    return 0;
  }
}
