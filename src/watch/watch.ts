// The watcher: saves in, rounds out. One round runs at a time, and none while another run is at work.
import type { Repository } from '../git/repository.ts';
import { within } from '../support/async.ts';
import { pause } from '../support/clock.ts';
import { isRunUnderWay, shelfGuard, shelfState } from '../view/shelf/other-runs.ts';
import type { WatchEvent } from './events.ts';
import type { Command, Interruption, RoundMessage, RoundOptions } from './protocol.ts';
import { RoundProcess } from './round-process.ts';
import { type Save, Saves } from './saves.ts';
import { Writers } from './writers.ts';

/** Longer than saves are gathered, so that a checkout or a "save all" is one round. */
const QUIET_MS = 150;
/** A commit often follows `git add` at once, and should have the machine to itself. */
const QUIET_AFTER_STAGING_MS = 1000;
const POLL_MS = 100;
/** A file's time lags the clock by up to this, so a save just after a round would seem to be part of it. */
const FILE_TIME_LAG_MS = 20;

/** Returns only when `signal` is aborted, and then no process of its making is left. */
export function watch(
  repo: Repository,
  options: RoundOptions,
  signal: AbortSignal,
  emit: (event: WatchEvent) => void,
): Promise<void> {
  return new Watcher(repo, options, signal, emit).run();
}

class Watcher {
  private readonly writers = new Writers();
  /** What was saved since the last round began. */
  private saved: Save[] = [];
  /** Whether what the last round checked is no longer what is on the disk. */
  private isSuperseded = false;
  private round: RoundProcess | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly options: RoundOptions,
    private readonly signal: AbortSignal,
    private readonly emit: (event: WatchEvent) => void,
  ) {
    signal.addEventListener('abort', () => this.wake?.());
  }

  async run(): Promise<void> {
    const saves = new Saves(this.repo, {
      configFile: this.options.configFile,
      onSaves: (some) => this.takeIn(some),
      warn: (warning) => this.emit({ type: 'alert', warning }),
    });
    try {
      await saves.start();
      while (await this.awaitTurn()) {
        const ran = await this.playRound([...saves.ownFiles]);
        const endedAt = Date.now();
        await pause(FILE_TIME_LAG_MS);
        await this.awaitSaves();
        const meanwhile = this.saved.flatMap(({ path, time, isIndex }) => (isIndex || time > endedAt ? [] : path));
        if (meanwhile.length > 0) this.writers.countRound(ran, [...new Set(meanwhile)]);
        await this.awaitQuiet(this.writers.pauseMs);
        if (this.saved.some(({ time, isIndex }) => !isIndex && time > endedAt)) this.writers.forgive();
      }
    } finally {
      await Promise.all([saves.close(), this.round?.close()]);
    }
  }

  private takeIn(saves: Save[]): void {
    this.saved = this.saved.concat(saves);
    if (saves.some(({ isIndex }) => !isIndex)) this.interrupt('saved');
    this.wake?.();
  }

  private interrupt(what: Interruption): void {
    this.round?.tell(what);
    this.isSuperseded = true;
  }

  /** False if the watch is over. */
  private async awaitTurn(): Promise<boolean> {
    while (!this.signal.aborted) {
      const state = shelfState(this.repo);
      if (!state && !isRunUnderWay(this.repo)) return true;
      if (state) this.emit({ type: 'state', state });
      await pause(POLL_MS);
    }
    return false;
  }

  /** Gives the commands that ran. */
  private async playRound(outputs: string[]): Promise<Command[]> {
    const { repo, options, writers } = this;
    const ran: Command[] = [];
    const hasSeenShelf = shelfGuard(repo);
    const onMessage = (message: RoundMessage): void => {
      if (message.type === 'ran') ran.push(...message.commands);
      else if (this.signal.aborted || hasSeenShelf()) return;
      else if (message.type === 'wrote') this.onWrite(message.command, message.paths);
      else if (message.type === 'planned')
        this.emit({ ...message, warnings: [...message.warnings, ...writers.warnings] });
      else this.emit(message);
    };
    this.saved = [];
    this.isSuperseded = false;
    this.emit({ type: 'state', state: 'checking' });
    const layout = { root: repo.root, gitDir: repo.gitDir, commonDir: repo.commonDir };
    const request = { layout, options, outputs, writers: writers.sittingOut };
    this.round = new RoundProcess(request, repo.env, onMessage);
    let hasEnded = false;
    void this.round.ended.then(() => {
      hasEnded = true;
      this.wake?.();
    });
    while (!hasEnded && !this.signal.aborted) {
      await within(POLL_MS, this.woken());
      if (hasSeenShelf()) this.interrupt('shelved');
    }
    // A verdict may have been held back just before the end.
    this.isSuperseded ||= hasSeenShelf();
    return ran;
  }

  private async awaitSaves(): Promise<void> {
    if (!this.isSuperseded && !this.signal.aborted) this.emit({ type: 'state', state: 'idle' });
    while (this.saved.length === 0 && !this.isSuperseded && !this.signal.aborted) await this.woken();
    if (!this.isSuperseded && !this.signal.aborted) await within(QUIET_AFTER_STAGING_MS, this.woken());
    await this.awaitQuiet(QUIET_MS);
  }

  private async awaitQuiet(ms: number): Promise<void> {
    while (!this.signal.aborted && (await within(ms, this.woken())));
  }

  /** By a save, the end of a round, or the end of the watch. */
  private woken(): Promise<true> {
    return new Promise((resume) => {
      this.wake = () => resume(true);
    });
  }

  /** A known tool's checking form does not write what it checks, so that was the user. */
  private onWrite(command: Command, paths: string[]): void {
    if (!command.isKnown) this.writers.name(command, paths);
    this.isSuperseded = true;
  }
}
