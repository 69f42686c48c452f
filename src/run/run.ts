import type { Hook } from '../config/hook.ts';
import type { Repository } from '../git/repository.ts';
import type { Plan, PlanInput } from '../plan/plan.ts';
import { ResultFiles } from '../store/results.ts';
import type { PrekError } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import type { Checkouts } from '../view/copy/checkout.ts';
import { withView } from '../view/open.ts';
import type { View } from '../view/view.ts';
import { HookResolver } from '../workspace/hooks.ts';
import { personalNotice } from '../workspace/personal.ts';
import { skipByConditions, skipByLastingConditions } from './conditions/conditions.ts';
import { reportDryRun } from './dry-run.ts';
import type { Emit } from './events.ts';
import { type ExecuteOptions, executor } from './execute.ts';
import { GitTrace } from './git-trace.ts';
import { withLogFiles } from './log-file.ts';
import { Messages } from './messages.ts';
import type { OnlyNew } from './only-new/only-new.ts';
import { hideUntracked, prepareJobs } from './prepare.ts';
import { narrowedTo, withoutWriters } from './read-only.ts';
import { Seen } from './seen.ts';
import { hasWork, planOf, type SelectOptions, select, viewOptionsOf } from './select.ts';
import { type SettleOptions, settle } from './settle.ts';

export interface RunOptions extends SelectOptions, ExecuteOptions, SettleOptions {
  dryRun?: boolean;
  /** A dry run that also says why each hook would run or not, and whether it has passed before. */
  explain?: boolean;
  /**
   * Change nothing, and hold up nobody: take no lock, run only hooks that cannot write, and show every failure. Use it
   * with a source that judges the disk.
   */
  readOnly?: boolean;
  /** With `readOnly`, the hooks that are not to be believed. */
  hasWritten?: (hook: Hook) => boolean;
  /** Run on the work tree as it is. */
  noStash?: boolean;
  /** For the runs of one push, which may share a copy. */
  checkouts?: Checkouts | undefined;
  noCache?: boolean;
  /** Another base for `only_new`. */
  base?: string | undefined;
  verbose?: boolean;
  /** Say which commit and plan the run is of, for a report that can be merged. */
  identifies?: boolean;
}

/**
 * The pipeline: view, discover and load, plan, prepare, execute, settle. The last four are repeated for what is staged
 * meanwhile. Returns whether every hook passed.
 */
export async function run(repo: Repository, options: RunOptions, emit: Emit): Promise<boolean> {
  const { store, noStash, checkouts, dryRun, readOnly, shard, signal } = options;
  const messages = new Messages(emit, options.strict);
  const scratch = new Scratch();
  const results = options.noCache ? undefined : new ResultFiles();
  let onlyNew: OnlyNew | undefined;

  const announce = async (view: View, whole: Plan): Promise<void> => {
    if (options.identifies)
      emit({ type: 'identified', ...(await (await import('./identity.ts')).identify(view, whole, options)) });
  };
  const judge = async (view: View): Promise<boolean> => {
    const resolver = new HookResolver(store, messages.warn, view.inWorkTree);
    const selected = await messages.strictly(select(view, { ...options, results }, resolver, messages.warn));
    if (!selected) return announce(view, { projects: [] }).then(() => true);
    const selection = readOnly
      ? await withoutWriters(selected, { view, resolver }, options.hasWritten, emit)
      : selected;
    const notice = personalNotice(selection.workspace, selection.hooks);
    if (notice) messages.note(notice);
    const projects = selection.workspace.everyProject;
    const shared = { view, projects, resolver, results, scratch, stage: selection.stage };
    if (selection.hooks.some(({ hook }) => hook.onlyNew) || options.base !== undefined) {
      const surroundings = { ...shared, store, timeout: options.timeout, signal };
      onlyNew = new (await import('./only-new/only-new.ts')).OnlyNew(surroundings, options, messages.emit);
      await onlyNew.checkBase();
    }
    if (hasWork(selection)) await view.enter();

    const trace = new GitTrace(scratch);
    const seen = new Seen(view, trace);
    const carryOut = async (due: Plan): Promise<boolean> => {
      await hideUntracked(view, due, selection.hooks);
      const plan = await skipByConditions(due, { view, scratch, emit }, options);
      if (shard && plan.projects.length === 0) messages.note('This shard has nothing to do');
      emit({ type: 'planned', plan });
      if (options.explain)
        return (await import('./explain/explain.ts')).explain({ ...shared, plan, selection }, options, messages);
      if (dryRun) return reportDryRun(plan, emit);

      const faults = new Map<Hook, PrekError>();
      const jobs = await prepareJobs(plan, view, {
        store,
        scratch,
        check: options.check,
        ...(readOnly && { readOnly, faults }),
      });
      emit({ type: 'prepared', faults });
      if (precedesCommit(options)) seen.traceGit(jobs);
      const execute = executor(
        { ...shared, plan: readOnly ? narrowedTo(jobs, plan) : plan, jobs, sift: onlyNew?.sift },
        options,
      );
      const report = readOnly ? messages.emit : withLogFiles(messages.emit, view, options.verbose);
      return settle({ view, plan, jobs, trace, execute: seen.recording(plan, execute) }, options, report);
    };

    const due = await messages.strictly(planOf(view, selection, messages.warn));
    // As in a matrix, whose jobs are these shards.
    const whole = shard ? await skipByLastingConditions(due, view, options) : due;
    await announce(view, whole);
    const own = shard ? (await import('../plan/split.ts')).shardOf(whole, shard) : whole;
    if (!(await carryOut(own))) return false;
    if (!precedesCommit(options) || view.refresh().hasIndexOf(view.home)) return true;
    const { recheckStaged } = await import('./recheck.ts');
    // No other shard can know what was staged here.
    const planFor = (input: PlanInput) => planOf(view, input, () => {});
    return recheckStaged(view, selection, { seen, planFor, carryOut, emit: messages.emit });
  };

  try {
    const viewOptions = {
      ...viewOptionsOf(options),
      noStash,
      checkouts,
      isReadOnly: dryRun || readOnly,
      skipsRecovery: readOnly,
      signal,
      scratch,
      messages,
    };
    const start = () => messages.strictly(withView(repo, viewOptions, judge));
    return await (dryRun ? start() : store.using(start));
  } finally {
    // Not even `--strict` lets the server change the verdict.
    const warning = await options.remote?.close();
    if (warning) emit({ type: 'warning', warning });
    await onlyNew?.close();
    results?.trim();
    scratch.remove();
  }
}

/** Whether what is in the index at the end is what gets committed. For a merge, git has made its tree already. */
function precedesCommit({ source, stage = 'pre-commit', dryRun, check }: RunOptions): boolean {
  return source.kind === 'staged' && (stage === 'pre-commit' || stage === 'manual') && !dryRun && !check;
}
