import { relative } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { LanguageName } from '../config/names.ts';
import { accountOf } from '../inputs/account.ts';
import { toPosix } from '../support/paths.ts';
import type { Tool } from '../tools/tool.ts';
import type { Project } from '../workspace/workspace.ts';
import { dueHooksOf } from './due.ts';
import type { Plan, PlannedHook } from './plan.ts';
import type { Split } from './shard.ts';
import { type Lot, lotsOf, nameOf, planOfLot, type Unit } from './split.ts';
import { weightOf } from './weights.ts';

export interface MatrixJob {
  name: string;
  /** For several projects, the deepest folder that holds them all. */
  project: string;
  selectors: string[];
  /** `I/N`. It chooses the same work as `selectors`, and is the only way to choose a share of the files. */
  shard: string;
  languages: string[];
}

export interface MatrixOptions {
  split: Split;
  maxJobs: number | undefined;
  /** Where the selectors will be used. */
  cwd: string;
  /** Those that chose the plan's hooks. */
  selectors: string[];
}

const GITHUB_MAX_JOBS = 256;
/** Files could fill any number of jobs, and each job has to be set up. */
const WEIGHT_WORTH_A_JOB = 1000;

const LANGUAGE_OF: Record<Tool['ecosystem'], LanguageName> = {
  npm: 'node',
  pypi: 'python',
  rustup: 'rust',
  go: 'golang',
  system: 'system',
};

export function matrixOf(plan: Plan, { split, maxJobs, cwd, selectors }: MatrixOptions): MatrixJob[] {
  const weight = weightOf(dueHooksOf(plan));
  if (weight === 0) return [];
  const usual = split === 'file' ? Math.ceil(weight / WEIGHT_WORTH_A_JOB) : Number.POSITIVE_INFINITY;
  const lots = lotsOf(plan, split, maxJobs ?? Math.min(usual, GITHUB_MAX_JOBS));
  const shards = new Map(lots.map((lot, i) => [`${i + 1}/${lots.length}`, lot]));
  return split === 'file' ? jobsOfFiles(plan, shards, selectors) : jobsOfUnits(plan, shards, split, cwd);
}

function jobsOfFiles(plan: Plan, shards: Map<string, Lot>, selectors: string[]): MatrixJob[] {
  return [...shards].map(([shard, lot]) => {
    const due = dueHooksOf(planOfLot(plan, lot));
    return { name: shard, project: commonFolder(due), selectors, shard, languages: languagesOf(due) };
  });
}

/** In report order, which is not that of the shards. */
function jobsOfUnits(plan: Plan, shards: Map<string, Lot>, split: Split, cwd: string): MatrixJob[] {
  const hooksOf = new Map(plan.projects.map(({ project, groups }) => [project, groups.flat()]));
  const places = new Map([...hooksOf.values()].flat().map((planned, place) => [planned, place]));
  const placeOf = ([first]: Unit[]): number => places.get(first?.hooks[0] as PlannedHook) ?? 0;
  const working = ({ hooks }: Unit) => hooks.filter(({ skipReason }) => !skipReason);
  const namesIn = (unit: Unit): string[] => working(unit).map((hook) => nameOf(hook, hooksOf.get(unit.project) ?? []));

  return [...shards]
    .map(([shard, { units }]) => ({ shard, units: units.filter((unit) => working(unit).length > 0) }))
    .sort((a, b) => placeOf(a.units) - placeOf(b.units))
    .map(({ shard, units }) => {
      const first = units[0] as Unit;
      const title = split === 'project' ? first.project.path : `${first.project.path}:${namesIn(first)[0]}`;
      // `PROJECT/` would also reach the projects below, so each hook is named.
      const selectors = units.flatMap((unit) =>
        namesIn(unit).map((name) => `${folderFrom(cwd, unit.project)}:${name}`),
      );
      return {
        name: units.length > 1 ? `${title} and ${units.length - 1} more` : title,
        project: commonFolder(units),
        selectors: [...new Set(selectors)],
        shard,
        languages: languagesOf(units.flatMap(working)),
      };
    });
}

function languagesOf(hooks: PlannedHook[]): string[] {
  return [...new Set(hooks.map(({ hook }) => languageNeededBy(hook)))].sort();
}

function languageNeededBy(hook: Hook): LanguageName {
  const { tool } = accountOf(hook);
  // gofmt loads no packages, but it comes with Go.
  if (tool) return tool.package === 'go' ? 'golang' : LANGUAGE_OF[tool.ecosystem];
  return hook.source.kind === 'builtin' ? 'system' : hook.language;
}

function folderFrom(cwd: string, { directory }: Project): string {
  return (toPosix(relative(cwd, directory)) || '.').replace(/^[-:]/, './$&');
}

function commonFolder(work: { project: Project }[]): string {
  const [first = [], ...others] = work.map(({ project }) => project.path.split('/'));
  const parting = first.findIndex((name, i) => others.some((other) => other[i] !== name));
  return first.slice(0, parting < 0 ? undefined : parting).join('/') || '.';
}
