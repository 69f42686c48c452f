// Git commits whatever is staged when the hook ends. So the hooks are asked about what was staged while they ran.
import type { Plan, PlanInput, PlannedHook, ProjectPlan } from '../plan/plan.ts';
import type { Diagnostic } from '../support/errors.ts';
import { quoteSome } from '../support/wording.ts';
import { restagedFiles } from '../view/restaged.ts';
import type { View } from '../view/view.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Emit } from './events.ts';
import type { Seen } from './seen.ts';

const MAX_ROUNDS = 3;

export interface Rounds {
  seen: Seen;
  planFor(selection: PlanInput): Promise<Plan>;
  /** Returns whether the plan's hooks passed. */
  carryOut(plan: Plan): Promise<boolean>;
  emit: Emit;
}

/** For a run whose hooks have all passed. Returns whether it still does. */
export async function recheckStaged(view: View, selection: PlanInput, rounds: Rounds): Promise<boolean> {
  const { seen, planFor, carryOut, emit } = rounds;
  const bases = selection.workspace.projects.flatMap(({ config }) => config.provenance?.bases ?? []);
  const fail = (warning: Diagnostic): false => {
    emit({ type: 'error', warning });
    return false;
  };
  for (let round = 1; ; round++) {
    const { files, deleted, fault } = await restagedFiles(view, bases);
    if (fault) return fail(fault);
    const paths = [...files, ...deleted].map(({ path }) => path);
    if (paths.length === 0) return true;
    const input = { ...selection, files, deleted };
    const plan = await unseenIn(await planFor(input), input, seen);
    if (plan.projects.length === 0) return true;
    if (round > MAX_ROUNDS)
      return fail({
        message: `${quoteSome(paths)} kept being staged while hooks ran`,
        hint: 'Commit again once that has stopped.',
      });
    emit({ type: 'note', text: `Staged while hooks ran, and checked now: ${quoteSome(paths)}` });
    await view.enter();
    if (!(await carryOut(plan))) return false;
    view.refresh();
  }
}

/** The hooks that take any of the files, and have not seen it as it is now. */
async function unseenIn(plan: Plan, input: PlanInput, seen: Seen): Promise<Plan> {
  const narrowed = async (project: Project, planned: PlannedHook): Promise<PlannedHook[]> => {
    const { hook, skipReason, deletions } = planned;
    if (skipReason) return [];
    const isNew = await seen.isNewTo(project, hook);
    if (hook.scope === 'project')
      return [...input.files, ...input.deleted].some(({ path }) => isNew(path)) ? [planned] : [];
    const files = planned.files.filter((file) => isNew(project.prefix + file));
    const hasNewDeletion = deletions && input.deleted.some(({ path }) => isNew(path));
    return files.length > 0 || hasNewDeletion ? [{ ...planned, files }] : [];
  };
  const projects: ProjectPlan[] = [];
  for (const { project, groups } of plan.projects) {
    const due = await Promise.all(
      groups.map(async (group) => (await Promise.all(group.map((one) => narrowed(project, one)))).flat()),
    );
    if (due.some((group) => group.length > 0))
      projects.push({ project, groups: due.filter((group) => group.length > 0) });
  }
  return { ...plan, projects };
}
