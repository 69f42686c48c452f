import type { Entry } from './listings.ts';

/** The bits of an entry that hide its file from git, by the names of their flags of `git update-index`. */
export type Mark = 'assume-unchanged' | 'skip-worktree';

export interface IndexEntry extends Readonly<Entry> {
  readonly marks: Mark[];
  /** False where git does not compare the entry with the disk: sparse, assumed unchanged or unmerged. */
  readonly watched: boolean;
}

export interface IndexListing {
  /** In git's order. An unmerged path is here once. */
  readonly paths: string[];
  entryAt(place: number): IndexEntry;
  /** The signature of each entry in turn, where they are known. Its ctime is 0 unless it is a file that git watches. */
  signatures?(): Uint32Array;
}
