/** Lets a limited number of tasks run at once. Among those waiting, the lowest rank goes first. */
export class Semaphore {
  private readonly waiting: { rank: number; admit: () => void }[] = [];

  private free: number;

  constructor(private readonly size: number) {
    this.free = size;
  }

  get isInUse(): boolean {
    return this.free < this.size;
  }

  get hasQueue(): boolean {
    return this.waiting.length > 0;
  }

  async run<T>(task: () => Promise<T>, rank = 0): Promise<T> {
    if (this.free > 0) this.free--;
    else {
      const place = this.waiting.findLastIndex((other) => other.rank <= rank) + 1;
      await new Promise<void>((admit) => this.waiting.splice(place, 0, { rank, admit }));
    }
    try {
      return await task();
    } finally {
      const next = this.waiting.shift();
      if (next) next.admit();
      else this.free++;
    }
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
