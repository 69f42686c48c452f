// The watcher: saves in, rounds out. One round runs at a time, and none while another run is at work.
import type { Repository } from '../git/repository.ts';
import { within } from '../support/async.ts';
import { pause } from '../support/clock.ts';
import type { WatchEvent } from './events.ts';
import { isRunUnderWay, shelfGuard, shelfState } from './other-runs.ts';
import type { Command, RoundMessage, RoundOptions } from './protocol.ts';
import { RoundProcess } from './round-process.ts';
import { type Save, Saves } from './saves.ts';
import { type Span, Suspects } from './suspects.ts';

/** Longer than saves are gathered, so that a checkout or a "save all" is one round. */
const QUIET_MS = 150;
/** A commit often follows `git add` at once, and should have the machine to itself. */
const QUIET_AFTER_STAGING_MS = 1000;
const POLL_MS = 100;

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
  private readonly suspects = new Suspects();
  private readonly writers = new Set<string>();
  /** When each path first changed, since the last round began. */
  private changes = new Map<string, number>();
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
        const spans = await this.playRound([...saves.ownFiles]);
        await this.awaitSaves();
        for (const { command, path } of this.suspects.judge(spans, this.changes)) this.shutOut(command, path);
        await this.awaitQuiet(this.suspects.waitMs);
      }
    } finally {
      await Promise.all([saves.close(), this.round?.close()]);
    }
  }

  private takeIn(saves: Save[]): void {
    for (const { path, time } of saves) if (!this.changes.has(path)) this.changes.set(path, time);
    if (saves.some(({ isIndex }) => !isIndex)) this.supersede();
    this.wake?.();
  }

  private supersede(): void {
    if (!this.isSuperseded) this.round?.supersede();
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

  /** Gives the times at which other people's programs ran. */
  private async playRound(outputs: string[]): Promise<Span[]> {
    const { repo, options } = this;
    const spans: Span[] = [];
    const onMessage = (message: RoundMessage): void => {
      if (message.type === 'ran') spans.push(message);
      else if (message.type === 'wrote') this.shutOut(message.command, message.path);
      else if (!this.isSuperseded && !this.signal.aborted) this.emit(message);
    };
    this.changes = new Map();
    this.isSuperseded = false;
    this.emit({ type: 'state', state: 'checking' });
    const hasSeenShelf = shelfGuard(repo);
    const layout = { root: repo.root, gitDir: repo.gitDir, commonDir: repo.commonDir };
    const request = { layout, options, outputs, writers: [...this.writers], takesTurns: this.suspects.needsTurns };
    this.round = new RoundProcess(request, repo.env, onMessage);
    let hasEnded = false;
    void this.round.ended.then(() => {
      hasEnded = true;
      this.wake?.();
    });
    while (!hasEnded && !this.signal.aborted) {
      await within(POLL_MS, this.woken());
      if (hasSeenShelf()) this.supersede();
    }
    return spans;
  }

  private async awaitSaves(): Promise<void> {
    if (!this.isSuperseded && !this.signal.aborted) this.emit({ type: 'state', state: 'idle' });
    while (this.changes.size === 0 && !this.isSuperseded && !this.signal.aborted) await this.woken();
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

  private shutOut({ key, name }: Command, path: string): void {
    if (this.writers.has(key)) return;
    this.writers.add(key);
    const message = `${name} wrote to \`${path}\`, so it is left to the commit from now on`;
    const hint = 'If it has `read_only`, that is untrue: remove it. If the file is generated, have git ignore it.';
    this.emit({ type: 'alert', warning: { message, hint } });
    // Its last verdict must go.
    this.supersede();
  }
}
