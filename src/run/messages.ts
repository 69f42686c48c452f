import { type Diagnostic, PrekError } from '../support/errors.ts';
import type { Emit, RunEvent } from './events.ts';

/** What a run tells the user apart from its results. Under `--strict`, warnings become errors. */
export class Messages {
  private strictErrors = 0;

  constructor(
    private readonly sink: Emit,
    private readonly isStrict = false,
  ) {}

  readonly emit = (event: RunEvent): void => {
    const isError = this.isStrict && event.type === 'warning';
    if (isError) this.strictErrors++;
    this.sink(isError ? { ...event, type: 'error' } : event);
  };
  readonly warn = (warning: Diagnostic): void => this.emit({ type: 'warning', warning });
  readonly alert = (warning: Diagnostic): void => this.emit({ type: 'alert', warning });
  readonly note = (text: string): void => this.emit({ type: 'note', text });

  /** Fails after the step if there were such errors. They outrank its finding nothing to run. */
  async strictly<T>(step: Promise<T>): Promise<T> {
    const result = await step.catch((error: unknown) => {
      if (error instanceof PrekError && error.exitCode === 1) this.refuseWarnings();
      throw error;
    });
    this.refuseWarnings();
    return result;
  }

  private refuseWarnings(): void {
    if (this.strictErrors === 0) return;
    const subject = this.strictErrors === 1 ? 'a warning' : `${this.strictErrors} warnings`;
    throw new PrekError(`\`--strict\` does not allow ${subject}`, { hint: 'Mend what is named above.' });
  }
}
