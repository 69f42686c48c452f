import type { Difference } from '../../cache/last-pass.ts';
import type { Width } from '../../inputs/account.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import type { Project } from '../../workspace/workspace.ts';

/** What `--explain` says of one hook. */
export interface Explanation {
  project: Project;
  planned: PlannedHook;
  /** By the filter that keeps them from the hook, the run's files. */
  turnedAway: Map<string, string[]>;
  /** Undefined for a hook that is skipped. */
  program?: Program;
  cache?: CacheState;
}

export type Program =
  { kind: 'process'; path: string; args: string[] } | { kind: 'in-process' } | { kind: 'not-ready'; reason: string };

export type CacheState =
  | { kind: 'off'; reason: string }
  | {
      kind: 'looked-up';
      inputs: { width: Width; reason: string; parts: { name: string; labels: string[] | undefined }[] }[];
      /** The files that it would still be given. Undefined if it has passed. */
      remaining: string[] | undefined;
      /** Its pass is another machine's. */
      isFromRemote: boolean;
      /** Undefined if the shared cache is off. */
      sharedIds: SharedId[] | undefined;
      /** Undefined if it has no pass in this work tree. */
      differences: Difference[] | undefined;
      /** The inputs that were written while it last passed. */
      written: string[];
      /** Why no pass can be recorded. */
      obstacle: string | undefined;
    };

/** One part of the inputs. Two machines share a pass only if it has the same id on both. */
export interface SharedId {
  part: string;
  id: string;
  /** Their ids are made only if they are shown. */
  entries: { label: string; id(): string }[];
}
