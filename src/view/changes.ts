// Says which hooks changed which files. Projects run side by side, so each look at the tree serves all of them.

import { relative } from 'node:path';
import { differingEntries, indexListing } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import type { Warn } from '../support/errors.ts';
import { toPosix } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { quoteSome } from '../support/wording.ts';
import type { Difference, DifferenceOptions, DifferenceReader } from './difference.ts';
import type { IndexGuard } from './index-guard.ts';
import { LookQueue } from './look-queue.ts';

export interface TrackerOptions extends DifferenceOptions {
  current(): Repository;
  /** The current one, unless it is so old that the user has had time to save. */
  recent(): Repository;
  /** Says that the tree may have changed, and gives the repository as it is now. */
  refresh(): Repository;
  /** Whether an index that hooks have spoilt is put back. */
  guardsIndex: boolean;
  /** Called before any external hook has run. */
  onBaseline(difference: Difference): Promise<void>;
  /** Called before hooks that may write are started. It throws to stop them. */
  beforeWriting(): void;
  scratch: Scratch;
  alert: Warn;
}

/** The external hooks that one project is running. */
interface Suspect {
  prefix: string;
  /** They are known tools that only check, and may run beside the fixers of their files. */
  isKnownChecker: boolean;
  ended: Promise<unknown>;
  /** Each path that changed meanwhile, with its state before, and all who may have changed it. */
  changes: Map<string, { before: string | undefined; suspects: Suspect[] }>;
  /** Each path whose index entry changed meanwhile. Undefined if these hooks may stage. */
  staged: Set<string> | undefined;
  damagedIndex?: string;
}

interface Baseline {
  reader: DifferenceReader;
  guard: IndexGuard | undefined;
  difference: Difference;
  /** As it was at the last look. */
  repo: Repository;
}

export class ChangeTracker {
  /** Each path whose index entry changed while external hooks ran. */
  readonly restaged = new Set<string>();
  /** The repository at the latest look, whose index has been read. */
  lastRead: Repository | undefined;
  private baseline: Promise<Baseline> | undefined;
  private readonly suspects = new Set<Suspect>();
  private readonly fixers = new Set<Promise<unknown>>();
  /** What in-process hooks have fixed, until a look has taken it in. */
  private readonly fixed = new Set<string>();
  private readonly looks = new LookQueue(() => this.compare());

  constructor(private readonly options: TrackerOptions) {}

  get hasStarted(): boolean {
    return this.baseline !== undefined;
  }

  /** From now on, any change is held against the hooks that run next. */
  start(repo = this.options.current()): Promise<Baseline> {
    this.baseline ??= this.readBaseline(repo);
    return this.baseline;
  }

  /**
   * Runs one project's external hooks, which call `onStart` as each gets its turn. Gives what they changed, anywhere in
   * the work tree and counted from its top.
   */
  async duringHooks<T>(
    { prefix, isReadOnly, isKnownChecker = false }: { prefix: string; isReadOnly: boolean; isKnownChecker?: boolean },
    run: (onStart: () => void) => Promise<T>,
  ): Promise<{ result: T; changed: string[] }> {
    const baseline = await (this.baseline ?? this.start(this.options.recent()));
    if (!isReadOnly) this.options.beforeWriting();
    if (this.fixed.size > 0) await this.looks.request();
    // Hooks that wait for their turn cannot have changed anything.
    const running = Promise.resolve().then(() => run(() => this.suspects.add(suspect)));
    const staged = isReadOnly ? new Set<string>() : undefined;
    const suspect: Suspect = { prefix, isKnownChecker, ended: running.catch(() => {}), changes: new Map(), staged };
    await this.looks.requestAfter(suspect.ended).finally(() => this.suspects.delete(suspect));
    return { result: await running, changed: await this.lastingChanges(suspect, baseline) };
  }

  /** Runs in-process hooks, which know what they fixed, so that no other project's hook is blamed for it. */
  duringFixers<T>(run: () => Promise<T>, fixedBy: (result: T) => string[]): Promise<T> {
    const running = run().then((result) => {
      const paths = fixedBy(result);
      for (const path of paths) this.fixed.add(path);
      if (paths.length > 0) this.options.refresh();
      return result;
    });
    this.fixers.add(running);
    return running.finally(() => this.fixers.delete(running));
  }

  /** Takes in the view's own changes, which no hook is to blame for. */
  async restart(): Promise<void> {
    this.baseline = undefined;
    await this.start(this.options.refresh());
  }

  /** Resolves when nothing is being read any more. */
  async settled(): Promise<void> {
    await Promise.allSettled([this.baseline, this.looks.idle()]);
  }

  private async readBaseline(repo: Repository): Promise<Baseline> {
    this.fixed.clear();
    const isIndexExposed = repo.env.GIT_INDEX_FILE || repo.env.GIT_DIR;
    const guard =
      isIndexExposed && this.options.guardsIndex
        ? new (await import('./index-guard.ts')).IndexGuard(repo, this.options.scratch)
        : undefined;
    const reader = await (await import('./difference.ts')).DifferenceReader.open(repo, this.options);
    const difference = await reader.read(repo);
    this.looks.filesInTree = (await indexListing(repo)).paths.length;
    await this.options.onBaseline(difference);
    this.lastRead = repo;
    return { reader, guard, difference, repo };
  }

  private async compare(): Promise<void> {
    const baseline = await this.start();
    const takenIn = [...this.fixed];
    let repo = this.options.refresh();
    if (baseline.guard && !(await baseline.guard.accepts(repo))) repo = await this.repairIndex(baseline.guard);
    const difference = await baseline.reader.read(repo);
    const changed = changedPaths(baseline.difference, difference);
    if (changed.length > 0) await Promise.allSettled(this.fixers);
    for (const path of changed) if (!this.fixed.has(path)) this.suspect(path, baseline.difference.get(path));
    for (const path of takenIn) this.fixed.delete(path);
    for (const path of await differingEntries(baseline.repo, repo)) this.suspectStaging(path);
    Object.assign(baseline, { difference, repo });
    this.lastRead = repo;
  }

  /** A hook that is still at work may be about to put the index right. */
  private async repairIndex(guard: IndexGuard): Promise<Repository> {
    await Promise.all([...this.suspects].map(({ ended }) => ended));
    const repo = this.options.refresh();
    if (await guard.accepts(repo)) return repo;
    this.options.alert(await guard.putBack(repo));
    for (const suspect of this.suspects) suspect.damagedIndex = toPosix(relative(repo.root, repo.indexPath));
    return this.options.refresh();
  }

  /** But for checkers, projects that run together never contain one another. A file most likely was changed by its own. */
  private suspectsFor(path: string): Suspect[] {
    const others = [...this.suspects].filter(({ isKnownChecker }) => !isKnownChecker);
    const all = others.length > 0 ? others : [...this.suspects];
    const owner = all.find(({ prefix }) => path.startsWith(prefix));
    return owner ? [owner] : all;
  }

  private suspect(path: string, before: string | undefined): void {
    if ([...this.suspects].some(({ changes }) => changes.has(path))) return;
    const suspects = this.suspectsFor(path);
    for (const { changes } of suspects) changes.set(path, { before, suspects });
  }

  private suspectStaging(path: string): void {
    this.restaged.add(path);
    const suspects = this.suspectsFor(path);
    if (suspects.every(({ staged }) => staged)) for (const { staged } of suspects) staged?.add(path);
  }

  /** A look may catch a hook halfway, as between a fix and its `git add`, so only the outcome counts. */
  private async lastingChanges(suspect: Suspect, baseline: Baseline): Promise<string[]> {
    const others = new Set([...suspect.changes.values()].flatMap(({ suspects }) => suspects));
    others.delete(suspect);
    if (others.size > 0) await Promise.all([...others].map(({ ended }) => ended)).then(() => this.looks.request());
    const lasting = [...suspect.changes].filter(([path, { before }]) => baseline.difference.get(path) !== before);
    const unsure = lasting.filter(([, { suspects }]) => suspects.length > 1 && suspects[0] === suspect);
    if (unsure.length > 0) {
      const projects = new Set(unsure.flatMap(([, { suspects }]) => suspects.map(({ prefix }) => prefix)));
      this.options.alert({
        message: `${quoteSome(unsure.map(([path]) => path))} changed while hooks of ${quoteSome([...projects])} ran side by side; it is not sure which did it, so they all fail`,
        hint: 'With PREK_NO_CONCURRENCY=1, only the hook that did it fails.',
      });
    }
    const paths = new Set([...lasting.map(([path]) => path), ...(suspect.staged ?? [])]);
    return [...[...paths].sort(), ...(suspect.damagedIndex ? [suspect.damagedIndex] : [])];
  }
}

function changedPaths(before: Difference, after: Difference): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
}
