import type { Entry } from '../git/listings.ts';

/** Which files a run is about. Paths and globs are relative to the current folder. */
export type FileSource =
  | { kind: 'staged' }
  | { kind: 'all' }
  | { kind: 'none' }
  | { kind: 'range'; from: string; to: string }
  | ChangedSource
  | { kind: 'pushed'; files: Entry[]; base: string | undefined; commit: string; commits: string[]; localRef: string }
  | { kind: 'named'; files: string[]; directories: string[]; globs: string[] }
  /** `judgesCommit` is set when git asks whether to commit with this message. */
  | { kind: 'message'; file: string; judgesCommit?: boolean };

/** What differs on the disk from the commit where the branch left its base. */
export interface ChangedSource {
  kind: 'changed';
  /** By default it comes from CI, or is the remote's default branch. */
  base?: string | undefined;
  /** Files that the run itself writes. */
  outputs?: string[];
  /** As in a commit, a changed config brings in no other files. */
  isLikeCommit?: boolean;
}

/** The one tree that a run judges: the disk, the index, or a commit. */
export type Judged = { tree: 'disk' | 'index' } | JudgedCommit;

export interface JudgedCommit {
  tree: 'commit';
  /** It may also name a tree. */
  revision: string;
  /** What the user called it. */
  name: string;
}

export function judgedBy(source: FileSource): Judged {
  if (source.kind === 'range') return { tree: 'commit', revision: source.to, name: source.to };
  if (source.kind === 'pushed') return { tree: 'commit', revision: source.commit, name: source.localRef };
  return { tree: source.kind === 'staged' || (source.kind === 'message' && source.judgesCommit) ? 'index' : 'disk' };
}
