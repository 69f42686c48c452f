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
    if (files.length + deleted.length === 0) return true;
    const input = { ...selection, files, deleted, merged: [], reconfigured: undefined };
    const { plan, paths } = await unseenIn(await planFor(input), input, seen);
    if (paths.length === 0) return true;
    if (round > MAX_ROUNDS)
      return fail({
        message: `${quoteSome(paths)} kept being staged while hooks ran`,
        hint: 'Commit again once that has stopped.',
      });
    emit({ type: 'note', text: `Staged while hooks ran, and checked now: ${quoteSome(paths)}` });
    await view.enter();
    // Builtins take no look at the tree, and it must be known which index they saw.
    await view.changes.restart();
    if (!(await carryOut(plan))) return false;
    view.refresh();
  }
}

/** The hooks that take any of the files and have not seen it as it is now, and those files. */
async function unseenIn(plan: Plan, input: PlanInput, seen: Seen): Promise<{ plan: Plan; paths: string[] }> {
  const [present, deleted] = [input.files.map(({ path }) => path), input.deleted.map(({ path }) => path)];
  const unseen = new Set<string>();
  const narrowed = async (project: Project, planned: PlannedHook): Promise<PlannedHook[]> => {
    const { hook, skipReason, deletions } = planned;
    if (skipReason) return [];
    const isNew = await seen.isNewTo(project, hook);
    const named = hook.scope === 'project' ? present : planned.files.map((file) => project.prefix + file);
    const paths = [...named, ...(hook.scope === 'project' || deletions ? deleted : [])].filter(isNew);
    for (const path of paths) unseen.add(path);
    return paths.length > 0
      ? [{ ...planned, files: planned.files.filter((file) => isNew(project.prefix + file)) }]
      : [];
  };
  const projects: ProjectPlan[] = [];
  for (const { project, groups } of plan.projects) {
    const due: PlannedHook[][] = [];
    for (const group of groups) {
      const hooks = (await Promise.all(group.map((planned) => narrowed(project, planned)))).flat();
      if (hooks.length > 0) due.push(hooks);
    }
    if (due.length > 0) projects.push({ project, groups: due });
  }
  return { plan: { ...plan, projects }, paths: [...unseen].sort() };
}
