import { pending } from '../../support/async.ts';
import { clockMs } from '../../support/clock.ts';

/** Limits the time that is spent waiting, in all. Waits that overlap count once. */
export class WaitBudget {
  isSpent = false;
  private readonly end = pending<undefined>();
  private waiters = 0;
  private since = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private msLeft: number) {}

  /** Undefined if the time runs out first. */
  async waitFor<T>(task: Promise<T>): Promise<T | undefined> {
    if (this.waiters++ === 0) {
      this.since = clockMs();
      this.timer = setTimeout(() => this.spend(), Math.max(0, this.msLeft));
    }
    try {
      return await Promise.race([task, this.end.promise]);
    } finally {
      if (--this.waiters === 0) {
        clearTimeout(this.timer);
        this.msLeft -= clockMs() - this.since;
      }
    }
  }

  private spend(): void {
    this.isSpent = true;
    this.end.resolve(undefined);
  }
}
