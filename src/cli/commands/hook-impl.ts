import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Option } from 'clipanion';
import { openRemoteCache } from '../../cache/remote/open.ts';
import { HOOK_TYPES, hasInput } from '../../config/names.ts';
import type { Repository } from '../../git/repository.ts';
import { TextReporter } from '../../report/text.ts';
import { type HookRun, runsFor } from '../../run/git-hook/git-hook.ts';
import { stageVariables } from '../../run/git-hook/variables.ts';
import type { RunOptions } from '../../run/run.ts';
import { textOrNothing } from '../../support/disk.ts';
import { NothingToRun } from '../../support/errors.ts';
import { choose } from '../command.ts';
import { hidingOf } from '../hiding.ts';
import { ambientRunOptions, runWithSummary, showLive } from '../running.ts';
import { SelectingCommand } from '../selecting.ts';

/** What the shims call. Its flags are those of prek 0.5.3's shims, which must keep working. */
export class HookImplCommand extends SelectingCommand {
  static override paths = [['hook-impl']];
  static override takesTrailing = true;

  private hookType = Option.String('--hook-type', '');
  private hookDir = Option.String('--hook-dir');
  private skipOnMissingConfig = Option.Boolean('--skip-on-missing-config', false);
  scriptVersion = Option.String('--script-version');

  protected override skipsRecovery(): boolean {
    return true;
  }

  protected override preload() {
    return import('../../run/run.ts');
  }

  protected async perform(): Promise<number> {
    const { terminal, trailing: args, startedIn } = this;
    const stage = choose('--hook-type', this.hookType, HOOK_TYPES);
    const input = hasInput(stage) ? await (await import('node:stream/consumers')).buffer(process.stdin) : undefined;
    const hooksFolder = this.hookDir && resolve(startedIn, this.hookDir);
    const legacy = hooksFolder && resolve(hooksFolder, `${stage}.legacy`);
    let passed = true;
    const isChained = legacy && existsSync(legacy);
    if (isChained) {
      const { runLegacyHook } = await import('../../git/shims/legacy.ts');
      passed = await runLegacyHook({ path: legacy, args, input, cwd: startedIn }, terminal.warn);
    }

    const ambient = ambientRunOptions(terminal);
    const allowMissingConfig = this.skipOnMissingConfig || ambient.allowMissingConfig;
    const opened = await this.repository().catch((error: unknown) => {
      // A global hook also fires when a bare repository pushes.
      if (!(error instanceof NothingToRun && allowMissingConfig)) throw error;
    });
    if (!opened || (await this.givesWay(opened))) return passed ? 0 : 1;
    // The chained hook may have changed anything.
    const repo = isChained ? opened.refreshed() : opened;
    const event = input && new (await import('../../run/git-hook/git-event.ts')).GitEvent(args, input);
    const common = {
      ...this.workspaceOptions(),
      ...ambient,
      allowMissingConfig,
      stage,
      firedByGit: true,
      hooksFolder,
      event,
      live: ambient.live && (await showLive(terminal, 'text')),
      remote: ambient.noCache ? undefined : await openRemoteCache(),
      store: this.store(),
      signal: this.interruptible(),
    };
    const hiddenIn = await hidingOf(undefined, terminal.warn);
    const judge = async ({ source, facts, title }: HookRun, more?: Partial<RunOptions>): Promise<void> => {
      if (title) terminal.print(`${terminal.style.bold(title)}\n`);
      const options = { ...common, source, variables: stageVariables(facts), ...more };
      const { handle } = new TextReporter(terminal, hiddenIn);
      if (!(await runWithSummary({ repo, options, facts, startedIn }, { terminal, hiddenIn }, handle))) passed = false;
    };
    const runs = await runsFor(repo, stage, args, input?.toString() ?? '');
    const checkouts = runs.length > 1 ? new (await import('../../view/copy/checkout.ts')).Checkouts() : undefined;
    try {
      for (const run of runs) await judge(run, { checkouts });
    } finally {
      checkouts?.remove();
    }
    const source = stage === 'pre-push' && (await event?.sourceOfHooksLeft(repo.refreshed(), common, terminal.warn));
    if (source) {
      const [remoteName, remoteUrl] = args;
      const title = runs.length > 1 && { title: 'The whole push' };
      const run: HookRun = { source, facts: { remoteName, remoteUrl }, ...title };
      await judge(run, { onlyStdin: true, hooksFolder: undefined });
    }
    return passed ? 0 : 1;
  }

  /** A shim is on the path of every commit, so it asks git only if the repository's own config mentions prek's entry. */
  private async givesWay(repo: Repository): Promise<boolean> {
    const isShim = this.hookDir !== undefined;
    const configs = [join(repo.commonDir, 'config'), join(repo.gitDir, 'config.worktree')];
    if (isShim && !configs.some((file) => textOrNothing(file)?.includes('prek-managed-'))) return false;
    const { isLeftToOther } = await import('../../git/shims/precedence.ts');
    return isLeftToOther(repo, { hookType: this.hookType, isShim, argv: process.argv });
  }
}
