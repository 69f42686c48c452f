const FIRST_MS = 10_000;
const REPEAT_MS = 30_000;

/** Where no spinner shows, names long-running work now and then, so that a stuck job is never a blank log. */
export class Heartbeat {
  private readonly timers = new Map<unknown, NodeJS.Timeout>();

  constructor(private readonly write: (line: string) => void) {}

  begin(key: unknown, label: () => string): void {
    const beatAt = (elapsed: number, wait: number): void => {
      const timer = setTimeout(() => {
        this.write(`Still running after ${elapsed / 1000}s: ${label()}\n`);
        beatAt(elapsed + REPEAT_MS, REPEAT_MS);
      }, wait);
      this.timers.set(key, timer.unref());
    };
    beatAt(FIRST_MS, FIRST_MS);
  }

  end(key: unknown): void {
    clearTimeout(this.timers.get(key));
    this.timers.delete(key);
  }
}
