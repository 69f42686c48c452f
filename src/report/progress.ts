import type { Ora } from 'ora';
import { isSwitchedOn } from '../support/environment.ts';
import type { Heartbeat } from './heartbeat.ts';
import { STDERR } from './output.ts';
import { visible } from './style.ts';

/** Shorter work would be over before anyone could read the line. */
const DELAY_MS = 200;

/** A spinner that names what is running. ora is loaded only on a terminal, and only once work has lasted. */
export class Progress {
  private readonly activities = new Map<unknown, string>();
  private timer: NodeJS.Timeout | undefined;
  private spinner: Ora | undefined;

  constructor(
    private enabled: boolean,
    private readonly heartbeat: Heartbeat,
  ) {}

  begin(key: unknown, label: string): void {
    if (!STDERR.terminal || isSwitchedOn('CI')) this.heartbeat.begin(key, () => this.activities.get(key) ?? '');
    if (this.enabled) this.timer ??= setTimeout(() => this.show(), DELAY_MS).unref();
    this.update(key, label);
  }

  update(key: unknown, label: string): void {
    this.activities.set(key, visible(label).replaceAll('\n', ' '));
    this.refresh();
  }

  end(key: unknown): void {
    this.heartbeat.end(key);
    this.activities.delete(key);
    this.refresh();
  }

  /** Makes room for other output. The spinner draws itself again on its next frame. */
  clear(): void {
    this.spinner?.clear();
  }

  stop(): void {
    this.enabled = false;
    clearTimeout(this.timer);
    this.spinner?.stop();
  }

  private async show(): Promise<void> {
    if (!STDERR.terminal?.columns) return;
    const { default: ora } = await import('ora');
    if (!this.enabled) return;
    // Standard input and the cursor are left alone: a hook may prompt, and a kill must not leave the cursor hidden.
    this.spinner = ora({ stream: process.stderr, discardStdin: false, hideCursor: false });
    this.refresh();
    this.spinner.start();
  }

  private refresh(): void {
    if (!this.spinner) return;
    const text = [...this.activities.values()].join(', ');
    const room = process.stderr.columns - 4;
    this.spinner.text = text.length > room ? `${text.slice(0, room)}…` : text;
  }
}
