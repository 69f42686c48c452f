// Runs checks before their turn, in the hope that the hooks before them fix nothing.
import { once } from 'node:events';
import { pending, Semaphore } from '../../support/async.ts';

interface Attempt {
  prefix: string;
  outdated: AbortController;
}

export class HeadStarts {
  private readonly attempts = new Set<Attempt>();
  private readonly spareSlots: Semaphore;

  /** `spare` is one less than the hooks that may run at once, so that the fixers never wait for a slot. */
  constructor(spare: number) {
    this.spareSlots = new Semaphore(spare);
  }

  /**
   * Gives what `check` finds in the files as they are at `turn`, or nothing if that says that it never comes. The check
   * has to end when its signal is aborted.
   */
  async run<T>(
    prefix: string,
    turn: Promise<boolean>,
    check: (drop: AbortSignal) => Promise<T>,
  ): Promise<T | undefined> {
    for (;;) {
      const attempt = { prefix, outdated: new AbortController() };
      const { signal } = attempt.outdated;
      const dropped = once(signal, 'abort');
      const release = await this.spareSlotUntil(turn);
      void turn.then((comes) => comes || attempt.outdated.abort());
      this.attempts.add(attempt);
      try {
        const result = await check(signal).finally(release);
        const comes = await Promise.race([turn, dropped]);
        if (comes === false) return undefined;
        if (!signal.aborted) return result;
      } finally {
        this.attempts.delete(attempt);
      }
    }
  }

  /** A hook of this project has changed files. */
  outdate(prefix: string): void {
    for (const attempt of this.attempts) if (attempt.prefix.startsWith(prefix)) attempt.outdated.abort();
  }

  private async spareSlotUntil(turn: Promise<unknown>): Promise<() => void> {
    const [admitted, released] = [pending<void>(), pending<void>()];
    void this.spareSlots.run(() => {
      admitted.resolve();
      return released.promise;
    });
    await Promise.race([admitted.promise, turn]);
    return released.resolve;
  }
}
