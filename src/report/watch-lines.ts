// `prek watch` on a pipe: a line for each result. Every round judges all that is uncommitted, so only news is printed.
import { addIfNew } from '../support/collections.ts';
import type { Diagnostic } from '../support/errors.ts';
import { cleanOutput, visible } from '../support/style.ts';
import { countOf } from '../support/wording.ts';
import type { RoundEvent, Verdict, WatchEvent, WatchState } from '../watch/events.ts';
import { baselineLines } from './baseline.ts';
import type { Terminal } from './terminal.ts';
import { describeLeft, PAUSES } from './watch-wording.ts';

const FILES_NAMED = 5;
const WORDS = { passed: 'Passed', cached: 'Passed', failed: 'Failed', warned: 'Warned' };

export class WatchLines {
  private readonly verdicts = new Map<string, Verdict>();
  private readonly said = new Set<string>();
  private state: WatchState | undefined;
  private fault: string | undefined;

  constructor(private readonly terminal: Terminal) {}

  readonly handle = (event: WatchEvent): void => {
    if (event.type === 'state') this.enter(event.state);
    else if (event.type === 'planned') this.begin(event);
    else if (event.type === 'verdict') this.tell(event.verdict);
    else if (event.type === 'fault') this.complain(event.fault);
    else if (this.isNew(event.warning)) this.terminal.complain('warning', event.warning);
  };

  close(): void {}

  private enter(state: WatchState): void {
    if (this.isNew('start')) this.terminal.note('Watching for saves\n');
    if (state !== this.state && (state === 'shelved' || state === 'abandoned'))
      this.terminal.note(`${PAUSES[state]}\n`);
    if (state === 'idle' && this.terminal.options.verbose > 0) this.terminal.note('Up to date\n');
    this.state = state;
  }

  private begin({ due, left, warnings }: Extract<RoundEvent, { type: 'planned' }>): void {
    const { terminal } = this;
    if (this.fault) terminal.note('The error is gone\n');
    this.fault = undefined;
    for (const warning of warnings) if (this.isNew(warning.message)) terminal.warn(warning);
    for (const line of describeLeft(left.filter((hook) => this.isNew(hook)))) terminal.note(`${visible(line)}\n`);
    for (const [key, verdict] of this.verdicts) {
      if (due.includes(key)) continue;
      this.verdicts.delete(key);
      if (isFailure(verdict)) terminal.printImportant(`Cleared ${oneLine(verdict.label)}\n`);
    }
  }

  private tell(verdict: Verdict): void {
    const { terminal } = this;
    const { key, label, status, files, output, baseline, isRecorded } = verdict;
    const last = this.verdicts.get(key);
    this.verdicts.set(key, verdict);
    if (last && !isRecorded && gistOf(last) === gistOf(verdict)) return;
    const paint = terminal.style[status === 'failed' ? 'red' : status === 'warned' ? 'yellow' : 'green'];
    const more = files.length > FILES_NAMED ? ` and ${countOf(files.length - FILES_NAMED, 'other')}` : '';
    const names = files.length > 0 ? `: ${files.slice(0, FILES_NAMED).join(', ')}${more}` : '';
    const details = [cleanOutput(output, false), ...baselineLines(baseline)].filter(Boolean).join('\n');
    const text = `${paint(WORDS[status])} ${oneLine(label + names)}\n${details && `${visible(details).replace(/^(?=.)/gm, '  ')}\n`}`;
    if (isFailure(verdict) || (last && isFailure(last))) terminal.printImportant(text);
    else terminal.print(text);
  }

  private complain(fault: Diagnostic): void {
    if (this.fault !== JSON.stringify(fault)) this.terminal.complain('error', fault);
    this.fault = JSON.stringify(fault);
  }

  private isNew(item: unknown): boolean {
    return addIfNew(this.said, JSON.stringify(item));
  }
}

function isFailure({ status }: Verdict): boolean {
  return status === 'failed' || status === 'warned';
}

function gistOf({ status, files, output, baseline }: Verdict): string {
  return JSON.stringify([WORDS[status], files, output, baseline]);
}

function oneLine(text: string): string {
  return visible(text).replaceAll('\n', '\\n');
}
