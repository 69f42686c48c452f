// The one rule for "modified": the difference between the disk and the index is not what it was before.
import { rawBlobId, reallyChanged } from '../git/content.ts';
import { differingEntries, indexByPath, indexListing } from '../git/index-listing.ts';
import { type Change, MODE, touchedFiles } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { isOlder, lstatOrNothing } from '../support/disk.ts';
import { markedFiles } from './unstaged.ts';

/** For each path at which the disk and the index differ, a text that changes when either side does. */
export type Difference = Map<string, string>;

export interface DifferenceOptions {
  /** The run's own files, where they may be untracked. */
  named(): Promise<string[]>;
  /** The judged tree is settled already, so a fix that a hook stages is no part of it. */
  isIndexFinal: boolean;
}

export class DifferenceReader {
  /** By path, for files in which any later write is sure to show in the stat data. */
  private readonly hashed = new Map<string, { stamp: string; id: string | undefined }>();
  /** For each state seen, whether it differs once filters and line endings are converted. */
  private readonly differs = new Map<string, boolean>();

  private constructor(
    private readonly first: Repository,
    /** Git does not compare these with the index, so their bytes alone count. */
    private readonly uncompared: Set<string>,
    private readonly isIndexFinal: boolean,
  ) {}

  static async open(repo: Repository, options: DifferenceOptions): Promise<DifferenceReader> {
    const [touched, { present }, named] = await Promise.all([
      touchedFiles(repo),
      markedFiles(repo),
      options.named(),
      indexListing(repo),
    ]);
    const tracked = named.length > 0 ? await indexByPath(repo) : undefined;
    const intentToAdd = touched.filter(({ status }) => status === 'A');
    const uncompared = [
      ...named.filter((path) => !tracked?.has(path)),
      ...[...present, ...intentToAdd].map(({ path }) => path),
    ];
    return new DifferenceReader(repo, new Set(uncompared), options.isIndexFinal);
  }

  async read(repo: Repository): Promise<Difference> {
    const [touched, restaged] = await Promise.all([touchedFiles(repo), differingEntries(this.first, repo)]);
    const difference = await this.describe(
      repo,
      touched.filter(({ path, oldMode }) => oldMode !== MODE.submodule && !this.uncompared.has(path)),
    );
    const indexed = restaged.length > 0 ? await indexByPath(repo) : undefined;
    for (const path of restaged) {
      const entry = indexed?.get(path);
      if (this.isIndexFinal) difference.set(path, `${entry?.mode} ${entry?.id} ${this.stateOf(path)}`);
      // Git no longer lists a file that left the index and stayed on the disk.
      else if (!entry && lstatOrNothing(`${repo.root}/${path}`)) difference.set(path, this.stateOf(path));
    }
    for (const path of this.uncompared) if (!difference.has(path)) difference.set(path, this.stateOf(path));
    return difference;
  }

  private async describe(repo: Repository, touched: Change[]): Promise<Difference> {
    const states = new Map(
      touched.map((change) => {
        const { path, oldMode, oldId, newMode } = change;
        return [change, `${oldMode} ${oldId} ${newMode} ${this.idOf(path, oldId)} ${path}`];
      }),
    );
    const unseen = touched.filter((change) => !this.differs.has(states.get(change) ?? ''));
    const changed = new Set(await reallyChanged(repo, unseen, ({ path, oldId }) => this.idOf(path, oldId)));
    for (const change of unseen) this.differs.set(states.get(change) ?? '', changed.has(change));
    return new Map([...states].flatMap(([{ path }, state]) => (this.differs.get(state) ? [[path, state]] : [])));
  }

  private stateOf(path: string): string {
    return `${lstatOrNothing(`${this.first.root}/${path}`)?.mode} ${this.idOf(path, '')}`;
  }

  /** After a copy of the work tree, git lists every file each time it is asked. */
  private idOf(path: string, likeId: string): string | undefined {
    const [file, now] = [`${this.first.root}/${path}`, Date.now()];
    const stats = lstatOrNothing(file);
    const stamp = `${likeId.length} ${stats?.ino} ${stats?.size} ${stats?.ctimeMs} ${stats?.mtimeMs}`;
    const known = this.hashed.get(path);
    if (known?.stamp === stamp) return known.id;
    const id = rawBlobId(file, likeId, stats);
    if (isOlder(stats, now)) this.hashed.set(path, { stamp, id });
    return id;
  }
}
