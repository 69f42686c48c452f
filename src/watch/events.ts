import type { Finding } from '../findings/finding.ts';
import type { Baseline, LeftHook } from '../run/events.ts';
import type { Diagnostic } from '../support/errors.ts';

/** What one hook says of the uncommitted files of one project. */
export interface Verdict {
  /** The same in every round. */
  key: string;
  /** `PROJECT:ID`, or the id alone at the root. */
  label: string;
  project: string;
  id: string;
  status: 'passed' | 'cached' | 'failed' | 'warned';
  /** It ran, and its pass is one that the result cache takes. */
  isRecorded: boolean;
  /** From the top of the work tree. */
  files: string[];
  output: string;
  findings: Finding[];
  baseline?: Baseline | undefined;
}

/** A round checks all that is uncommitted, once. A later save cuts it short, and starts the next. */
export type RoundEvent =
  /** A verdict of an earlier round stands only if its key is `due`. */
  | { type: 'planned'; due: string[]; left: LeftHook[]; warnings: Diagnostic[]; fileCount: number }
  | { type: 'verdict'; verdict: Verdict }
  /** Nothing can be checked, as with a broken config. */
  | { type: 'fault'; fault: Diagnostic };

export type WatchState = 'checking' | 'idle' | 'shelved' | 'abandoned';

export type WatchEvent =
  | RoundEvent
  | { type: 'state'; state: WatchState }
  /** It holds for the rest of the watch. */
  | { type: 'alert'; warning: Diagnostic };
