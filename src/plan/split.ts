// Divides a plan among machines. Only the plan is consulted, so every machine comes to the same answer.
import type { Project } from '../workspace/workspace.ts';
import type { Plan, PlannedHook } from './plan.ts';

export const SPLITS = ['project', 'hook'] as const;
export type Split = (typeof SPLITS)[number];

export interface Shard {
  /** Counted from 1. */
  index: number;
  count: number;
  split: Split;
}

/** What cannot be divided further. */
export interface Unit {
  project: Project;
  hooks: PlannedHook[];
}

/** Work is counted in files given to an external hook. */
const STARTING_A_HOOK = 5;
const A_WHOLE_PROJECT = 50;
const IN_PROCESS_SHARE = 0.125;

export function shardOf(plan: Plan, { index, count, split }: Shard): Plan {
  const own = new Set(balanced(unitsOf(plan, split), count)[index - 1]?.flatMap(({ hooks }) => hooks));
  const projects = plan.projects.map(({ project, groups }) => ({
    project,
    groups: groups.map((group) => group.filter((planned) => own.has(planned))).filter((group) => group.length > 0),
  }));
  return { ...plan, projects: projects.filter(({ groups }) => groups.length > 0) };
}

/** In report order. Hooks that one selector reaches stay together. */
export function unitsOf({ projects }: Plan, split: Split): Unit[] {
  return projects.flatMap(({ project, groups }) => {
    const all = groups.flat();
    if (split === 'project') return [{ project, hooks: all }];
    let sets = all.map((planned) => [planned]);
    for (const planned of all) {
      const reached = namesakes(nameOf(planned, all), all);
      const [first, ...others] = sets.filter((set) => set.some((member) => reached.includes(member)));
      first?.push(...others.flat());
      sets = sets.filter((set) => !others.includes(set));
    }
    return sets.map((hooks) => ({ project, hooks }));
  });
}

/** The hook's id, or its alias if that reaches fewer of the project's hooks. */
export function nameOf({ hook: { id, alias } }: PlannedHook, all: PlannedHook[]): string {
  return alias && namesakes(alias, all).length < namesakes(id, all).length ? alias : id;
}

export function workOf({ hooks }: Unit): number {
  return hooks.reduce((sum, { hook, files, skipReason }) => {
    const share = hook.source.kind === 'builtin' ? IN_PROCESS_SHARE : 1;
    return skipReason
      ? sum
      : sum + (STARTING_A_HOOK + (hook.scope === 'project' ? A_WHOLE_PROJECT : files.length)) * share;
  }, 0);
}

/** At most `count` lots, each in report order. The largest unit left always goes to the lightest lot. */
export function balanced(units: Unit[], count: number): Unit[][] {
  const lots = Array.from({ length: Math.min(count, units.length) }, () => ({ work: 0, places: [] as number[] }));
  const weighed = units.map((unit, place) => ({ place, work: workOf(unit) })).sort((a, b) => b.work - a.work);
  for (const { place, work } of weighed) {
    const lightest = lots.reduce((best, lot) => (lot.work < best.work ? lot : best));
    lightest.work += work;
    lightest.places.push(place);
  }
  return lots.map(({ places }) => places.sort((a, b) => a - b).map((place) => units[place] as Unit));
}

function namesakes(name: string, all: PlannedHook[]): PlannedHook[] {
  return all.filter(({ hook }) => hook.id === name || hook.alias === name);
}
