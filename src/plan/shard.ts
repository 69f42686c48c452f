// Which part of a run is asked for. The splitting itself is in split.ts, which a commit does not load.

export const SPLITS = ['project', 'hook', 'file'] as const;
export type Split = (typeof SPLITS)[number];

export interface Shard {
  /** Counted from 1. */
  index: number;
  count: number;
  split: Split;
}
