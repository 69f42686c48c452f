/**
 * The files that inspectors have passed in this run. A parent project often repeats the checks of its children, and
 * need not read those files again.
 */
export class RecentPasses {
  private byCheck = new Map<string, Set<string>>();

  /** The paths that passed this check, which the caller may add to. After `forgetAll` its additions are lost. */
  of(builtin: string, options: unknown): Set<string> {
    const key = JSON.stringify([builtin, options], (_, value) => (value instanceof RegExp ? String(value) : value));
    const passed = this.byCheck.get(key) ?? new Set();
    this.byCheck.set(key, passed);
    return passed;
  }

  forget(path: string): void {
    for (const passed of this.byCheck.values()) passed.delete(path);
  }

  forgetAll(): void {
    this.byCheck = new Map();
  }
}
