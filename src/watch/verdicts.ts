import type { Hook } from '../config/hook.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import { type HookResult, hasChanges, type RunEvent } from '../run/events.ts';
import type { Diagnostic } from '../support/errors.ts';
import { hookLabel } from '../support/wording.ts';
import { commandOf } from './checking-form.ts';
import type { Verdict } from './events.ts';
import type { RoundMessage } from './protocol.ts';

/** Turns the events of a run into a round's messages. */
export class Verdicts {
  private readonly subjects = new Map<Hook, Pick<Verdict, 'key' | 'label' | 'files'>>();
  private readonly startTimes = new Map<Hook, number>();

  constructor(
    plan: Plan,
    private readonly send: (message: RoundMessage) => void,
  ) {
    for (const { project, hook, files } of dueHooksOf(plan)) {
      const label = hookLabel(project.path, hook.id);
      // A config may have one id twice.
      const key = JSON.stringify([label, hook.origin.file, hook.origin.path]);
      this.subjects.set(hook, { key, label, files: files.map((file) => project.prefix + file) });
    }
  }

  keysOf(hooks: Hook[]): string[] {
    return hooks.flatMap((hook) => this.subjects.get(hook)?.key ?? []);
  }

  cannotRun(hook: Hook, { message, hint }: Diagnostic): void {
    this.report(hook, { status: 'failed', isRecorded: false, output: [message, hint].filter(Boolean).join('\n') });
  }

  handle(event: RunEvent): void {
    if (event.type === 'hook-started' && event.hook.source.kind !== 'builtin')
      this.startTimes.set(event.hook, Date.now());
    if (event.type === 'hook-ended') {
      const from = this.startTimes.get(event.hook);
      if (from) this.send({ type: 'ran', command: commandOf(event.hook), from, to: Date.now() });
    }
    // What changed meanwhile brings another round, and these results are about neither version.
    if (event.type === 'group-finished' && !hasChanges(event.group))
      for (const result of event.group.results) this.conclude(result);
  }

  private conclude({ hook, status, isWarning, output }: HookResult): void {
    if (status === 'failed') this.report(hook, { status: isWarning ? 'warned' : status, isRecorded: false, output });
    else if (status === 'passed' || status === 'cached')
      this.report(hook, { status, isRecorded: status === 'passed' && hook.cache, output: '' });
  }

  private report(hook: Hook, outcome: Pick<Verdict, 'status' | 'isRecorded' | 'output'>): void {
    const subject = this.subjects.get(hook);
    if (subject) this.send({ type: 'verdict', verdict: { ...subject, ...outcome } });
  }
}
