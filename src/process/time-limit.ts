import { ownName } from './owner.ts';
import { endProcessTrees } from './tree.ts';

let made = 0;

/** Ends all of one hook's processes, and those that they started, when its time is up or `signal` is aborted. */
export class TimeLimit {
  readonly mark = `${ownName()}.${++made}`;
  readonly running = new Set<number>();
  /** Set once the time is up. It settles when no process is left. */
  ending: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(ms: number | undefined, signal?: AbortSignal) {
    const end = (): void => {
      this.ending ??= endProcessTrees([...this.running], this.mark);
    };
    this.timer = ms === undefined ? undefined : setTimeout(end, ms);
    if (signal?.aborted) end();
    signal?.addEventListener('abort', end);
  }

  async lift(): Promise<void> {
    clearTimeout(this.timer);
    await this.ending;
  }
}
