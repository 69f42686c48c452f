// What the machine-readable reports are made from.

import { posix, resolve } from 'node:path';
import { identityOf } from '../findings/compare.ts';
import type { Plan, PlannedHook } from '../plan/plan.ts';
import { type GroupResult, type HookResult, type RunEvent, withSharedBlame } from '../run/events.ts';
import type { Place, RunIdentity } from '../run/identity.ts';
import { clockMs } from '../support/clock.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { pathWithin, wayUp } from '../support/paths.ts';
import { linePieces } from '../support/pieces.ts';
import { redact } from '../support/redact.ts';
import { cleanOutput } from '../support/style.ts';
import { countOf, hookLabel } from '../support/wording.ts';
import type { Project } from '../workspace/workspace.ts';
import { unsureBecause } from './baseline.ts';
import { findingRecordOf, findingsOf } from './findings.ts';
import type { DetailedRecord, HookDetails, HookRecord } from './record-schema.ts';

export type Level = 'error' | 'warning';

export const WHOLE_RUN = '1/1';

export interface RecordedHook {
  record: HookRecord;
  details: HookDetails;
  /** Undefined if the record was read from a file. */
  hook?: PlannedHook['hook'];
}

/** Collects a run's events. `onProject` gets each project's hooks in report order, as soon as it can. */
export class Recorder {
  private readonly hooks: RecordedHook[] = [];
  private readonly startedAt = clockMs();
  private readonly warnings: string[] = [];
  private readonly errors: string[] = [];
  private pending = new Map<Project, { planned: PlannedHook[]; groups: GroupResult[]; isFinished: boolean }>();
  private identity: RunIdentity | undefined;
  private diff: { text: string; isUndone: boolean } | undefined;
  private isAskingAgain = false;

  constructor(
    private readonly shard = WHOLE_RUN,
    private readonly onProject?: (hooks: RecordedHook[]) => void,
  ) {}

  handle = (event: RunEvent): void => {
    if (event.type === 'identified') this.identity = event;
    else if (event.type === 'planned') this.begin(event.plan);
    else if (event.type === 'diff') this.diff = { text: plainDiff(event.diff), isUndone: event.undone };
    else if ('warning' in event) {
      this.warnings.push(wellFormed(event.warning.message));
      if (event.type === 'error') this.errors.push(wellFormed(event.warning.message));
    } else if (event.type === 'group-finished') this.pending.get(event.project)?.groups.push(event.group);
    else if (event.type === 'project-finished') {
      Object.assign(this.pending.get(event.project) ?? {}, { isFinished: true });
      this.release(false);
    }
  };

  finish(passed: boolean): DetailedRecord {
    this.release(true);
    const { identity, diff, errors } = this;
    return {
      version: 1,
      ...(identity?.commit && { commit: identity.commit }),
      ...(identity && { plan: identity.plan }),
      shard: this.shard,
      passed,
      duration_ms: Math.round(clockMs() - this.startedAt),
      hooks: this.hooks.map(({ record }) => record),
      warnings: this.warnings,
      ...(diff && { diff: diff.text }),
      details: {
        exit_code: passed ? 0 : 1,
        is_diff_undone: diff?.isUndone ?? false,
        errors,
        hooks: this.hooks.map(({ details }) => details),
      },
    };
  }

  /** For a run that the error has ended early. */
  fail(error: unknown): DetailedRecord {
    const { details, ...record } = this.finish(false);
    const exit_code = error instanceof PrekError ? error.exitCode : 2;
    return { ...record, error: wellFormed(redact(reasonOf(error))), details: { ...details, exit_code } };
  }

  private begin({ projects }: Plan): void {
    this.isAskingAgain = this.hooks.length > 0;
    this.pending = new Map(
      projects.map(({ project, groups }) => [project, { planned: groups.flat(), groups: [], isFinished: false }]),
    );
  }

  private release(isOver: boolean): void {
    for (const [project, { planned, groups, isFinished }] of this.pending) {
      if (!isFinished && !isOver) return;
      this.pending.delete(project);
      const results = groups.flatMap(withSharedBlame);
      const resultOf = (hook: PlannedHook['hook']) => results.find((result) => result.hook === hook);
      const hooks = planned.map(({ hook }) => recordOf(project, hook, resultOf(hook), this.identity?.places.get(hook)));
      for (const recorded of hooks) {
        // A hook that is asked again, about what was staged meanwhile, has one record: its latest.
        const place = this.isAskingAgain ? this.hooks.findIndex((one) => one.hook === recorded.hook) : -1;
        this.hooks[place < 0 ? this.hooks.length : place] = recorded;
      }
      this.onProject?.(hooks);
    }
  }
}

export function recordsOf(project: Project, group: GroupResult): HookRecord[] {
  return withSharedBlame(group).map((result) => recordOf(project, result.hook, result).record);
}

function recordOf(
  project: Project,
  hook: PlannedHook['hook'],
  result: HookResult | undefined,
  place: Place = { place: 0 },
): RecordedHook {
  const { status = 'cancelled', exitCode = 0, durationMs = 0, output = '', modifiedFiles = [] } = result ?? {};
  const isSkipped = status === 'skipped' || status === 'no-files' || status === 'condition' || status === 'cancelled';
  const findings = result ? findingsOf(result, project.prefix) : [];
  const record: HookRecord = {
    project: wellFormed(project.path),
    id: hook.id,
    alias: hook.alias,
    name: hook.name,
    status: isSkipped ? 'skipped' : status,
    ...(result?.isWarning && { severity: 'warning' }),
    ...(isSkipped && { skip_reason: status === 'skipped' ? 'selector' : status }),
    ...(result?.reason && { reason: wellFormed(result.reason) }),
    exit_code: exitCode,
    timed_out: result?.timedOutAfterMs !== undefined,
    duration_ms: Math.round(durationMs),
    output: wellFormed(cleanOutput(output, false)),
    modified_files: modifiedFiles.map((file) => wellFormed(posix.join(project.prefix, file))),
    findings: findings.map(findingRecordOf),
    ...(result?.baseline && { only_new: result.baseline }),
  };
  const { directory, prefix, configFile } = project;
  const details: HookDetails = {
    ...place,
    ...(hook.description && { description: hook.description }),
    severity: hook.severity,
    verbose: hook.verbose,
    config: wellFormed(pathWithin(resolve(directory, wayUp(prefix)), configFile) ?? (prefix || '.')),
    ...(result?.timedOutAfterMs !== undefined && { timeout_ms: result.timedOutAfterMs }),
    identities: findings.map(identityOf),
  };
  return { hook, record, details };
}

export function hooksIn({ hooks, details }: DetailedRecord): RecordedHook[] {
  return hooks.map((record, i) => ({ record, details: details.hooks[i] as HookDetails }));
}

export function titleOf({ project, id }: HookRecord): string {
  return hookLabel(project, id);
}

/** Undefined unless the hook failed. GitHub and SARIF have the same words for it. */
export function levelOf({ status, severity }: HookRecord): Level | undefined {
  return status === 'failed' ? (severity ?? 'error') : undefined;
}

export function failureOf({ timed_out, exit_code, modified_files, only_new }: HookRecord): string {
  if (timed_out) return 'timed out';
  if (modified_files.length > 0) return 'modified files';
  if (only_new?.unsure) return `exit code ${exit_code}; ${unsureBecause(only_new.unsure)}`;
  return only_new?.new ? countOf(only_new.new, 'new finding') : `exit code ${exit_code}`;
}

function plainDiff(diff: string): string {
  const plain = (piece: string): string => piece.replace(/\x1b\[[\d;]*m/g, '');
  return wellFormed(diff.startsWith('\x1b') ? Array.from(linePieces(diff), plain).join('\n') : diff);
}

/** Bytes that are not UTF-8 become U+FFFD. */
function wellFormed(text: string): string {
  return text.toWellFormed();
}
