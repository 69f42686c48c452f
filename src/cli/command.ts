import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, Option } from 'clipanion';
import { openRepository, type Repository } from '../git/repository.ts';
import { STDERR, STDOUT } from '../report/output.ts';
import { COLOR_CHOICES, PLAIN_TERMINAL, Terminal } from '../report/terminal.ts';
import { type Activity, Store } from '../store/store.ts';
import { NothingToRun, PrekError, reasonOf, type Warn } from '../support/errors.ts';
import { currentFolder } from '../support/paths.ts';
import { allowPipe } from '../support/read.ts';
import { SHORTCUTS, unknownShortcutSetting } from '../support/shortcuts.ts';
import { addTraceSink } from '../support/trace.ts';
import { VERSION_LINE } from '../support/version.ts';
import { quoteAll } from '../support/wording.ts';
import { recoverIfIdle } from '../view/shelf/work-tree-lock.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Workspace, WorkspaceOptions } from '../workspace/workspace.ts';
import { type Interruption, watchForInterruption } from './interruption.ts';

/** The flags that every command has, and the one place where errors become messages and exit codes. */
export abstract class PrekCommand extends Command {
  /** What follows the options in the usage line. */
  static operands = '';
  /** The words after `--` are the command's own business, and go to `trailing`. */
  static takesTrailing = false;

  trailing: string[] = [];
  /** A hint for when there turns out to be nothing to run. */
  guessIntent: (() => Promise<string | undefined>) | undefined;

  configFile = Option.String('-c,--config', { description: 'Use this config alone, for the whole repository' });
  noLocal = Option.Boolean('--no-local', false, { description: 'Leave out prek.local.toml [env: CI]' });
  private cd = Option.String('-C,--cd', { description: 'Change to this folder first' });
  private color = Option.String('--color', { description: 'auto, always or never [env: PREK_COLOR]' });
  private quiet = Option.Counter('-q,--quiet', 0, {
    description: 'Show only failures; twice, nothing [env: PREK_QUIET]',
  });
  private verbose = Option.Counter('-v,--verbose', 0, { description: 'Show more; twice, trace each step' });
  private noProgress = Option.Boolean('--no-progress', false, { description: 'Show no spinner' });
  private logFile = Option.String('--log-file', { description: 'Append a trace of each step to this file' });
  private noLogFile = Option.Boolean('--no-log-file', false, { hidden: true });
  private version = Option.Boolean('-V,--version', false, { description: 'Print the version' });
  refresh = Option.Boolean('--refresh', false, { description: 'Has no effect: discovery is always current' });

  protected terminal = new Terminal(PLAIN_TERMINAL);
  private folderBeforeCd: string | undefined;
  private interruption: Interruption | undefined;
  private repo: Promise<Repository> | undefined;

  protected abstract perform(): Promise<number>;

  /** `opened` is the current folder's repository, if it is open already. */
  async execute(opened?: Repository): Promise<number> {
    if (opened) this.repo = Promise.resolve(opened);
    for (const stream of [STDOUT, STDERR]) stream.onClosed = () => this.interruption?.raise('SIGPIPE');
    try {
      this.applyGlobalFlags();
      if (this.version) {
        this.terminal.print(`${VERSION_LINE}\n`);
        return 0;
      }
      const [repo] = await Promise.all([this.repositoryIfAny(), this.preload()]);
      if (repo && !this.skipsRecovery())
        await recoverIfIdle(repo, (warning) => this.terminal.complain('warning', warning));
      const code = await this.perform();
      return this.interruption?.exitCode() ?? code;
    } catch (error) {
      return await this.explain(error);
    } finally {
      this.terminal.progress.stop();
      this.interruption?.release();
    }
  }

  /** Where the process began. Asked only when needed, so that `--version` works in a folder that is gone. */
  protected get startedIn(): string {
    return this.folderBeforeCd ?? currentFolder();
  }

  /** For a command that recovers under its own lock, or must leave an unfinished shelf alone. */
  protected skipsRecovery(): boolean {
    return false;
  }

  /** Loads the command's code while git is finding the repository. */
  protected async preload(): Promise<unknown> {
    return undefined;
  }

  protected repository(): Promise<Repository> {
    this.repo ??= openRepository(currentFolder(), this.startedIn);
    return this.repo;
  }

  protected repositoryIfAny(): Promise<Repository | undefined> {
    return this.repository().catch(() => undefined);
  }

  /** Work on it can be interrupted, and shows in the spinner. */
  protected store(): Store {
    const { progress } = this.terminal;
    const onActivity = (label: string): Activity => {
      const key = Symbol(label);
      progress.begin(key, label);
      return { update: (text) => progress.update(key, text), end: () => progress.end(key) };
    };
    return new Store({ signal: this.interruptible(), onActivity, warn: this.terminal.warn });
  }

  protected loaderOptions(): { store: Store; noLocal: boolean } {
    return { store: this.store(), noLocal: this.noLocal };
  }

  /** With no options, every project, whatever SKIP says. */
  protected async workspace(
    options: Partial<WorkspaceOptions> = {},
    warn: Warn = this.terminal.warn,
  ): Promise<Workspace> {
    const { requireWorkspace } = await import('../workspace/workspace.ts');
    const everything = { cwd: currentFolder(), configFile: this.configFile, ignoresSkipVariables: !options.skip };
    return requireWorkspace(await this.repository(), { ...everything, ...this.loaderOptions(), ...options }, warn);
  }

  protected async selectedHooks(options: Partial<WorkspaceOptions>): Promise<SelectedHook[]> {
    const { warn } = this.terminal;
    const [{ selectHooks }, { HookResolver }] = await Promise.all([
      import('../workspace/selection.ts'),
      import('../workspace/hooks.ts'),
    ]);
    return (await selectHooks(await this.workspace(options), new HookResolver(this.store(), warn), warn)).filter(
      ({ skipped }) => !skipped,
    );
  }

  /** From the first call on, signals no longer kill the process: the command must watch this and clean up. */
  protected interruptible(): AbortSignal {
    this.interruption ??= watchForInterruption(() => this.terminal.progress.interrupt());
    return this.interruption.signal;
  }

  private async explain(error: unknown): Promise<number> {
    const interruptedCode = this.interruption?.exitCode();
    if (error instanceof PrekError) {
      const guess = error instanceof NothingToRun ? await this.guessIntent?.() : undefined;
      this.terminal.complain('error', guess ? { message: error.message, hint: `${guess}\n${error.hint}` } : error);
      return interruptedCode ?? error.exitCode;
    }
    if (interruptedCode) return interruptedCode;
    const isSystemError = error instanceof Error && 'syscall' in error;
    const message =
      this.verbose > 1 && error instanceof Error ? String(error.stack) : String((error as Error)?.message ?? error);
    this.terminal.complain('error', {
      message,
      hint: isSystemError ? undefined : 'This is a bug in prek-ts. `-vv` shows where.',
    });
    return 2;
  }

  private applyGlobalFlags(): void {
    const { PREK_COLOR, PRE_COMMIT_COLOR, PREK_QUIET } = process.env;
    if (PREK_QUIET && !/^\d+$/.test(PREK_QUIET))
      throw new PrekError(`PREK_QUIET must be 0, 1 or 2, not \`${PREK_QUIET}\``);
    const setting = unknownShortcutSetting();
    if (setting) {
      throw new PrekError(`PREK_SHORTCUTS does not know \`${setting}\``, {
        hint: `Use \`off\` or \`forced\`, or put \`-\` before one of ${quoteAll(Object.keys(SHORTCUTS))}.`,
      });
    }
    this.terminal = new Terminal({
      color: choose('--color', this.color ?? (PREK_COLOR || PRE_COMMIT_COLOR || 'auto'), COLOR_CHOICES),
      quiet: this.quiet || (this.verbose > 0 ? 0 : Number(PREK_QUIET ?? 0)),
      verbose: this.verbose,
      progress: !this.noProgress,
    });
    if (this.verbose > 1) addTraceSink((line) => this.terminal.note(line));
    if (this.logFile !== undefined && !this.noLogFile) {
      const file = resolve(this.logFile);
      explained(`cannot write the log file \`${this.logFile}\``, () => appendFileSync(file, ''));
      addTraceSink((line) => appendFileSync(file, line));
    }
    const { cd } = this;
    if (cd !== undefined) {
      this.folderBeforeCd = currentFolder();
      explained(`cannot change to \`${cd}\``, () => process.chdir(cd));
    }
    if (this.configFile !== undefined) allowPipe(this.configFile);
  }
}

export const LISTING_FORMATS = ['text', 'json'] as const;

/** The value of a flag that has a fixed set of them. */
export function choose<const T extends string>(flag: string, value: string, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw new PrekError(`invalid value \`${value}\` for \`${flag}\``, { hint: `Use one of ${quoteAll(allowed)}.` });
}

export function wholeNumber(flag: string, value: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  throw new PrekError(`invalid value \`${value}\` for \`${flag}\``, { hint: `Use a whole number, ${range}.` });
}

function explained(what: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new PrekError(`${what}: ${reasonOf(error)}`);
  }
}
