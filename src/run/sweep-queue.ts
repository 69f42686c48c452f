// After each external hook, its project's files are compared with what they were. Git does that for a whole tree at
// twice our pace, so when hooks end in quick succession, their projects wait for one another and share one answer.
import type { Semaphore } from '../support/async.ts';

/** With no hook ending for this long, those who wait go on. */
const LULL_MS = 20;

export class SweepQueue {
  private readonly waiting: ((isShared: boolean) => void)[] = [];
  private files = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly hookSlots: Semaphore,
    private readonly filesInTree: number,
  ) {}

  /** Resolves when a project with this many files should be swept, and says whether to ask about the whole tree. */
  turn(files: number): Promise<boolean> {
    const turn = new Promise<boolean>((resume) => this.waiting.push(resume));
    this.files += files;
    clearTimeout(this.timer);
    // Waiting is free only while other hooks can take the slot.
    const isGathering = this.waiting.length > 1 ? this.hookSlots.isInUse : this.hookSlots.hasQueue;
    if (isGathering) this.timer = setTimeout(() => this.release(), LULL_MS);
    else this.release();
    return turn;
  }

  private release(): void {
    const isShared = this.files > this.filesInTree / 2;
    this.files = 0;
    for (const resume of this.waiting.splice(0)) resume(isShared);
  }
}
