import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import type { NewConfig, Start } from '../../adopt/index.ts';
import { createFile } from '../../config/edit/create.ts';
import { DEFAULT_NAMES, FORMATS, type Format, SAMPLES } from '../../config/sample.ts';
import type { Repository } from '../../git/repository.ts';
import { removeFile } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { displayPath, pathWithin } from '../../support/paths.ts';
import { quoteSome } from '../../support/wording.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { configIn, servingFolder } from '../../workspace/root.ts';
import { choose } from '../command.ts';
import { installShims } from '../installing.ts';
import { ShimCommand } from './install.ts';

export class InitCommand extends ShimCommand {
  static override paths = [['init']];
  static override operands = '[FOLDER]';
  static override usage = Command.Usage({
    description: 'Create or import a config, and make git run it',
    examples: [
      ['Set up this repository', '$0 init'],
      ['See what husky, lint-staged or lefthook would become', '$0 init --dry-run'],
    ],
  });

  private folder = Option.String({ required: false });
  private format = Option.String('--format', 'toml', { description: 'toml or yaml' });
  private noInstall = Option.Boolean('--no-install', false, { description: 'Install no shims, and stage nothing' });
  private dryRun = Option.Boolean('--dry-run', false, { description: 'Show the configs, and change nothing' });

  protected async perform(): Promise<number> {
    const format = choose('--format', this.format, FORMATS);
    const repo = await this.repository();
    const folder = resolve(this.folder ?? repo.root);
    const project = existsSync(folder) ? pathWithin(repo.root, realpathSync.native(folder)) : undefined;
    if (project === undefined) throw new PrekError(`\`${this.folder}\` is not a folder of this repository`);

    const { configs, imported } = await this.plan(repo, folder, project === '', format);
    if (this.dryRun) {
      for (const { path, text } of configs) this.say([`Would create \`${displayPath(path)}\`:`, '', text]);
      return 0;
    }
    this.create(configs);
    if (!imported) await this.tidy(repo, configs);
    if (imported?.remarks.length) this.terminal.printImportant(`${imported.remarks.join('\n')}\n\n`);

    const takeOver = imported?.takesOver ?? false;
    const lastSteps = `\`${addCommand(configs)}\` and \`prek install${takeOver ? ' --take-over' : ''}\``;
    if (imported && !imported.isComplete) {
      this.holdBack(`Add what you need of the above to the config. Then run ${lastSteps}.`);
    } else if (this.noInstall) {
      if (imported) this.say([`To switch to prek, run ${lastSteps}.`]);
    } else if (project === '' && !(await this.stage(repo, configs)) && imported) {
      this.holdBack(`Once that is mended, run ${lastSteps}.`);
    } else {
      const request = { ...this.request(), cwd: servingFolder(repo, folder), takeOver };
      await installShims(await this.target(undefined, false), request);
      if (imported?.runners.length) this.say([removalAdvice(imported)]);
    }
    return 0;
  }

  private holdBack(hint: string): void {
    const message = 'prek is not installed yet, so that none of your checks stops running';
    this.terminal.complain('warning', { message, hint });
  }

  private async plan(repo: Repository, folder: string, isTop: boolean, format: Format): Promise<Start> {
    const existing = configIn(folder, this.terminal.warn);
    if (existing) {
      this.say([`Found existing \`${displayPath(existing)}\`; skipping creation`]);
      return { configs: [] };
    }
    if (isTop) return (await import('../../adopt/index.ts')).planStart(repo, format);
    return { configs: [{ path: join(folder, DEFAULT_NAMES[format]), text: SAMPLES[format] }] };
  }

  /** All or none: a second try would take a part for the whole. */
  private create(configs: NewConfig[]): void {
    for (const [i, { path, text }] of configs.entries()) {
      try {
        createFile(path, text, 'Remove it first.');
      } catch (error) {
        for (const created of configs.slice(0, i)) removeFile(created.path);
        throw error;
      }
    }
    this.say(
      configs.map(({ path, summary }) => `Created \`${displayPath(path)}\`${summary ? ` with ${summary}` : ''}`),
    );
  }

  /** The repository's own checks see the new files too, so its formatters get them first. One that is not installed is left out. */
  private async tidy(repo: Repository, configs: NewConfig[]): Promise<void> {
    const source = { kind: 'named' as const, files: configs.map(({ path }) => path), directories: [], globs: [] };
    for (const selector of configs.flatMap(({ formatters = [] }) => formatters)) {
      const { run } = await import('../../run/run.ts');
      const options = {
        cwd: repo.root,
        source,
        include: [selector],
        store: this.store(),
        signal: this.interruptible(),
      };
      await run(repo.refreshed(), options, () => {}).catch((error: unknown) => {
        if (!(error instanceof PrekError) || options.signal.aborted) throw error;
      });
    }
  }

  /** A commit is judged by the configs that are in it. Returns whether they are. */
  private async stage(repo: Repository, configs: NewConfig[]): Promise<boolean> {
    if (configs.length === 0) return true;
    const { status, stderr } = await repo.tryGit([
      '--literal-pathspecs',
      'add',
      '--',
      ...configs.map(({ path }) => path),
    ]);
    if (status === 0) this.say([`Staged ${configs.length > 1 ? 'them' : 'it'} for your next commit`]);
    else
      this.terminal.warn({
        message: `cannot stage the new config: ${stderr.replace(/^hint:.*/gms, '').trim()}`,
        hint: `Run \`${addCommand(configs)}\` before you commit.`,
      });
    return status === 0;
  }
}

function addCommand(configs: NewConfig[]): string {
  return `git add ${configs.map(({ path }) => quoteWord(displayPath(path))).join(' ')}`;
}

function removalAdvice({ runners, sources }: { runners: string[]; sources: string[] }): string {
  const settings = sources.length > 0 ? `, and the settings that came from ${quoteSome(sources)}` : '';
  return `You may now remove ${quoteSome(runners)}${settings}.`;
}
