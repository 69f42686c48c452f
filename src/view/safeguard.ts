import { stagedChanges } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import type { Warn } from '../support/errors.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Cleanups } from './cleanups.ts';

/** Sees to it that hooks whose changes stay cannot destroy uncommitted work. Most runs have none, and load no more. */
export class Safeguard {
  private isRaised = false;
  private failure: unknown;

  constructor(
    /** The user's work tree, as it was at the start. */
    private readonly home: Repository,
    private readonly cleanups: Cleanups,
    private readonly scratch: Scratch,
    private readonly alert: Warn,
  ) {}

  /** Call before any hook runs. `unsaved` differ from the index, and `isRestaged` tells at the end what hooks staged. */
  async raise(repo: Repository, unsaved: string[], isRestaged: (path: string) => boolean): Promise<void> {
    if (this.isRaised) return;
    this.isRaised = true;
    const { home, cleanups, scratch, alert } = this;
    const staged = await stagedChanges(home);
    cleanups.add(async () => {
      const restaged = staged.filter(({ path }) => isRestaged(path));
      if (restaged.length > 0)
        await (await import('./backups.ts')).keepRevertedVersions(repo.refreshed(), restaged, scratch, alert);
    });
    try {
      if (unsaved.length > 0) cleanups.add(await (await import('./backups.ts')).backUp(repo, unsaved, alert));
    } catch (error) {
      this.failure = error;
    }
  }

  /** Throws if there is no backup. Hooks that only read may run without one. */
  require(): void {
    if (this.failure) throw this.failure;
  }
}
