// A known tool that only checks, as tsc does, writes nothing that another hook needs. So it may run beside the known
// tools that fix, and need not hold up later ones.
import type { Hook } from '../../config/hook.ts';
import { runsKnownCommand } from '../../inputs/account.ts';
import type { Plan, PlannedHook } from '../../plan/plan.ts';
import { foldersAbove } from '../../support/paths.ts';
import type { Project } from '../../workspace/workspace.ts';

export interface Freedom {
  /** It may start before the known tools and builtins whose fixes it has to see. */
  startsEarly: boolean;
  /** Later hooks do not wait for it, and its verdict is about what they leave. */
  goesLast: boolean;
}

interface Rules {
  stops(hook: Hook, project: Project): boolean;
  /** Whether a hook's fixes go into the commit. */
  stages(planned: PlannedHook): boolean;
}

/** Any other hook may make or remove something that a checker reads. */
export function hasKnownEffects({ hook, skipReason }: PlannedHook): boolean {
  return Boolean(skipReason) || hook.source.kind === 'builtin' || runsKnownCommand(hook);
}

/** For each priority group that has only such checkers to run. */
export function freedomOfCheckers({ projects }: Plan, { stops, stages }: Rules): Map<PlannedHook[], Freedom> {
  const freedoms = new Map<PlannedHook[], Freedom>();
  const [withUnknown, withStaging] = [new Set<string>(), new Set<string>()];
  // Backwards, so that what runs later is known by then.
  for (const { project, groups } of projects.toReversed())
    for (const group of groups.toReversed()) {
      const due = group.filter(({ skipReason }) => !skipReason);
      const precedes = (some: Set<string>): boolean =>
        [project.prefix, ...foldersAbove(project.prefix)].some((prefix) => some.has(prefix));
      if (due.length > 0 && due.every(({ hook }) => hook.readOnly && runsKnownCommand(hook))) {
        // A failure that ends the run has to come in its place.
        const keepsPlace = due.some(({ hook }) => stops(hook, project));
        const goesLast = !keepsPlace && (!precedes(withUnknown) || precedes(withStaging));
        freedoms.set(group, { goesLast, startsEarly: !goesLast || !precedes(withUnknown) });
      }
      if (!due.every(hasKnownEffects)) withUnknown.add(project.prefix);
      if (due.some(stages)) withStaging.add(project.prefix);
    }
  return freedoms;
}
