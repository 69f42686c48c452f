// What tells one run's reports from another's.
import type { Hook } from '../config/hook.ts';
import { resolveRevision } from '../git/listings.ts';
import { definitionOf } from '../inputs/account.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import { digest } from '../support/digest.ts';
import { BUILD_ID } from '../support/version.ts';
import { judgedBy } from '../view/source.ts';
import type { View } from '../view/view.ts';
import type { SelectOptions } from './select.ts';

export interface RunIdentity {
  /** Undefined before the first commit. */
  commit: string | undefined;
  /** Equal for the shards of one run, on any machine. */
  plan: string;
  places: Map<Hook, Place>;
}

export interface Place {
  /** In the report of all the shards. */
  place: number;
  /** Among the hooks that have work. Machines may disagree on the others, whose repositories are not cloned for the run. */
  number?: number;
}

type Flags = SelectOptions & Partial<Record<'dryRun' | 'check' | 'strict' | 'base', unknown>>;

/** `whole` is the plan before it is split. */
export async function identify(view: View, whole: Plan, flags: Flags): Promise<RunIdentity> {
  const { source, shard, dryRun, check, strict, base } = flags;
  const judged = judgedBy(source);
  const due = dueHooksOf(whole);
  const work = due.map(({ project, hook, files }) => digest([project.prefix, definitionOf(hook), files.join('\0')]));
  const all = whole.projects.flatMap(({ groups }) => groups.flat());
  const places = new Map<Hook, Place>(all.map(({ hook }, place) => [hook, { place }]));
  for (const [number, { hook }] of due.entries()) Object.assign(places.get(hook) ?? {}, { number });
  return {
    commit: await resolveRevision(view.home, `${judged.tree === 'commit' ? judged.revision : 'HEAD'}^{commit}`),
    // Another build may split the same work in another way.
    plan: digest([BUILD_ID, shard?.split, ...[dryRun, check, strict].map(Boolean), base, work]),
    places,
  };
}
