import { within } from '../support/async.ts';
import { takesShortcut } from '../support/shortcuts.ts';

const LULL_MS = 20;

/** Takes one look at the tree at a time. All who ask while one is under way share the next. */
export class LookQueue {
  filesInTree = 0;
  /** The groups of hooks that are running, or waiting for their turn. */
  private readonly groups = new Set<Promise<unknown>>();
  private groupsEnded = 0;
  private last: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(private readonly look: () => Promise<void>) {}

  /** Resolves after a look that began later than this call. */
  request(): Promise<void> {
    if (this.next) return this.next;
    const next = this.last.then(async () => {
      if (takesShortcut('shared-look', this.filesInTree)) await this.lull();
      this.next = undefined;
      return this.look();
    });
    this.next = next;
    this.last = next.catch(() => {});
    return next;
  }

  /** Requests a look as soon as a group of hooks has ended, which it must do without failing. */
  async requestAfter(group: Promise<unknown>): Promise<void> {
    this.groups.add(group);
    await group;
    this.groups.delete(group);
    this.groupsEnded++;
    return this.request();
  }

  async idle(): Promise<void> {
    await this.last;
  }

  /** A shortcut. While groups end in quick succession, one look at a large tree can serve them all. */
  private async lull(): Promise<void> {
    for (let seen = -1; seen !== this.groupsEnded && this.groups.size > 0; ) {
      seen = this.groupsEnded;
      await within(LULL_MS, Promise.all(this.groups));
    }
  }
}
