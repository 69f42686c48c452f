import type { Hook } from '../config/hook.ts';
import type { Plan, SkipReason } from '../plan/plan.ts';
import type { Diagnostic } from '../support/errors.ts';
import type { Project } from '../workspace/workspace.ts';

export interface HookResult {
  hook: Hook;
  status: 'passed' | 'cached' | 'failed' | 'dry-run' | SkipReason;
  exitCode: number;
  output: string;
  durationMs: number;
  /** What the hook changed, relative to its project. Empty where only its group can be blamed. */
  modifiedFiles: string[];
  /** Fixes of an earlier try that went into the index, relative to the project. */
  stagedFiles?: string[];
  timedOutAfterMs?: number;
}

export interface GroupResult {
  results: HookResult[];
  /** Changes made while several hooks ran together. They fail the group as a whole. */
  sharedChanges: string[];
}

export type RunEvent =
  | { type: 'note'; text: string }
  /** An alert is about the user's own work, and an objection is a warning under `--strict`. `-q` hides neither. */
  | { type: 'warning' | 'alert' | 'objection'; warning: Diagnostic }
  | { type: 'planned'; plan: Plan }
  | { type: 'hook-started' | 'hook-ended'; project: Project; hook: Hook }
  | { type: 'hook-progress'; project: Project; hook: Hook; done: number; total: number }
  | { type: 'group-finished'; project: Project; group: GroupResult }
  /** Also sent for a project that `fail_fast` kept from starting. */
  | { type: 'project-finished'; project: Project }
  | { type: 'diff'; diff: string; undone: boolean };

export type Emit = (event: RunEvent) => void;

export function hasFailed({ results, sharedChanges }: GroupResult): boolean {
  return sharedChanges.length > 0 || results.some(({ status }) => status === 'failed');
}

export function hasChanges({ results, sharedChanges }: GroupResult): boolean {
  return sharedChanges.length > 0 || results.some(({ modifiedFiles }) => modifiedFiles.length > 0);
}
