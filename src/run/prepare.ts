import { builtinById } from '../builtins/catalog.ts';
import { ArgumentError, parseFlags } from '../builtins/kit/flags.ts';
import type { Hook } from '../config/hook.ts';
import { errorAt } from '../config/source.ts';
import { knownToolOf } from '../inputs/account.ts';
import type { Check } from '../inputs/basis.ts';
import { type Placement, prepareHook } from '../languages/index.ts';
import type { InProcessAction, ProcessAction } from '../languages/language.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import { settleAll } from '../support/async.ts';
import { PrekError } from '../support/errors.ts';
import type { View } from '../view/view.ts';
import { installSlots } from '../workspace/environments.ts';
import type { SelectedHook } from '../workspace/selection.ts';

export interface InProcessJob {
  kind: 'in-process';
  builtin: string;
  options: unknown;
  /** Files that the hook's `args` name. */
  extraFiles: string[];
  /** A fixer names the files that it would change, and writes none. */
  onlyChecks?: boolean;
  /** For the hook of pre-commit-hooks. */
  standsIn: boolean;
}

export type Job = ProcessAction | InProcessJob;

/** Untracked files are not in the commit, and a hook with `hide_untracked` must not judge as if they were. */
export async function hideUntracked(view: View, plan: Plan, selected: SelectedHook[]): Promise<void> {
  if (!dueHooksOf(plan).some(({ hook }) => hook.hideUntracked)) return;
  const { filesToHide } = await import('../plan/untracked.ts');
  await view.hideUntracked((untracked) => filesToHide(plan, selected, untracked));
}

export interface PrepareOptions extends Omit<Placement, 'project'> {
  /** Every hook gets the form in which it writes nothing. */
  readOnly?: boolean | undefined;
  /** Gets the hooks that cannot be made ready. Without it, the first is an error. */
  faults?: Map<Hook, PrekError> | undefined;
}

/** Makes every hook that will run ready, so that a bad one is refused before any hook has touched a file. */
export async function prepareJobs(
  plan: Plan,
  view: View,
  { readOnly, faults, ...shared }: PrepareOptions,
): Promise<Map<Hook, Job>> {
  const due = dueHooksOf(plan);
  const hasExternal = due.some(({ hook }) => hook.source.kind !== 'builtin');
  // A builtin reads only its own files, and whatever a link among them leads to.
  if (hasExternal || (view.isTemporary && (await view.files()).some(({ kind }) => kind === 'symlink')))
    await view.complete();
  if (hasExternal) view.expectHooks();
  const { inWorkTree, variablesFor } = view;
  const slots = installSlots();
  const prepare = readOnly ? prepareToCheck : prepareJob;
  const compilers = due.some(({ hook }) => knownToolOf(hook)?.isTypeScript)
    ? new (await import('../tsc/index.ts')).TypeScriptHooks(view, shared.scratch)
    : undefined;
  const jobs = due.map(async ({ project, hook }): Promise<[Hook, Job][]> => {
    try {
      const job = await slots.run(() => prepare(hook, { ...shared, project, inWorkTree, variablesFor }));
      const isTypeScript = job.kind === 'process' && knownToolOf(hook)?.isTypeScript;
      return [[hook, isTypeScript && compilers ? compilers.add(hook, project.directory, job) : job]];
    } catch (error) {
      if (!faults || !(error instanceof PrekError)) throw error;
      faults.set(hook, error);
      return [];
    }
  });
  return new Map((await settleAll(jobs)).flat());
}

/** The hooks that start programs. */
export function checksOf(plan: Plan, jobs: Map<Hook, Job>): Check[] {
  return dueHooksOf(plan).flatMap((due) => {
    const action = jobs.get(due.hook);
    return action?.kind === 'process' ? { ...due, action } : [];
  });
}

async function prepareToCheck(hook: Hook, placement: Placement): Promise<Job> {
  // Under `--check`, a tool whose faults are only warnings keeps its fixing form.
  const job = await prepareJob({ ...hook, severity: 'error' }, { ...placement, check: true });
  return job.kind === 'in-process' ? { ...job, onlyChecks: true } : { ...job, advice: undefined };
}

export async function prepareJob(hook: Hook, placement: Placement): Promise<Job> {
  const action = await prepareHook(hook, placement);
  if (action.kind === 'process') return action;
  const key = hook.stdin ? 'stdin' : hook.interactive && 'interactive';
  if (!key) return configure(hook, action);
  throw await errorAt(
    hook.origin,
    key,
    `the hook \`${hook.id}\` starts no program, so it takes no \`${key}\``,
    'Remove it.',
  );
}

async function configure(hook: Hook, action: InProcessAction): Promise<InProcessJob> {
  const builtin = builtinById(action.builtin);
  try {
    const parsed = parseFlags(builtin.flags ?? {}, action.args);
    const extraFiles = builtin.takesPatterns ? [] : parsed.words;
    const standsIn = hook.source.kind === 'builtin' && hook.source.standsIn;
    const options = builtin.configure?.(parsed, standsIn);
    return { kind: 'in-process', builtin: builtin.id, options, extraFiles, standsIn, onlyChecks: parsed.has('check') };
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    const key = error.message.includes(`\`${hook.entry}\``) ? 'entry' : 'args';
    const flags = Object.keys(builtin.flags ?? {}).map((flag) => `--${flag}`);
    const hint = flags.length > 0 ? `Its flags are ${flags.join(', ')}.` : 'It takes no flags.';
    throw await errorAt(
      hook.origin,
      key,
      `the hook \`${hook.id}\` cannot run: ${error.message}`,
      key === 'args' ? hint : undefined,
    );
  }
}
