// Finds what external hooks changed: stat data first, content second, and git only for what is left.

import type { Stats } from 'node:fs';
import { rawBlobId, reallyChanged } from '../git/content.ts';
import { fileSignatures, hasSignature, type Signatures } from '../git/index-stats.ts';
import { indexEntries, MODE, touchedFiles, touchedFilesNow } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { isOlder, lstatOrNothing } from '../support/disk.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { Project } from '../workspace/workspace.ts';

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

interface Tracked {
  byProject: Map<Project, { path: string }[]>;
  touchedAtStart: Set<string>;
}

export class ChangeTracker {
  private readonly sightings = new Map<string, Sighting>();
  private readonly indexed = new Map<Project, Signatures>();
  private fixedAt = 0;
  private tracked: Promise<Tracked> | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly projects: Project[],
    /** No earlier than this, git was asked which files are touched. */
    private readonly startedAt: number,
    /** The run reads the index's stat data anyway. */
    private readonly usesSignatures: boolean,
  ) {}

  /** Notes the state of the project's files, as the one that `changes` compares with. */
  async mark(project: Project): Promise<void> {
    await this.sweep(project, true);
  }

  /** The files, relative to the project, whose bytes or mode changed since the last look and now differ from the index. */
  async changes(project: Project): Promise<string[]> {
    const suspects = await this.sweep(project, false);
    if (suspects.size === 0) return [];
    const touched = (await touchedFilesNow(this.repo, project.prefix)).filter(({ path }) => suspects.has(path));
    return (await reallyChanged(this.repo, touched)).map(({ path }) => path.slice(project.prefix.length));
  }

  private async sweep(project: Project, isBaseline: boolean): Promise<Set<string>> {
    this.tracked ??= this.listTracked();
    const { byProject, touchedAtStart } = await this.tracked;
    const files = byProject.get(project) ?? [];
    const asksGit = files.length > MAX_FILES_TO_STAT;
    const candidates = asksGit ? await this.touchedIn(project, isBaseline) : files;
    if (asksGit) this.forgetAllBut(project, candidates);

    if (isBaseline && !asksGit) await this.adoptSignatures(project);
    const indexed = this.indexed.get(project);
    const isIndexCurrent = isBaseline && this.isFresh && this.repo.freshSince <= this.startedAt;

    const suspects = new Set<string>();
    const now = Date.now();
    for (const { path } of candidates) {
      const before = this.sightings.get(path);
      const at = before ? undefined : indexed?.positionOf(path);
      if (at !== undefined && isIndexCurrent) continue;
      const stats = lstatOrNothing(`${this.repo.root}/${path}`);
      if (indexed && at !== undefined && hasSignature(stats, indexed, at)) continue;
      if (before?.settled && sameStats(before.stats, stats)) continue;
      const isAsIndexed =
        !before && isBaseline && !asksGit && !touchedAtStart.has(path) && isOlder(stats, this.startedAt);
      const fingerprint = isAsIndexed ? undefined : `${stats?.mode} ${rawBlobId(`${this.repo.root}/${path}`)}`;
      this.sightings.set(path, { stats: statData(stats), fingerprint, settled: isOlder(stats, now) });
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

  /** A baseline can share the answer that git has just given to the result cache. */
  private async touchedIn({ prefix }: Project, isBaseline: boolean): Promise<{ path: string }[]> {
    if (!isBaseline || !this.isFresh) return touchedFilesNow(this.repo, prefix);
    return (await touchedFiles(this.repo)).filter(({ path }) => path.startsWith(prefix));
  }

  /** What git no longer lists is as the index has it, whatever we saw of it before. */
  private forgetAllBut(project: Project, touched: { path: string }[]): void {
    const kept = new Set(touched.map(({ path }) => path));
    for (const path of this.sightings.keys()) {
      if (path.startsWith(project.prefix) && !kept.has(path)) this.sightings.delete(path);
    }
  }

  private async listTracked(): Promise<Tracked> {
    const [entries, touched] = await Promise.all([indexEntries(this.repo), touchedFiles(this.repo)]);
    const files = entries.filter(({ mode }) => mode !== MODE.submodule);
    return {
      byProject: dealToProjects(this.projects, files, false),
      touchedAtStart: new Set(touched.map(({ path }) => path)),
    };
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
