/** Lets a limited number of tasks run at once. Among those waiting, the lowest rank goes first. */
export class Semaphore {
  private readonly waiting: { rank: number; admit: () => void }[] = [];

  constructor(private free: number) {}

  async run<T>(task: () => Promise<T>, rank?: number): Promise<T> {
    await new Promise<void>((admit) => {
      const place = this.waiting.findLastIndex((other) => other.rank <= (rank ?? 0)) + 1;
      this.waiting.splice(place, 0, { rank: rank ?? 0, admit });
      // Tasks that come at the same time compete by their ranks for the free slots too.
      if (rank === undefined) this.admitWaiting();
      else setImmediate(() => this.admitWaiting());
    });
    try {
      return await task();
    } finally {
      this.free++;
      this.admitWaiting();
    }
  }

  private admitWaiting(): void {
    for (; this.free > 0 && this.waiting.length > 0; this.free--) this.waiting.shift()?.admit();
  }
}

/** Like `Promise.all`, but a failure is thrown only when every task has stopped, so clean-up cannot race with one. */
export async function settleAll<T>(tasks: Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(tasks)).map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}

/** The task's result, or undefined if it takes longer than `ms`. */
export function within<T>(ms: number, task: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, undefined);
    task.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export interface Pending<T> {
  promise: Promise<T>;
  resolve(value: T): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function pending<T>(): Pending<T> {
  let resolve: Pending<T>['resolve'] = () => {};
  const promise = new Promise<T>((own) => {
    resolve = own;
  });
  return { promise, resolve };
}
