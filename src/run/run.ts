import type { Repository } from '../git/repository.ts';
import type { Plan, PlanInput } from '../plan/plan.ts';
import { ResultFiles } from '../store/results.ts';
import type { Warn } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import type { Checkouts } from '../view/copy/checkout.ts';
import { withView } from '../view/open.ts';
import type { View } from '../view/view.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { personalNotice } from '../workspace/personal.ts';
import { skipByConditions } from './conditions/conditions.ts';
import { reportDryRun } from './dry-run.ts';
import type { Emit } from './events.ts';
import { type ExecuteOptions, executor } from './execute.ts';
import { withLogFiles } from './log-file.ts';
import { Messages } from './messages.ts';
import { hideUntracked, prepareJobs } from './prepare.ts';
import { Seen } from './seen.ts';
import { hasWork, planOf, type SelectOptions, select, viewOptionsOf } from './select.ts';
import { type SettleOptions, settle } from './settle.ts';

export interface RunOptions extends SelectOptions, ExecuteOptions, SettleOptions {
  dryRun?: boolean;
  /** Run on the work tree as it is. */
  noStash?: boolean;
  /** For the runs of one push, which may share a copy. */
  checkouts?: Checkouts | undefined;
  noCache?: boolean;
  verbose?: boolean;
}

/**
 * The pipeline: view, discover and load, plan, prepare, execute, settle. The last four are repeated for what is staged
 * meanwhile. Returns whether every hook passed.
 */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const { store, noStash, checkouts, dryRun, signal } = options;
  const messages = new Messages(emit, options.strict);
  const scratch = new Scratch();
  const results = options.noCache ? undefined : new ResultFiles();

  const judge = async (view: View): Promise<boolean> => {
    const resolver = new HookResolver(store, messages.warn, view.inWorkTree);
    const selection = await messages.strictly(select(view, { ...options, results }, resolver, messages.warn));
    if (!selection) return true;
    const notice = personalNotice(selection.workspace, selection.hooks);
    if (notice) messages.note(notice);
    if (hasWork(selection)) await view.enter();

    const planFor = (input: PlanInput, warn: Warn = () => {}) => planOf(view, input, options, warn);
    const seen = new Seen(view);
    const carryOut = async (due: Plan): Promise<boolean> => {
      await hideUntracked(view, due, selection.hooks);
      const plan = await skipByConditions(due, { view, scratch }, options);
      if (options.shard && plan.projects.length === 0) messages.note('This shard has nothing to do');
      emit({ type: 'planned', plan });
      if (dryRun) return reportDryRun(plan, emit);

      const jobs = await prepareJobs(plan, view, { store, scratch, check: options.check });
      if (precedesCommit(options)) seen.traceGit(jobs, scratch);
      const projects = selection.workspace.everyProject;
      const execute = executor({ view, plan, jobs, projects, resolver, results, scratch }, options);
      const report = withLogFiles(messages.emit, view, options.verbose);
      return settle(view, plan, seen.recording(plan, execute), options, report);
    };

    if (!(await carryOut(await messages.strictly(planFor(selection, messages.warn))))) return false;
    if (!precedesCommit(options) || view.refresh().hasIndexOf(view.home)) return true;
    const { recheckStaged } = await import('./recheck.ts');
    return recheckStaged(view, selection, { seen, planFor, carryOut, emit: messages.emit });
  };

  try {
    const viewOptions = {
      ...viewOptionsOf(options),
      noStash,
      checkouts,
      isReadOnly: dryRun,
      signal,
      scratch,
      messages,
    };
    return await messages.strictly(withView(repo, viewOptions, judge));
  } finally {
    results?.trim();
    scratch.remove();
  }
}

/** Whether what is in the index at the end is what gets committed. For a merge, git has made its tree already. */
function precedesCommit({ source, stage = 'pre-commit', dryRun, check }: RunOptions): boolean {
  return source.kind === 'staged' && (stage === 'pre-commit' || stage === 'manual') && !dryRun && !check;
}
