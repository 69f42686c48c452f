// Finds what external hooks changed: stat data first, content second, and git only for what is left.
import type { Stats } from 'node:fs';
import { rawBlobId, reallyChanged } from '../git/content.ts';
import { indexEntries, MODE, touchedFiles, touchedFilesNow } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { dealToProjects } from '../workspace/ownership.ts';
import type { Project } from '../workspace/workspace.ts';

/** Above this many files git's threads, and its file system monitor, beat an lstat of each. */
const MAX_FILES_TO_STAT = 3000;
/** A second write within one tick of the file system's clock can leave the stat data as they were. */
const FINE_TICK_MS = 25;
const COARSE_TICK_MS = 2000;

interface Sighting {
  stats: Stats | undefined;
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
  private tracked: Promise<Tracked> | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly projects: Project[],
    /** No earlier than this, git was asked which files are touched. */
    private readonly startedAt: number,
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
    const candidates = asksGit ? await touchedFilesNow(this.repo, project.prefix) : files;
    if (asksGit) this.forgetAllBut(project, candidates);

    const suspects = new Set<string>();
    const now = Date.now();
    for (const { path } of candidates) {
      const stats = lstatOrNothing(`${this.repo.root}/${path}`);
      const before = this.sightings.get(path);
      if (before?.settled && sameStats(before.stats, stats)) continue;
      const isAsIndexed =
        !before && isBaseline && !asksGit && !touchedAtStart.has(path) && isOlder(stats, this.startedAt);
      const fingerprint = isAsIndexed ? undefined : `${stats?.mode} ${await rawBlobId(`${this.repo.root}/${path}`)}`;
      this.sightings.set(path, { stats, fingerprint, settled: isOlder(stats, now) });
      if (fingerprint !== before?.fingerprint) suspects.add(path);
    }
    return suspects;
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

function sameStats(a: Stats | undefined, b: Stats | undefined): boolean {
  return (
    a?.ctimeMs === b?.ctimeMs &&
    a?.mtimeMs === b?.mtimeMs &&
    a?.size === b?.size &&
    a?.ino === b?.ino &&
    a?.mode === b?.mode
  );
}

function isOlder(stats: Stats | undefined, time: number): boolean {
  if (!stats) return false;
  return stats.ctimeMs < time - (stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
}
