import { type Diagnostic, PrekError } from '../support/errors.ts';

export interface Finding extends Diagnostic {
  /** An error is a fault: some hook will not run as it is configured to. */
  level: 'error' | 'warning';
}

/** What one part of the check-up found. */
export class Findings {
  private readonly byText = new Map<string, Finding>();
  /** What was checked, for when all is well. */
  summary = '';

  constructor(readonly title: string) {}

  get all(): Finding[] {
    return [...this.byText.values()];
  }

  fault = (diagnostic: Diagnostic): void => this.add('error', diagnostic);
  warn = (diagnostic: Diagnostic): void => this.add('warning', diagnostic);

  /** Undefined if the step found a fault. */
  async attempt<T>(step: () => Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof PrekError)) throw error;
      this.fault(error);
      return undefined;
    }
  }

  /** A base config or a hook repository may serve many projects, but its fault is told once. */
  private add(level: Finding['level'], { message, location, hint }: Diagnostic): void {
    this.byText.set(JSON.stringify([message, location]), { level, message, location, hint });
  }
}
