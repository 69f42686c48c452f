// Builds, in the mirror, the projects that others refer to.
import { utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { StepOutcome } from '../languages/language.ts';
import { acquireLock } from '../process/lock.ts';
import { remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { isFile, removeFile, statOrNothing, writeWhole } from '../support/disk.ts';
import { pathWithin, toPosix } from '../support/paths.ts';
import { filesRead } from './build-info.ts';
import { readBuildOutput } from './build-output.ts';
import { Mirror } from './mirror.ts';
import { outputsOf } from './outputs.ts';
import { installedFor, isOwn } from './packages.ts';
import type { Project } from './projects.ts';
import type { Session } from './session.ts';

const FLAGS = [
  '--incremental',
  '--assumeChangesOnlyAffectDirectDependencies',
  'false',
  '--verbose',
  '--pretty',
  'false',
];

/** What one `tsc -b` has found. Paths are the mirror's, and those in messages count from its top. */
export interface Build extends StepOutcome {
  /** By the path of each config in the work tree. One that tsc did not get to has no entry. */
  judged: Map<string, { errors: string[]; read: string[] }>;
  /** Errors that are no one project's. */
  general: string[];
  endedAt: number;
}

/** Plug'n'Play knows packages only by their true paths, and no output may land outside the mirror. */
export function canMirror(root: string, projects: Project[]): boolean {
  const staysInside = (project: Project): boolean =>
    [project.path, ...project.outputFolders].every((one) => isOwn(root, one)) &&
    pathWithin(root, project.buildInfo) !== undefined &&
    !project.spellsOut(root) &&
    !project.options.outFile;
  return !isFile(join(root, '.pnp.cjs')) && projects.every(staysInside);
}

/**
 * One process is much faster than one for each project, so the first hook of a team builds what all of them need. The
 * others take its result, unless something that they read has changed since. Undefined if there can be no mirror.
 */
export async function build(
  session: Session,
  needed: Project[],
  toCopy: string[],
): Promise<[Mirror, Build] | undefined> {
  const { repo, projects, state, team, signal } = session;
  const folder = join(state, `mirror-${team.compiler}`);
  const key = digest([projects.libraries.map(({ path, config }) => [path, config]), installedFor(repo.root)]);
  const lock = await acquireLock(join(state, 'locks', team.compiler), { signal });
  try {
    const mirror = new Mirror(repo.root, folder, key);
    mirror.takeIn(toCopy);
    if (!mirror.update(outputsOf(repo.root, projects.libraries))) return undefined;
    const last = team.lastBuild;
    const isNewer = newerTest();
    const holds = ({ judged, endedAt }: Build, { path, isSolution }: Project): boolean => {
      const read = judged.get(path)?.read ?? [];
      return (read.length > 0 || isSolution) && ![mirror.layout, ...read].some((file) => isNewer(file, endedAt));
    };
    if (last && needed.every((project) => holds(last, project))) return [mirror, last];
    const wanted = team.members
      .map((member) => session.workOf(member).built)
      .filter((some) => canMirror(repo.root, some));
    team.lastBuild = await runBuild(session, mirror, projects.withNeeds([...needed, ...wanted.flat()]), folder);
    return [mirror, team.lastBuild];
  } finally {
    lock.release();
  }
}

async function runBuild(session: Session, mirror: Mirror, all: Project[], folder: string): Promise<Build> {
  const { program, repo, projects, team, run } = session;
  const solution = join(folder, 'tsconfig.json');
  const text = JSON.stringify({ files: [], references: all.map(({ path }) => ({ path: mirror.place(path) })) });
  writeWhole(solution, text);
  // tsc knows of no need but a reference. It keeps to our order, unless it builds projects side by side.
  const inOrder = Number.parseInt(team.version, 10) >= 7 ? ['--builders', '1'] : [];
  const compile = (): Promise<StepOutcome> => {
    markOutdated(session, mirror, all);
    return run([program, '--build', solution, ...FLAGS, ...inOrder], mirror.place(repo.root));
  };
  // If packages need each other, or do not say what they need, one may come before a library that it reads.
  const hasCycle = all.some((one, i) => projects.needsOf(one).some((need) => all.indexOf(need) > i));
  const mayBeEarly = ({ exitCode, isCutShort }: StepOutcome, round: number): boolean =>
    !isCutShort &&
    round < (exitCode === 0 ? all.length : 2) &&
    ((hasCycle && exitCode !== 0) || all.some(changeTest(mirror, false)));
  let outcome = await compile();
  for (let round = 1; mayBeEarly(outcome, round); round++) outcome = await compile();
  // The disk's clock is the one that the files' times come from.
  writeWhole(solution, text);

  const { byProject, general } = readBuildOutput(outcome.isCutShort ? '' : outcome.output);
  const judged = all.flatMap(({ path, buildInfo }) => {
    const errors = byProject.get(toPosix(relative(repo.root, path))) ?? (outcome.exitCode === 0 ? [] : undefined);
    return errors ? [[path, { errors, read: filesRead(mirror.place(buildInfo)) ?? [] }] as const] : [];
  });
  return { ...outcome, judged: new Map(judged), general, endedAt: statOrNothing(solution)?.ctimeMs ?? 0 };
}

/** `tsc -b` goes by the times of a project's own sources. A newer config makes it compare the content of all that it reads. */
function markOutdated({ projects }: Session, mirror: Mirror, all: Project[]): void {
  const [outdated, hasChanged] = [new Set<Project>(), changeTest(mirror, true)];
  for (const project of all)
    if (hasChanged(project) || projects.needsOf(project).some((other) => outdated.has(other))) outdated.add(project);
  for (const project of outdated) {
    if (isHalfBuilt(mirror, project)) removeFile(mirror.place(project.buildInfo));
    if (isFile(mirror.place(project.path))) utimesSync(mirror.place(project.path), new Date(), new Date());
  }
}

/** tsc writes its state last. If it was killed before that, some outputs are not what the state says. */
function isHalfBuilt(mirror: Mirror, project: Project): boolean {
  const buildInfo = mirror.place(project.buildInfo);
  const timeOf = (path: string): number => statOrNothing(path)?.mtimeMs ?? 0;
  const outputs = (filesRead(buildInfo) ?? []).flatMap((file) => project.outputsOf(mirror.restore(file)));
  return outputs.some((output) => timeOf(mirror.place(output)) > timeOf(buildInfo));
}

/** Whether anything that a project has read is newer than its last build. */
function changeTest(mirror: Mirror, ifUnknown: boolean): (project: Project) => boolean {
  const isNewer = newerTest();
  return (project) => {
    const buildInfo = mirror.place(project.buildInfo);
    const [read, builtAt = 0] = [filesRead(buildInfo), statOrNothing(buildInfo)?.mtimeMs];
    return read ? [mirror.layout, ...read].some((file) => isNewer(file, builtAt)) : ifUnknown;
  };
}

/** Most files are read by many projects. One that is gone counts as newer. */
function newerTest(): (file: string, time: number) => boolean {
  const times = new Map<string, number | undefined>();
  return (file, time) => (remember(times, file, () => statOrNothing(file)?.ctimeMs) ?? time) >= time;
}
