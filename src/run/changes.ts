// Finds what external hooks changed: stat data first, content second, and git only for what is left.

import type { Stats } from 'node:fs';
import { rawBlobId, reallyChanged } from '../git/content.ts';
import { indexEntries } from '../git/index-listing.ts';
import type { IndexEntry } from '../git/index-reader.ts';
import { fileSignatures, hasSignature, type Signatures } from '../git/index-stats.ts';
import { type Change, MODE, touchedFiles, touchedFilesNow } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import type { Semaphore } from '../support/async.ts';
import { isOlder, lstatOrNothing } from '../support/disk.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { Project } from '../workspace/workspace.ts';
import { SweepQueue } from './sweep-queue.ts';

/** Above this many files git's threads, and its file system monitor, beat an lstat of each. */
const MAX_FILES_TO_STAT = 3000;
const FRESH_MS = 1000;

type StatData = number[] | undefined;

interface Sighting {
  /** Kept as one number list: a `Stats` for each file would be most of a run's memory. */
  stats: StatData;
  /** Of the bytes and mode. Undefined for a file taken to be as the index has it. */
  fingerprint: string | undefined;
  /** Whether any later write is sure to show in the stat data. */
  settled: boolean;
}

/** The files of one state of the index. */
interface Tracked {
  entries: IndexEntry[];
  byProject: Map<Project, { path: string }[]>;
}

export class ChangeTracker {
  private readonly sightings = new Map<string, Sighting>();
  /** The paths whose sighting has a fingerprint. */
  private readonly hashed = new Set<string>();
  private readonly indexed = new Map<Project, Signatures>();
  private fixedAt = 0;
  private tracked: Tracked | undefined;
  private touchedAtStart: Promise<Set<string>> | undefined;
  private queue: SweepQueue | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly projects: Project[],
    /** No earlier than this, git was asked which files are touched. */
    private readonly startedAt: number,
    /** The run reads the index's stat data anyway. */
    private readonly usesSignatures: boolean,
    private readonly hookSlots: Semaphore,
  ) {}

  /** Notes the state of the project's files, as the one that `changes` compares with. */
  async mark(project: Project): Promise<void> {
    this.touchedAtStart ??= touchedFiles(this.repo).then((touched) => new Set(touched.map(({ path }) => path)));
    const [files] = await Promise.all([this.filesOf(project), this.touchedAtStart]);
    const isLarge = files.length > MAX_FILES_TO_STAT;
    if (!isLarge) await this.adoptSignatures(project);
    // A baseline can share the answer that git has just given to the result cache.
    await this.sweep(project, true, isLarge ? await this.touchedIn(project, this.isFresh) : undefined);
  }

  /**
   * The files, relative to the project, whose bytes or mode changed since the last look and now differ from the index.
   * The repository must have forgotten its answers since the project's hooks ended.
   */
  async changes(project: Project): Promise<string[]> {
    const { length } = await this.filesOf(project);
    const isShared = (await this.queue?.turn(length)) ?? false;
    const listed = isShared || length > MAX_FILES_TO_STAT ? await this.touchedIn(project, isShared) : undefined;
    const suspects = await this.sweep(project, false, listed);
    if (suspects.size === 0) return [];
    const touched = (listed ?? (await this.touchedIn(project, false))).filter(({ path }) => suspects.has(path));
    return (await reallyChanged(this.repo, touched)).map(({ path }) => path.slice(project.prefix.length));
  }

  /** Looks at all of the project's files, unless git has `listed` those that are touched. */
  private async sweep(project: Project, isBaseline: boolean, listed: Change[] | undefined): Promise<Set<string>> {
    const candidates = listed ? this.withHashed(project, listed) : await this.filesOf(project);
    const touchedAtStart = await this.touchedAtStart;
    const indexed = this.indexed.get(project);
    const isIndexCurrent = isBaseline && this.isFresh && this.repo.freshSince <= this.startedAt;

    const suspects = new Set<string>();
    const now = Date.now();
    for (const { path } of candidates) {
      const before = this.sightings.get(path);
      const at = before ? undefined : indexed?.positionOf(path);
      if (at !== undefined && isIndexCurrent) continue;
      const file = `${this.repo.root}/${path}`;
      const stats = lstatOrNothing(file);
      if (indexed && at !== undefined && hasSignature(stats, indexed, at)) continue;
      if (before?.settled && sameStats(before.stats, stats)) continue;
      const isAsIndexed =
        !before && isBaseline && !listed && !touchedAtStart?.has(path) && isOlder(stats, this.startedAt);
      const fingerprint = isAsIndexed ? undefined : `${stats?.mode} ${rawBlobId(file, '', stats)}`;
      this.sightings.set(path, { stats: statData(stats), fingerprint, settled: isOlder(stats, now) });
      if (fingerprint !== undefined) this.hashed.add(path);
      if (fingerprint !== before?.fingerprint) suspects.add(path);
    }
    return suspects;
  }

  /** To be called when an in-process hook has fixed files. */
  noteFixes(): void {
    this.fixedAt = Date.now();
  }

  /** Whether git's remembered answers still describe the disk. */
  private get isFresh(): boolean {
    return this.repo.freshSince > Math.max(this.fixedAt, Date.now() - FRESH_MS);
  }

  /** Git has just compared the files with the stat data in its index, so those can serve as their baseline. */
  private async adoptSignatures(project: Project): Promise<void> {
    const isFirstAnswer = this.repo.freshSince <= this.startedAt;
    const signatures = this.usesSignatures && isFirstAnswer ? await fileSignatures(this.repo) : undefined;
    if (signatures) this.indexed.set(project, signatures);
  }

  private async touchedIn({ prefix }: Project, isShared: boolean): Promise<Change[]> {
    if (!isShared) return touchedFilesNow(this.repo, prefix);
    return (await touchedFiles(this.repo)).filter(({ path }) => path.startsWith(prefix));
  }

  /** A file that git no longer lists may have changed back, which its fingerprint must show. */
  private withHashed({ prefix }: Project, listed: Change[]): { path: string }[] {
    const hashed = [...this.hashed].filter((path) => path.startsWith(prefix));
    return [...new Set([...listed.map(({ path }) => path), ...hashed])].map((path) => ({ path }));
  }

  /** As the index has them now, since a hook may add files. */
  private async filesOf(project: Project): Promise<{ path: string }[]> {
    const entries = await indexEntries(this.repo);
    if (this.tracked?.entries !== entries) {
      const files = entries.filter(({ mode }) => mode !== MODE.submodule);
      this.tracked = { entries, byProject: dealToProjects(this.projects, files, false) };
      if (files.length > MAX_FILES_TO_STAT) this.queue ??= new SweepQueue(this.hookSlots, files.length);
    }
    return this.tracked.byProject.get(project) ?? [];
  }
}

function statData(stats: Stats | undefined): StatData {
  return stats && [stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino, stats.mode];
}

function sameStats(before: StatData, now: Stats | undefined): boolean {
  if (!before || !now) return !before && !now;
  return (
    before[0] === now.ctimeMs &&
    before[1] === now.mtimeMs &&
    before[2] === now.size &&
    before[3] === now.ino &&
    before[4] === now.mode
  );
}
