import { PrekError, type Warn } from '../support/errors.ts';

/** What a run must undo at its end, the latest first. A step that fails holds up no other. */
export class Cleanups {
  private readonly steps: (() => unknown)[] = [];

  constructor(private readonly alert: Warn) {}

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  /** Throws the last failure, and tells of the others. */
  async run(): Promise<void> {
    const failures: unknown[] = [];
    for (let step = this.steps.pop(); step; step = this.steps.pop()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    for (const error of failures.slice(0, -1))
      this.alert(error instanceof PrekError ? error : { message: String(error) });
    if (failures.length > 0) throw failures.at(-1);
  }
}
