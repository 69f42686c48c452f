import type { Repository } from '../git/repository.ts';
import { ResultFiles } from '../store/results.ts';
import { Scratch } from '../support/scratch.ts';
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
import { prepareJobs } from './prepare.ts';
import { hasWork, planOf, type SelectOptions, select, viewOptionsOf } from './select.ts';
import { type SettleOptions, settle } from './settle.ts';

export interface RunOptions extends SelectOptions, ExecuteOptions, SettleOptions {
  dryRun?: boolean;
  /** Run on the work tree as it is. */
  noStash?: boolean;
  noCache?: boolean;
  verbose?: boolean;
}

/** The pipeline: view, discover and load, plan, prepare, execute, settle. Returns whether every hook passed. */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const { store, noStash, dryRun, signal } = options;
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

    const due = await messages.strictly(planOf(view, selection, options, messages.warn));
    const plan = await skipByConditions(due, { repo, view, scratch }, options);
    if (options.shard && plan.projects.length === 0) messages.note('This shard has nothing to do');
    emit({ type: 'planned', plan });
    if (dryRun) return reportDryRun(plan, emit);

    const jobs = await prepareJobs(plan, view, { store, scratch, check: options.check, inWorkTree: view.inWorkTree });
    const execute = executor(
      { view, plan, jobs, projects: selection.workspace.everyProject, resolver, results, scratch },
      options,
    );
    return settle(view, plan, execute, options, withLogFiles(messages.emit, view, options.verbose));
  };

  try {
    const viewOptions = { ...viewOptionsOf(options), noStash, isReadOnly: dryRun, signal, scratch, messages };
    return await messages.strictly(withView(repo, viewOptions, judge));
  } finally {
    results?.trim();
    scratch.remove();
  }
}
