import { relative } from 'node:path';
import { toPosix } from '../support/paths.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Plan } from './plan.ts';
import { balanced, nameOf, type Split, type Unit, unitsOf, workOf } from './split.ts';

export interface MatrixJob {
  name: string;
  /** For several projects, the deepest folder that holds them all. */
  project: string;
  selectors: string[];
  languages: string[];
}

export interface MatrixOptions {
  split: Split;
  maxJobs: number;
  /** Where the selectors will be used. */
  cwd: string;
}

export function matrixOf(plan: Plan, { split, maxJobs, cwd }: MatrixOptions): MatrixJob[] {
  const hooksOf = new Map(plan.projects.map(({ project, groups }) => [project, groups.flat()]));
  const units = unitsOf(plan, split).filter((unit) => workOf(unit) > 0);
  const working = ({ hooks }: Unit) => hooks.filter(({ skipReason }) => !skipReason);
  const namesIn = (unit: Unit): string[] => working(unit).map((hook) => nameOf(hook, hooksOf.get(unit.project) ?? []));
  const places = new Map(units.map((unit, place) => [unit, place]));
  const placeOf = ([first]: Unit[]): number => places.get(first as Unit) ?? 0;

  return balanced(units, maxJobs)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((lot) => {
      const first = lot[0] as Unit;
      const title = split === 'project' ? first.project.path : `${first.project.path}:${namesIn(first)[0]}`;
      // `PROJECT/` would also reach the projects below, so each hook is named.
      const selectors = lot.flatMap((unit) => namesIn(unit).map((name) => `${folderFrom(cwd, unit.project)}:${name}`));
      const languages = lot
        .flatMap(working)
        .map(({ hook }) => (hook.source.kind === 'builtin' ? 'system' : hook.language));
      return {
        name: lot.length > 1 ? `${title} and ${lot.length - 1} more` : title,
        project: commonFolder(lot.map(({ project }) => project.path)),
        selectors: [...new Set(selectors)],
        languages: [...new Set(languages)].sort(),
      };
    });
}

function folderFrom(cwd: string, { directory }: Project): string {
  return (toPosix(relative(cwd, directory)) || '.').replace(/^[-:]/, './$&');
}

function commonFolder(paths: string[]): string {
  const [first = [], ...others] = paths.map((path) => path.split('/'));
  const parting = first.findIndex((name, i) => others.some((other) => other[i] !== name));
  return first.slice(0, parting < 0 ? undefined : parting).join('/') || '.';
}
