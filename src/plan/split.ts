// Divides a plan among machines. Only the plan is consulted, so every machine comes to the same answer.
import type { Project } from '../workspace/workspace.ts';
import type { Plan, PlannedHook } from './plan.ts';
import type { Shard, Split } from './shard.ts';
import { dealFiles, filesToDeal, isDivisible } from './split-files.ts';
import { weightOf } from './weights.ts';

/** Hooks that go to one shard together, with all their files. */
export interface Unit {
  project: Project;
  hooks: PlannedHook[];
}

/** The work of one shard. */
export interface Lot {
  units: Unit[];
  /** Under `--split file`, the files that it gives to the hooks that are in no unit. */
  paths: Set<string>;
}

export function shardOf(plan: Plan, { index, count, split }: Shard): Plan {
  return planOfLot(plan, lotsOf(plan, split, count)[index - 1]);
}

/** In the order of the shards. There are fewer than `count` if there is not work for so many. */
export function lotsOf(plan: Plan, split: Split, count: number): Lot[] {
  const units = unitsOf(plan, split);
  const files = split === 'file' ? filesToDeal(plan) : [];
  const pieces = units.filter(({ hooks }) => weightOf(hooks) > 0).length + files.length;
  // Hooks that are skipped need a shard to report them.
  const lists = balanced(units, Math.max(1, Math.min(count, pieces)));
  const loads = lists.map((own) => weightOf(own.flatMap(({ hooks }) => hooks)));
  return dealFiles(files, loads).map((paths, i) => ({ units: lists[i] ?? [], paths }));
}

export function planOfLot(plan: Plan, { units, paths }: Lot = { units: [], paths: new Set() }): Plan {
  const whole = new Set(units.flatMap(({ hooks }) => hooks));
  const projects = plan.projects.map(({ project, groups }) => {
    const partOf = (planned: PlannedHook): PlannedHook[] => {
      if (whole.has(planned)) return [planned];
      const isDealt = paths.size > 0 && isDivisible(planned);
      const files = isDealt ? planned.files.filter((name) => paths.has(project.prefix + name)) : [];
      return files.length > 0 ? [{ ...planned, files }] : [];
    };
    return { project, groups: groups.map((group) => group.flatMap(partOf)).filter((group) => group.length > 0) };
  });
  return { ...plan, projects: projects.filter(({ groups }) => groups.length > 0) };
}

/** In report order. */
function unitsOf({ projects }: Plan, split: Split): Unit[] {
  return projects.flatMap(({ project, groups }) => SETS_OF[split](groups.flat()).map((hooks) => ({ project, hooks })));
}

const SETS_OF: Record<Split, (all: PlannedHook[]) => PlannedHook[][]> = {
  project: (all) => [all],
  /** Hooks that one selector reaches stay together. */
  hook(all) {
    let sets = all.map((planned) => [planned]);
    for (const planned of all) {
      const reached = namesakes(nameOf(planned, all), all);
      const [first, ...others] = sets.filter((set) => set.some((member) => reached.includes(member)));
      first?.push(...others.flat());
      sets = sets.filter((set) => !others.includes(set));
    }
    return sets;
  },
  file: (all) => all.filter((planned) => !isDivisible(planned)).map((planned) => [planned]),
};

/** The hook's id, or its alias if that reaches fewer of the project's hooks. */
export function nameOf({ hook: { id, alias } }: PlannedHook, all: PlannedHook[]): string {
  return alias && namesakes(alias, all).length < namesakes(id, all).length ? alias : id;
}

/** Each list is in report order. The heaviest unit left always goes to the lightest list. */
function balanced(units: Unit[], count: number): Unit[][] {
  const lots = Array.from({ length: count }, () => ({ work: 0, places: [] as number[] }));
  const weighed = units.map(({ hooks }, place) => ({ place, work: weightOf(hooks) })).sort((a, b) => b.work - a.work);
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
