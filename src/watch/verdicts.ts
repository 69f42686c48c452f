import type { Hook } from '../config/hook.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import type { HookResult, LeftHook, RunEvent } from '../run/events.ts';
import { NotInStore } from '../store/store.ts';
import type { Diagnostic, PrekError } from '../support/errors.ts';
import { hookLabel } from '../support/wording.ts';
import type { Verdict } from './events.ts';
import type { RoundMessage } from './protocol.ts';
import { commandsOf } from './writers.ts';

/** Turns the events of a run into a round's messages. */
export class Verdicts {
  private readonly subjects = new Map<Hook, Pick<Verdict, 'key' | 'label' | 'project' | 'id' | 'files'>>();
  private readonly warnings: Diagnostic[] = [];
  private selection = { left: [] as LeftHook[], fileCount: 0 };

  constructor(private readonly send: (message: RoundMessage) => void) {}

  readonly handle = (event: RunEvent): void => {
    if (event.type === 'warning') this.warn(event.warning);
    else if (event.type === 'left-out') this.selection = event;
    else if (event.type === 'planned') this.learn(event.plan);
    else if (event.type === 'prepared') this.begin(event.faults);
    else if (event.type === 'condition-started') this.send({ type: 'ran', commands: commandsOf(event.hook).slice(1) });
    else if (event.type === 'hook-started' && event.hook.source.kind !== 'builtin')
      this.send({ type: 'ran', commands: commandsOf(event.hook).slice(0, 1) });
    else if (event.type === 'inputs-written')
      this.send({ type: 'wrote', command: commandsOf(event.hook)[0], paths: event.paths });
    else if (event.type === 'group-finished') for (const result of event.group.results) this.conclude(result);
  };

  /** An error's own fields would be lost on the way to the watcher. */
  private warn({ message, location, hint }: Diagnostic): void {
    this.warnings.push({ message, location, hint });
  }

  private learn(plan: Plan): void {
    for (const { project, hook, files } of dueHooksOf(plan)) {
      const label = hookLabel(project.path, hook.id);
      // A config may have one id twice.
      const key = JSON.stringify([label, hook.origin.file, hook.origin.path]);
      this.subjects.set(hook, {
        key,
        label,
        project: project.path,
        id: hook.id,
        files: files.map((file) => project.prefix + file),
      });
    }
  }

  private begin(faults: Map<Hook, PrekError>): void {
    const { left, fileCount } = this.selection;
    for (const [hook, fault] of faults)
      if (fault instanceof NotInStore && this.subjects.delete(hook))
        left.push({ id: hook.id, reason: 'not-installed' });
    const due = [...this.subjects.values()].map(({ key }) => key);
    this.send({ type: 'planned', due, left, warnings: this.warnings, fileCount });
    for (const [hook, { message, hint }] of faults)
      this.report(hook, {
        status: 'failed',
        isRecorded: false,
        findings: [],
        output: [message, hint].filter(Boolean).join('\n'),
      });
  }

  private conclude({ hook, status, isWarning, output, findings = [], baseline }: HookResult): void {
    const found = { findings, baseline };
    if (status === 'failed')
      this.report(hook, { status: isWarning ? 'warned' : status, isRecorded: false, output, ...found });
    else if (status === 'passed' || status === 'cached')
      this.report(hook, {
        status,
        isRecorded: status === 'passed' && Boolean(hook.cache) && !baseline,
        output: '',
        ...found,
      });
  }

  private report(
    hook: Hook,
    outcome: Pick<Verdict, 'status' | 'isRecorded' | 'output' | 'findings' | 'baseline'>,
  ): void {
    const subject = this.subjects.get(hook);
    if (subject) this.send({ type: 'verdict', verdict: { ...subject, ...outcome } });
  }
}
