// One round: the steps of a run, on all that is uncommitted, for the hooks that cannot write.
import type { Hook } from '../config/hook.ts';
import { Repository } from '../git/repository.ts';
import type { Placement } from '../languages/index.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import { skipByConditions } from '../run/conditions/conditions.ts';
import type { Emit } from '../run/events.ts';
import { executor } from '../run/execute.ts';
import type { Job } from '../run/prepare.ts';
import { planOf, select, viewOptionsOf } from '../run/select.ts';
import { ResultFiles } from '../store/results.ts';
import { pauseThread } from '../support/clock.ts';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { withView } from '../view/open.ts';
import type { FileSource } from '../view/source.ts';
import type { View } from '../view/view.ts';
import { CONDITIONS, checkingJob, exclusionOf, hasConditionCommand } from './checking-form.ts';
import type { LeftHook } from './events.ts';
import { shelfGuard } from './other-runs.ts';
import type { RoundMessage, RoundRequest } from './protocol.ts';
import { NotInStore, ReadyResolver, ReadyStore } from './ready-store.ts';
import { GAP_BETWEEN_TURNS_MS } from './suspects.ts';
import { Trials } from './trials.ts';
import { Verdicts } from './verdicts.ts';

export interface RoundControl {
  /** The round is superseded, or the watch is over. */
  signal: AbortSignal;
  /** The watch is over. */
  ending: AbortSignal;
  send(message: RoundMessage): void;
}

export async function playRound(request: RoundRequest, control: RoundControl): Promise<void> {
  const { layout, writers, outputs, takesTurns } = request;
  const { signal, ending } = control;
  const send = (message: RoundMessage): void => {
    control.send(message);
    if (takesTurns && message.type === 'ran') pauseThread(GAP_BETWEEN_TURNS_MS);
  };
  const repo = new Repository(layout.root, layout.gitDir, layout.commonDir, { ...process.env });
  const hasSeenShelf = shelfGuard(repo);
  const isCurrent = (): boolean => !signal.aborted && !hasSeenShelf();
  const results = request.options.noCache ? undefined : new CurrentResults(isCurrent);
  const [store, scratch] = [new ReadyStore({ signal }), new Scratch()];
  const source: FileSource = { kind: 'changed', base: 'HEAD', isLikeCommit: true, outputs };
  const options = { ...request.options, source, mayHaveNoHooks: true, failFast: false, store, signal };
  const warnings: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => void warnings.push(warning);

  const judge = async (view: View): Promise<void> => {
    const resolver = new ReadyResolver(store, warn);
    const selection = await select(view, { ...options, results }, resolver, warn);
    if (!selection) return;
    const left: LeftHook[] = [];
    const hooks = selection.hooks.filter(({ hook, entry, skipped }) => {
      const reason = resolver.uncloned.has(entry) ? 'not-installed' : exclusionOf(hook, writers);
      if (reason && !skipped) left.push({ id: hook.id, reason });
      return !reason;
    });
    // With nothing to commit, not even `always_run` has anything to say.
    const fileCount = (await view.changesSinceBase()).length;
    const due = await planOf(view, { ...selection, hooks: fileCount > 0 ? hooks : [] }, options, warn);

    const from = Date.now();
    const wanted = await skipByConditions(due, { view, scratch }, options).finally(() => {
      if (hooks.some(({ hook }) => hasConditionCommand(hook)))
        send({ type: 'ran', command: CONDITIONS, from, to: Date.now() });
    });

    const { jobs, faults, uninstalled } = await prepareEach(wanted, { store, scratch });
    for (const { id } of uninstalled) left.push({ id, reason: 'not-installed' });
    const verdicts = new Verdicts(wanted, (message) => (message.type === 'ran' || isCurrent()) && send(message));
    send({ type: 'planned', due: verdicts.keysOf([...jobs.keys(), ...faults.keys()]), left, warnings, fileCount });
    for (const [hook, fault] of faults) verdicts.cannotRun(hook, fault);

    const plan = narrowed(wanted, jobs);
    const projects = selection.workspace.everyProject;
    const execute = executor({ view, plan, jobs, projects, resolver, results, scratch }, options);
    const trials = new Trials(plan, jobs);
    const emit: Emit = (event) => {
      verdicts.handle(event);
      if (event.type === 'hook-ended' && !signal.aborted) trials.lookAfter(event.hook);
    };
    // Every failure is worth showing, whatever `fail_fast` says.
    await execute(emit, () => true).finally(() => trials.hold({ env: repo.env, scratch, signal: ending, send }));
  };

  try {
    const messages = { warn, alert() {}, note() {} };
    await withView(repo, { ...viewOptionsOf(options), isWatching: true, signal, scratch, messages }, judge);
  } finally {
    results?.trim();
    scratch.remove();
  }
}

/** A file that comes and goes again, as under a shelf, leaves no trace in a key's stamps. */
class CurrentResults extends ResultFiles {
  constructor(private readonly isCurrent: () => boolean) {
    super();
  }

  override write(name: string, data: Buffer): void {
    if (this.isCurrent()) super.write(name, data);
  }
}

/** Unlike in a run, a hook that cannot be made ready holds up no other. */
async function prepareEach(plan: Plan, shared: Omit<Placement, 'project'>) {
  const jobs = new Map<Hook, Job>();
  const faults = new Map<Hook, PrekError>();
  const uninstalled: Hook[] = [];
  for (const { project, hook } of dueHooksOf(plan)) {
    try {
      jobs.set(hook, await checkingJob(hook, { ...shared, project }));
    } catch (error) {
      if (error instanceof NotInStore) uninstalled.push(hook);
      else if (error instanceof PrekError) faults.set(hook, error);
      else throw error;
    }
  }
  return { jobs, faults, uninstalled };
}

function narrowed(plan: Plan, jobs: Map<Hook, Job>): Plan {
  const projects = plan.projects.map(({ project, groups }) => ({
    project,
    groups: groups.map((group) => group.filter(({ hook }) => jobs.has(hook))).filter((group) => group.length > 0),
  }));
  return { ...plan, projects };
}
