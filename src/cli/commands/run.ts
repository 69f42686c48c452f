import { Command, Option } from 'clipanion';
import { type Stage, stageInput } from '../../config/names.ts';
import type { FileSource } from '../../files/sources.ts';
import { HIDEABLE_STATUSES } from '../../report/layout.ts';
import { TextReporter } from '../../report/text.ts';
import type { RunOptions } from '../../run/run.ts';
import { stageVariables } from '../../run/variables.ts';
import { PrekError } from '../../support/errors.ts';
import { choose } from '../command.ts';
import { FileSelectingCommand } from '../file-flags.ts';
import { ambientRunOptions } from '../running.ts';

const hidden = { hidden: true };

export class RunCommand extends FileSelectingCommand {
  static override paths = [['run']];
  static override usage = Command.Usage({
    description: 'Run hooks (the default command)',
    examples: [
      ['Check the staged files', '$0 run'],
      ['Run one hook of one project on every file', '$0 run --all-files services/api:lint'],
    ],
  });

  private showDiff = Option.Boolean('--show-diff-on-failure', false, {
    description: 'Print the diff if hooks changed files',
  });
  private failFast = Option.Boolean('--fail-fast', {
    description: 'Stop at the first failure; `--no-fail-fast` goes on',
  });
  private stageFixes = Option.Boolean('--stage-fixes', {
    description: 'Stage fixes to staged files, and run the fixer again',
  });
  private check = Option.Boolean('--check', false, {
    description: 'Show what fixers would change, and leave the files as they are',
  });
  private noStash = Option.Boolean('--no-stash', false, {
    description: 'Do not set unstaged changes aside [env: PREK_NO_STASH]',
  });
  private noCache = Option.Boolean('--no-cache', false, {
    description: 'Neither use nor record cached results [env: PREK_NO_CACHE]',
  });
  private dryRun = Option.Boolean('--dry-run', false, { description: 'Show what would run' });
  private hideStatus = Option.Array('--hide-status', [], {
    description: 'Leave out hooks that passed, failed or were skipped',
  });

  // What git would tell a hook, for running a stage by hand.
  private messageFile = Option.String('--commit-msg-filename', hidden);
  private messageSource = Option.String('--prepare-commit-message-source', hidden);
  private commitObjectName = Option.String('--commit-object-name', hidden);
  private localBranch = Option.String('--local-branch', hidden);
  private remoteBranch = Option.String('--remote-branch', hidden);
  private remoteName = Option.String('--remote-name', hidden);
  private remoteUrl = Option.String('--remote-url', hidden);
  private rebaseUpstream = Option.String('--pre-rebase-upstream', hidden);
  private rebaseBranch = Option.String('--pre-rebase-branch', hidden);
  private checkoutType = Option.String('--checkout-type', hidden);
  private squashMerge = Option.String('--is-squash-merge', { ...hidden, tolerateBoolean: true });
  private rewriteCommand = Option.String('--rewrite-command', hidden);

  protected override locksWorkTree(): boolean {
    return true;
  }

  protected override preload() {
    return import('../../run/run.ts');
  }

  protected perform(): Promise<number> {
    return this.runHooks({});
  }

  protected async runHooks(overrides: Partial<RunOptions>): Promise<number> {
    if (this.check && this.stageFixes) throw new PrekError('`--check` cannot be used with `--stage-fixes`');
    const stage = this.stage();
    const source = this.sourceFor(stage);
    const statuses = this.hideStatus.flatMap((list) => list.split(','));
    const reporter = new TextReporter(
      this.terminal,
      statuses.map((name) => choose('--hide-status', name, HIDEABLE_STATUSES)),
    );
    const [repo, { run }] = await Promise.all([this.repository(), this.preload()]);
    const ambient = ambientRunOptions(this.terminal);
    const passed = await run(
      repo,
      {
        ...this.workspaceOptions(),
        stage,
        source,
        dryRun: this.dryRun,
        failFast: this.failFast,
        showDiffOnFailure: this.showDiff,
        ...ambient,
        noStash: this.noStash || ambient.noStash,
        noCache: this.noCache || ambient.noCache,
        check: this.check,
        stageFixes: this.stageFixes,
        variables: this.variables(source),
        signal: this.interruptible(),
        store: this.store(),
        ...overrides,
      },
      reporter.handle,
    );
    return passed ? 0 : 1;
  }

  private sourceFor(stage: Stage | undefined): FileSource {
    if (!stage || stageInput(stage) !== 'message') return this.fileSource();
    if (this.messageFile === undefined)
      throw new PrekError(`\`--stage ${stage}\` needs \`--commit-msg-filename FILE\``);
    return { kind: 'message', file: this.messageFile };
  }

  private variables(source: FileSource): Record<string, string> {
    const { localBranch, remoteBranch, remoteName, remoteUrl, rebaseUpstream, rebaseBranch } = this;
    const { messageSource, commitObjectName, checkoutType, rewriteCommand } = this;
    return stageVariables({
      ...(source.kind === 'range' && { fromRef: source.from, toRef: source.to }),
      ...{ localBranch, remoteBranch, remoteName, remoteUrl, rebaseUpstream, rebaseBranch },
      ...{ messageSource, commitObjectName, checkoutType, rewriteCommand },
      squashMerge: this.squashMerge === true ? '1' : this.squashMerge || undefined,
    });
  }
}
