import type { Hook } from '../config/hook.ts';
import type { Coverage, Finding } from '../findings/finding.ts';
import type { Plan, SkipReason } from '../plan/plan.ts';
import type { Diagnostic, PrekError } from '../support/errors.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Explanation } from './explain/explanation.ts';
import type { RunIdentity } from './identity.ts';

export interface HookResult {
  hook: Hook;
  status: 'passed' | 'cached' | 'failed' | 'dry-run' | SkipReason;
  /** Its failure is shown, but the run may pass. */
  isWarning?: boolean;
  exitCode: number;
  output: string;
  durationMs: number;
  /** What the hook changed, relative to its project. Empty where only its group can be blamed. */
  modifiedFiles: string[];
  /** Fixes of an earlier try that went into the index, relative to the project. */
  stagedFiles?: string[];
  /** It only checked, and named something that its fixing form may change. */
  leftFixable?: boolean;
  timedOutAfterMs?: number;
  findings?: Finding[];
  /** Undefined if no process had anything to say. */
  coverage?: Coverage;
  /** Set once a failure under `only_new` has been judged. */
  baseline?: Baseline;
  /** Why it ran or was skipped, where its files do not tell. */
  reason?: string | undefined;
}

/** How a hook's findings compare with those of its base, or why that cannot be told. */
export type Baseline = { base: string; new: number; old: number; mended: number; unsure?: string } | { unsure: string };

export interface GroupResult {
  results: HookResult[];
  /** Changes made while several hooks ran together. They fail the group as a whole. */
  sharedChanges: string[];
}

/** Why a run with `readOnly` leaves a hook out. */
export type Exclusion = 'may-write' | 'interactive' | 'not-installed' | 'wrote';

export interface LeftHook {
  id: string;
  reason: Exclusion;
}

export type RunEvent =
  | { type: 'note'; text: string }
  /** An alert is about the user's own work, and an error fails the run without ending it. `-q` hides neither. */
  | { type: 'warning' | 'alert' | 'error'; warning: Diagnostic }
  /** Under `readOnly`. `fileCount` is that of all changed files. */
  | { type: 'left-out'; left: LeftHook[]; fileCount: number }
  | { type: 'condition-started'; hook: Hook }
  /** Only if the run is asked for it. */
  | ({ type: 'identified' } & RunIdentity)
  | { type: 'planned'; plan: Plan }
  /** Only under `readOnly` does a run go on without the hooks that cannot be made ready. */
  | { type: 'prepared'; faults: Map<Hook, PrekError> }
  | { type: 'explained'; explanations: Explanation[] }
  /** With `saves`: files changed while the hook ran, some that it rests on among them, and it ended by itself. */
  | { type: 'inputs-written'; hook: Hook; paths: string[] }
  | { type: 'hook-started' | 'hook-ended'; project: Project; hook: Hook }
  /** Under `only_new`, the hook runs on its base too. */
  | { type: 'base-started' | 'base-ended'; project: Project; hook: Hook }
  | { type: 'hook-progress'; project: Project; hook: Hook; done: number; total: number }
  /** Under `--live`. Each process of a hook is a `stream`, whose first event has no bytes. */
  | { type: 'hook-output'; project: Project; hook: Hook; stream: symbol; bytes: Buffer; isLast: boolean }
  | { type: 'group-finished'; project: Project; group: GroupResult }
  /** Also sent for a project that `fail_fast` kept from starting. */
  | { type: 'project-finished'; project: Project }
  | { type: 'diff'; diff: string; undone: boolean };

export type Emit = (event: RunEvent) => void;

export function hasFailed({ results, sharedChanges }: GroupResult): boolean {
  return sharedChanges.length > 0 || results.some(({ status, isWarning }) => status === 'failed' && !isWarning);
}

export function hasWarned({ results }: GroupResult): boolean {
  return results.some(({ isWarning }) => isWarning);
}

export function hasChanges({ results, sharedChanges }: GroupResult): boolean {
  return sharedChanges.length > 0 || results.some(({ modifiedFiles }) => modifiedFiles.length > 0);
}

/** A reader who looks only at hooks must not miss a failed group, so each that may have made a change answers for it. */
export function withSharedBlame({ results, sharedChanges }: GroupResult): HookResult[] {
  const unclaimed = sharedChanges.filter((file) => !results.some(({ modifiedFiles }) => modifiedFiles.includes(file)));
  return results.map((result) => {
    const isSuspect = result.hook.source.kind !== 'builtin' && ['passed', 'failed'].includes(result.status);
    return isSuspect && unclaimed.length > 0 ? { ...result, status: 'failed', modifiedFiles: unclaimed } : result;
  });
}

export async function announcing<T>(emit: Emit, project: Project, hooks: Hook[], task: () => Promise<T>): Promise<T> {
  for (const hook of hooks) emit({ type: 'hook-started', project, hook });
  try {
    return await task();
  } finally {
    for (const hook of hooks) emit({ type: 'hook-ended', project, hook });
  }
}
