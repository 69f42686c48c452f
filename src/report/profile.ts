// `run --profile`: where the time went.
import type { HookResult, RunEvent } from '../run/events.ts';
import { clockMs } from '../support/clock.ts';
import { sum } from '../support/collections.ts';
import { visible } from '../support/style.ts';
import type { Project } from '../workspace/workspace.ts';
import { adviceOn, type TimedGroup } from './profile-advice.ts';
import { shortened, wrapped } from './width.ts';

const MAX_ROWS = 15;
const TIME_COLUMNS = 9;

export class Profile {
  private readonly groups: TimedGroup[] = [];
  private hooksRunning = 0;
  /** Since the last hook ended, or else since the process started. */
  private idleSince = 0;
  private readonly idleSpells: number[] = [];

  handle = (event: RunEvent): void => {
    if (event.type === 'group-finished') this.groups.push({ project: event.project, results: event.group.results });
    else if (event.type === 'hook-started' && this.hooksRunning++ === 0)
      this.idleSpells.push(clockMs() - this.idleSince);
    else if (event.type === 'hook-ended' && --this.hooksRunning === 0) this.idleSince = clockMs();
  };

  /** Unless `verbose`, the quickest hooks share a row. */
  format({ columns, verbose, isCommit }: { columns: number; verbose: boolean; isCommit: boolean }): string {
    const total = clockMs();
    const row = (ms: number, label: string): string =>
      `${timeOf(ms).padStart(TIME_COLUMNS)}  ${shortened(visible(label), columns - TIME_COLUMNS - 2)}`;
    const ran = this.groups
      .flatMap(({ project, results }) => results.map((result) => ({ project, result })))
      .filter(({ result: { status } }) => status === 'passed' || status === 'failed' || status === 'cached')
      .sort((a, b) => b.result.durationMs - a.result.durationMs);
    const rest = verbose ? [] : ran.splice(MAX_ROWS);
    const [before = total, ...between] = this.idleSpells;
    const after = this.idleSpells.length > 0 ? total - this.idleSince : 0;
    const own = before + sum(between) + after;
    return [
      '',
      'Hooks, of which some may overlap:',
      ...ran.map(({ project, result }) => row(result.durationMs, labelOf(project, result))),
      ...(rest.length > 0 ? [row(sum(rest.map(({ result }) => result.durationMs)), `${rest.length} more`)] : []),
      `prek itself, ${Math.round((100 * own) / total)}% of ${timeOf(total)}:`,
      row(before, 'starting and installing'),
      row(sum(between), 'between hooks'),
      row(after, 'finishing'),
      ...wrapped(visible(adviceOn(this.groups, isCommit, timeOf)).split(' '), columns),
      '',
    ].join('\n');
  }
}

function labelOf({ path }: Project, { hook, status }: HookResult): string {
  return `${path}:${hook.id}${status === 'cached' ? ' (cached)' : ''}`;
}

function timeOf(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;
}
