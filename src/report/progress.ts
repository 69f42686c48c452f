import type { Ora } from 'ora';
import { clockMs } from '../support/clock.ts';
import { isSwitchedOn } from '../support/environment.ts';
import { visible } from '../support/style.ts';
import type { Heartbeat } from './heartbeat.ts';
import { STDERR } from './output.ts';
import { shortened, widthOf } from './width.ts';

/** Shorter work would be over before anyone could read the line. */
const DELAY_MS = 200;
/** For the spinner, and for the `^C` that the terminal may echo. */
const RESERVED_COLUMNS = 5;

/** A spinner that names what is running. ora is loaded only on a terminal, and only once work has lasted. */
export class Progress {
  private readonly activities = new Map<unknown, { label: string; startedAt: number }>();
  private readonly parent = process.ppid;
  private tally = '';
  private isPaused = false;
  private timer: NodeJS.Timeout | undefined;
  private spinner: Ora | undefined;

  constructor(
    private enabled: boolean,
    private readonly heartbeat: Heartbeat,
  ) {}

  begin(key: unknown, label: string): void {
    if (!STDERR.terminal || isSwitchedOn('CI')) this.heartbeat.begin(key, () => this.activities.get(key)?.label ?? '');
    if (this.enabled) this.timer ??= setTimeout(() => this.show(), DELAY_MS).unref();
    this.update(key, label);
  }

  update(key: unknown, label: string): void {
    const startedAt = this.activities.get(key)?.startedAt ?? clockMs();
    this.activities.set(key, { label: visible(label).replace(/[\t\n]/g, ' '), startedAt });
  }

  end(key: unknown): void {
    this.heartbeat.end(key);
    this.activities.delete(key);
  }

  count(done: number, total: number): void {
    this.tally = done < total ? `${done}/${total} ` : '';
  }

  /** Makes room for other output. The spinner draws itself again on its next frame. */
  clear(): void {
    if (this.ownsLine()) this.spinner?.clear();
  }

  /** While the line is someone else's. */
  pause(isPaused: boolean): void {
    this.clear();
    this.isPaused = isPaused;
  }

  stop(): void {
    this.clear();
    this.enabled = false;
    clearTimeout(this.timer);
  }

  /** Git dies of the same signal without waiting for its hook, so the line may already hold the shell's prompt. */
  interrupt(): void {
    if (process.env.GIT_PREFIX !== undefined) this.enabled = false;
    this.stop();
  }

  /** A parent's death can be seen before a signal is handled, and comes before any prompt. */
  private ownsLine(): boolean {
    return this.enabled && !this.isPaused && process.ppid === this.parent;
  }

  private async show(): Promise<void> {
    if (!STDERR.terminal?.columns) return;
    const { default: ora } = await import('ora');
    if (!this.enabled) return;
    // It is drawn, but never started: ora's own timer, and its hooks on the streams, would erase the line unasked.
    const spinner = ora({ stream: process.stderr });
    this.spinner = spinner;
    this.timer = setInterval(() => this.draw(spinner), spinner.interval).unref();
    this.draw(spinner);
  }

  private draw(spinner: Ora): void {
    if (!this.ownsLine()) return;
    spinner.text = this.tally + this.running(process.stderr.columns - RESERVED_COLUMNS - this.tally.length);
    spinner.render();
  }

  /** The oldest first, as many as fit. */
  private running(room: number): string {
    const all = [...this.activities.values()].map(({ label, startedAt }) => ({ label, time: timeSince(startedAt) }));
    const others = (shown: number): string => (shown < all.length ? ` +${all.length - shown}` : '');
    const [oldest] = all;
    if (!oldest) return '';
    let text = shortened(oldest.label, room - oldest.time.length - others(1).length) + oldest.time;
    let shown = 1;
    for (const { label, time } of all.slice(1)) {
      if (widthOf(`${text}, ${label}${time}${others(shown + 1)}`) > room) break;
      text += `, ${label}${time}`;
      shown++;
    }
    return text + others(shown);
  }
}

function timeSince(start: number): string {
  const seconds = Math.floor((clockMs() - start) / 1000);
  if (seconds >= 60) return ` ${Math.floor(seconds / 60)}m${String(seconds % 60).padStart(2, '0')}s`;
  return seconds > 0 ? ` ${seconds}s` : '';
}
