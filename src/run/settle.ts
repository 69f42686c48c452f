// How a run ends: the hooks' changes are kept, undone or staged.
import type { Hook } from '../config/hook.ts';
import type { Stage } from '../config/names.ts';
import type { Plan } from '../plan/plan.ts';
import { quoteSome } from '../support/wording.ts';
import type { FileSource } from '../view/source.ts';
import type { View } from '../view/view.ts';
import { type Emit, type GroupResult, hasChanges, hasFailed } from './events.ts';
import type { Execute, Work } from './execute.ts';

export interface SettleOptions {
  source: FileSource;
  stage?: Stage | undefined;
  firedByGit?: boolean;
  /** Undo the hooks' changes, and show them as a diff. */
  check?: boolean;
  readOnly?: boolean;
  /** Overrides the configs' `stage_fixes`. */
  stageFixes?: boolean | undefined;
  failFast?: boolean | undefined;
  showDiffOnFailure?: boolean;
  colorColumns?: number | undefined;
}

const RAN_ON_A_COPY = `The hooks ran on a copy of that commit, with your installed tools but no build output, and changed none of your files.
They run in place if it is checked out.`;

/** Returns whether the run passed. */
export async function settle(work: Work, options: SettleOptions, emit: Emit): Promise<boolean> {
  const { view, plan, execute } = work;
  const color = options.colorColumns !== undefined;
  if (options.readOnly) return !(await execute(emit, { forgives: () => true })).some(hasFailed);
  if (options.check) {
    const { result, diff, whereKept } = await view.undoing(color, () => execute(emit));
    if (diff) emit({ type: 'diff', diff, undone: true });
    if (whereKept) emit({ type: 'note', text: whereKept });
    return !diff && !result.some(hasFailed);
  }
  const { groups, passed } = stagesFixes(plan, options)
    ? await (await import('./stage-fixes.ts')).executeAndStage(work, (hook) => stagingOf(hook, options), emit)
    : await executeAndKeep(view, execute, options, emit);
  if (groups.some(hasChanges) && (view.isTemporary || options.showDiffOnFailure))
    emit({ type: 'diff', diff: await view.diff(color), undone: view.isTemporary });
  if (view.isTemporary && !passed) emit({ type: 'note', text: RAN_ON_A_COPY });
  if (view.hidden.length > 0 && !passed)
    emit({ type: 'note', text: `Hidden from the hooks, since git does not track them: ${quoteSome(view.hidden)}` });
  return passed;
}

async function executeAndKeep(
  view: View,
  execute: Execute,
  { firedByGit, stage }: SettleOptions,
  emit: Emit,
): Promise<{ groups: GroupResult[]; passed: boolean }> {
  const groups = await execute(emit);
  const mayBeEmptied = firedByGit && stage === 'pre-commit' && view.changes.restaged.size > 0;
  const fault = mayBeEmptied ? await view.emptiedCommit() : undefined;
  if (fault) emit({ type: 'error', warning: fault });
  return { groups, passed: !fault && !groups.some(hasFailed) };
}

/** Only where a commit is still to be made from the index. */
function stagesFixes({ projects }: Plan, options: SettleOptions): boolean {
  const { stageFixes, stage = 'pre-commit', source } = options;
  const isWanted =
    stageFixes ?? projects.some(({ groups }) => groups.flat().some(({ hook }) => stagingOf(hook, options)));
  return isWanted && (stage === 'pre-commit' || stage === 'manual') && source.kind !== 'range';
}

function stagingOf(hook: Hook, { stageFixes, firedByGit }: SettleOptions): Hook['stageFixes'] {
  return stageFixes ?? (hook.stageFixes === 'in-commit' && !firedByGit ? false : hook.stageFixes);
}
