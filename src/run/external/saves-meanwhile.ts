// For a run beside a user at work. After a save no more hooks start, and those whose inputs it changed are ended.

export class SavesMeanwhile {
  hasHappened = false;
  private readonly running = new Map<AbortController, () => Promise<boolean>>();

  notice(): void {
    this.hasHappened = true;
    for (const [drop, haveChanged] of this.running)
      void haveChanged()
        .catch(() => true)
        .then((isStale) => isStale && drop.abort());
  }

  /** Undefined if the hook was dropped. */
  async guard<T>(haveChanged: () => Promise<boolean>, hook: (drop: AbortSignal) => Promise<T>): Promise<T | undefined> {
    if (this.hasHappened) return undefined;
    const drop = new AbortController();
    this.running.set(drop, haveChanged);
    const result = await hook(drop.signal).finally(() => this.running.delete(drop));
    return drop.signal.aborted ? undefined : result;
  }
}
