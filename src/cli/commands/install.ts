import { join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { HOOK_TYPES, type HookType } from '../../config/names.ts';
import { isSwitchedOn } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { currentFolder, pathWithin } from '../../support/paths.ts';
import { quoteWord, splitWords } from '../../syntax/shell-words.ts';
import type { ShimRequest } from '../../workspace/shims.ts';
import { choose, PrekCommand } from '../command.ts';
import { installShims, SCOPES, type ShimTarget, uninstall } from '../installing.ts';

const SCOPE_FLAG = { description: 'repo, worktree or global; the last two need git 2.54 [default: repo]' };

export abstract class ShimCommand extends PrekCommand {
  private hookTypeNames = Option.Array('-t,--hook-type', [], {
    description: 'Which git hook [default: default_install_hook_types]',
  });

  protected request(): ShimRequest {
    const hookTypes: HookType[] = this.hookTypeNames.map((name) => choose('--hook-type', name, HOOK_TYPES));
    return { cwd: currentFolder(), configFile: this.configFile, hookTypes, ...this.loaderOptions() };
  }

  protected async target(gitDir: string | undefined, force: boolean, scopeName?: string): Promise<ShimTarget> {
    const scope = scopeName === undefined ? undefined : choose('--scope', scopeName, SCOPES);
    const repo = await (gitDir || scope === 'global' ? this.repositoryIfAny() : this.repository());
    return { terminal: this.terminal, repo, gitDir, scope, force };
  }

  protected say(lines: string[]): void {
    for (const line of lines) this.terminal.print(`${line}\n`);
  }
}

export class InstallCommand extends ShimCommand {
  static override paths = [['install']];
  static override operands = '[HOOK | PROJECT/ | PROJECT:HOOK]...';
  static override usage = Command.Usage({
    description: 'Make git run the hooks',
    examples: [
      ['Check commits and pushes', '$0 install -t pre-commit -t pre-push'],
      ['Check commits in every repository that has a config', '$0 install --scope global'],
    ],
  });

  private include = Option.Rest();
  private skip = Option.Array('--skip', [], { description: 'Always skip this hook or project' });
  private force = Option.Boolean('-f,--force,--overwrite', false, {
    description: 'Do not chain a hook that is already there, nor keep a shim that covers more',
  });
  private takeOver = Option.Boolean('--take-over', false, {
    description: 'Take the place of husky, lefthook or simple-git-hooks',
  });
  private prepareHooks = Option.Boolean('--prepare-hooks,--install-hooks', false, {
    description: 'Also build the environments of all hooks',
  });
  private allowMissingConfig = Option.Boolean('--allow-missing-config', false, {
    description: 'Pass where there is no config',
  });
  private gitDir = Option.String('--git-dir', { description: 'Install into the `hooks` folder of this git directory' });
  private scope = Option.String('--scope', SCOPE_FLAG);
  private hookCommand = Option.String('--hook-command', {
    description: 'Have git start prek with this, such as `mise exec -- prek`',
  });

  protected async perform(): Promise<number> {
    const { include, skip, allowMissingConfig, takeOver } = this;
    if (await this.isUnwanted()) return 0;
    await installShims(await this.target(this.gitDir, this.force, this.scope), {
      ...this.request(),
      include,
      skip,
      allowMissingConfig,
      takeOver,
      command: this.commandWords(),
    });
    if (this.prepareHooks) {
      const { prepareEnvironments } = await import('../../workspace/environments.ts');
      const store = this.store();
      await store.using(async () => prepareEnvironments(await this.selectedHooks({ include, skip }), store));
    }
    return 0;
  }

  private commandWords(): string[] | undefined {
    if (this.hookCommand === undefined) return undefined;
    const words = splitWords(this.hookCommand);
    if (words?.[0] && !/^-|^\w+=/.test(words[0])) return words;
    throw new PrekError(`invalid value \`${this.hookCommand}\` for \`--hook-command\``, {
      hint: 'Give a program and its arguments, with any quotes closed, as in `uv tool run prek`. `env` sets variables.',
    });
  }

  /** A `prepare` script also runs in CI, in images and archives with no repository, and in other people's node_modules. */
  private async isUnwanted(): Promise<boolean> {
    const { isInstallScript } = await import('../../git/shims/managers.ts');
    if (!isInstallScript() || this.gitDir) return false;
    const repo = await this.repositoryIfAny();
    if (!repo || isSwitchedOn('CI')) return true;
    return (pathWithin(repo.root, currentFolder()) ?? '').split('/').includes('node_modules');
  }
}

export class UninstallCommand extends ShimCommand {
  static override paths = [['uninstall']];
  static override usage = Command.Usage({
    description: 'Remove the shims, and put back the hooks that they replaced',
    examples: [['Remove every shim', '$0 uninstall --all']],
  });

  private all = Option.Boolean('--all', false, { description: 'Every hook type' });
  private gitDir = Option.String('--git-dir', { description: 'Use the `hooks` folder of this git directory' });
  private scope = Option.String('--scope', SCOPE_FLAG);

  protected async perform(): Promise<number> {
    return (await uninstall(await this.target(this.gitDir, false, this.scope), this.request(), this.all)) ? 0 : 1;
  }
}

export class InitTemplateDirCommand extends ShimCommand {
  static override paths = [
    ['util', 'init-template-dir'],
    ['util', 'init-templatedir'],
    ['init-templatedir'],
    ['init-template-dir'],
  ];
  static override operands = 'DIRECTORY';
  static override usage = Command.Usage({
    description: 'Write shims into a template for `git init` and `git clone`',
    examples: [['Give every new clone the hooks', '$0 util init-template-dir ~/.git-template']],
  });

  private directory = Option.String();
  private requiresConfig = Option.Boolean('--no-allow-missing-config', false, {
    description: 'Fail in repositories with no config',
  });

  protected async perform(): Promise<number> {
    const [{ planShims }, { installShim }, { templateFolder }] = await Promise.all([
      import('../../workspace/shims.ts'),
      import('../../git/shims/install.ts'),
      import('../../git/shims/folder.ts'),
    ]);
    const directory = resolve(this.directory);
    const shims = await planShims(
      undefined,
      { ...this.request(), allowMissingConfig: !this.requiresConfig },
      this.terminal.warn,
    );
    for (const [type, spec] of shims) this.say(installShim(join(directory, 'hooks'), type, spec, true));
    if ((await templateFolder()) !== directory) {
      const hint = `Run \`git config --global init.templateDir ${quoteWord(directory)}\`.`;
      this.terminal.warn({ message: '`init.templateDir` does not point to this folder', hint });
    }
    return 0;
  }
}
