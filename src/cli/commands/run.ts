import { Command, Option } from 'clipanion';
import { openRemoteCache } from '../../cache/remote/open.ts';
import { type Stage, stageInput } from '../../config/names.ts';
import type { Shard } from '../../plan/shard.ts';
import { TextReporter } from '../../report/text.ts';
import type { Emit } from '../../run/events.ts';
import { type StageFacts, stageVariables } from '../../run/git-hook/variables.ts';
import type { RunOptions } from '../../run/run.ts';
import { PrekError } from '../../support/errors.ts';
import type { FileSource } from '../../view/source.ts';
import { FileSelectingCommand } from '../file-flags.ts';
import { hidingOf } from '../hiding.ts';
import { parseHideStatus, parseReportFlags, REPORT_FLAGS } from '../report-flags.ts';
import { ambientRunOptions, runWithSummary, showLive } from '../running.ts';

const unlisted = { hidden: true };

export class RunCommand extends FileSelectingCommand {
  static override paths = [['run']];
  static override usage = Command.Usage({
    description: 'Run hooks (the default command)',
    examples: [
      ['Check the staged files', '$0 run'],
      ['Do a quarter of the work in CI', '$0 run --all-files --shard 1/4 --report junit=prek.xml'],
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
    description: 'Stage fixes to staged files, if every hook then passes',
  });
  private check = Option.Boolean('--check', false, {
    description: 'Show what fixers would change, and leave the files as they are',
  });
  private onlyNew = Option.Boolean('--only-new', {
    description: 'Fail only for findings that the base lacks; `--no-only-new` fails for all',
  });
  private noStash = Option.Boolean('--no-stash', false, {
    description: 'Do not set unstaged changes aside [env: PREK_NO_STASH]',
  });
  private noCache = Option.Boolean('--no-cache', false, {
    description: 'Neither use nor record cached results [env: PREK_NO_CACHE]',
  });
  private live = Option.Boolean('--live', { description: "Show hooks' output as it comes [env: PREK_LIVE]" });
  private profile = Option.Boolean('--profile', false, {
    description: 'Show where the time went, and what would help',
  });
  private dryRun = Option.Boolean('--dry-run', false, { description: 'Show what would run' });
  private explains = Option.Boolean('--explain', false, {
    description: 'Run nothing; say why each hook would run or not, and whether it is cached',
  });
  private hideStatus = Option.Array('--hide-status', REPORT_FLAGS.hidden);
  private showsAll = Option.Boolean('--no-hide-status', false, {
    description: 'Show every hook, whatever `hide_status` says',
  });
  private strict = Option.Boolean('--strict', false, {
    description: 'Make errors of warnings, and ignore `severity: warning`',
  });
  private timeout = Option.String('--timeout', {
    description: 'Seconds after which a hook with no `timeout` is ended',
  });
  private shard = Option.String('--shard', { description: 'Do only part I of N, written I/N' });
  protected format = Option.String('--output-format', 'text', REPORT_FLAGS.format);
  private reports = Option.Array('--report', [], REPORT_FLAGS.files);

  // What git would tell a hook, for running a stage by hand.
  private messageFile = Option.String('--commit-msg-filename', {
    description: 'The message that `--stage commit-msg` checks',
  });
  private messageSource = Option.String('--prepare-commit-message-source', unlisted);
  private commitObjectName = Option.String('--commit-object-name', unlisted);
  private localBranch = Option.String('--local-branch', unlisted);
  private remoteBranch = Option.String('--remote-branch', unlisted);
  private remoteName = Option.String('--remote-name', unlisted);
  private remoteUrl = Option.String('--remote-url', unlisted);
  private rebaseUpstream = Option.String('--pre-rebase-upstream', unlisted);
  private rebaseBranch = Option.String('--pre-rebase-branch', unlisted);
  private checkoutType = Option.String('--checkout-type', unlisted);
  private squashMerge = Option.String('--is-squash-merge', { ...unlisted, tolerateBoolean: true });
  private rewriteCommand = Option.String('--rewrite-command', unlisted);

  protected override skipsRecovery(): boolean {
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
    const source = await this.sourceFor(stage);
    const { terminal } = this;
    const { format, files } = parseReportFlags(this.format, this.reports);
    const hidden = this.hideStatus && parseHideStatus(this.hideStatus);
    const hiddenIn = await hidingOf(this.showsAll ? [] : hidden, terminal.warn);
    const shard = this.parsedShard();
    const facts = this.facts();
    const ambient = ambientRunOptions(terminal);
    const outputs = files.map(({ path }) => path);
    const noCache = this.noCache || ambient.noCache;
    const options: RunOptions = {
      ...this.workspaceOptions(),
      ...ambient,
      ...(format !== 'text' && { colorColumns: undefined }),
      stage,
      source: source.kind === 'changed' ? { ...source, outputs } : source,
      outputs,
      shard,
      identifies: format === 'json' || files.some((file) => file.format === 'json'),
      timeout: this.parsedTimeout(),
      strict: this.strict,
      dryRun: this.dryRun || this.explains,
      explain: this.explains,
      failFast: this.failFast,
      showDiffOnFailure: this.showDiff,
      noStash: this.noStash || ambient.noStash,
      noCache,
      live: (this.live ?? ambient.live) && (await showLive(terminal, format)),
      check: this.check,
      onlyNew: this.onlyNew,
      base: this.base,
      stageFixes: this.stageFixes,
      variables: stageVariables(facts),
      signal: this.interruptible(),
      store: this.store(),
      ...overrides,
    };
    if (this.explains) return this.explainHooks(options, format !== 'text' || files.length > 0);
    // GitHub's log has an ending of its own, and would obey a command in a file's name.
    const wantsSummary = format !== 'github';
    const profile = this.profile ? new (await import('../../report/profile.ts')).Profile() : undefined;
    const start = async (report: Emit): Promise<boolean> => {
      const repo = await this.repository();
      if (!noCache) options.remote = await openRemoteCache();
      const emit: Emit = (event) => {
        profile?.handle(event);
        report(event);
      };
      if (wantsSummary)
        return runWithSummary({ repo, options, facts, startedIn: this.startedIn }, { terminal, hiddenIn }, emit);
      return (await this.preload()).run(repo, options, emit);
    };
    const request = { format, files, hiddenIn, terminal, shard: shard && `${shard.index}/${shard.count}` };
    const passed =
      format === 'text' && files.length === 0
        ? await start(new TextReporter(terminal, hiddenIn).handle)
        : await (await import('../../report/reports.ts')).withReports(request, start);
    const layout = { columns: terminal.columns('stderr'), verbose: terminal.options.verbose > 0 };
    if (profile) terminal.conclude(profile.format({ ...layout, isCommit: source.kind === 'staged' }));
    return passed ? 0 : 1;
  }

  private async explainHooks(options: RunOptions, wantsReport: boolean): Promise<number> {
    if (wantsReport)
      throw new PrekError('`--explain` prints only text', {
        hint: 'Leave out `--output-format` and `--report`, or use `--dry-run`.',
      });
    const { terminal } = this;
    const { explanationsAsText } = await import('../../report/explain.ts');
    const isComplete =
      terminal.options.verbose > 0 || (options.source.kind === 'named' && options.source.files.length > 0);
    const messages = new TextReporter(terminal, () => [], false);
    const remote = options.noCache ? undefined : await openRemoteCache({ mayWrite: false });
    await (await this.preload()).run(await this.repository(), { ...options, remote }, (event) => {
      if (event.type === 'explained')
        terminal.printImportant(explanationsAsText(event.explanations, terminal.style, isComplete));
      else if (event.type !== 'planned') messages.handle(event);
    });
    return 0;
  }

  private parsedShard(): Shard | undefined {
    const split = this.split();
    if (this.shard === undefined) return undefined;
    const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(this.shard)?.map(Number) ?? [];
    if (index >= 1 && index <= count) return { index, count, split };
    throw new PrekError(`invalid value \`${this.shard}\` for \`--shard\``, {
      hint: 'Write I/N with I from 1 to N, as in `2/4`.',
    });
  }

  private parsedTimeout(): number | undefined {
    if (this.timeout === undefined) return undefined;
    if (/^\d*\.?\d+$/.test(this.timeout)) return Number(this.timeout);
    throw new PrekError(`invalid value \`${this.timeout}\` for \`--timeout\``, { hint: 'Give seconds, as in `90`.' });
  }

  private async sourceFor(stage: Stage | undefined): Promise<FileSource> {
    if (!stage || stageInput(stage) !== 'message') return this.fileSource(true);
    if (this.messageFile === undefined)
      throw new PrekError(`\`--stage ${stage}\` needs \`--commit-msg-filename FILE\``);
    return { kind: 'message', file: this.messageFile };
  }

  private facts(): StageFacts {
    const { localBranch, remoteBranch, remoteName, remoteUrl, rebaseUpstream, rebaseBranch } = this;
    const { messageSource, commitObjectName, checkoutType, rewriteCommand } = this;
    return {
      localBranch,
      remoteBranch,
      remoteName,
      remoteUrl,
      rebaseUpstream,
      rebaseBranch,
      messageSource,
      commitObjectName,
      checkoutType,
      rewriteCommand,
      squashMerge: this.squashMerge === true ? '1' : this.squashMerge || undefined,
    };
  }
}
