// Builds, in the mirror, the projects that others refer to.
import { utimesSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { StepOutcome } from '../languages/language.ts';
import { acquireLock } from '../process/lock.ts';
import { remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { isFile, statOrNothing, writeWhole } from '../support/disk.ts';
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
  const staysInside = ({ path, outputFolders, buildInfo, options }: Project): boolean =>
    [path, ...outputFolders].every((one) => isOwn(root, one)) &&
    pathWithin(root, buildInfo) !== undefined &&
    [options.outDir, options.declarationDir, options.tsBuildInfoFile].every(
      (name) => !/^(\w:)?[/\\]/.test(name ?? ''),
    ) &&
    !options.outFile;
  return !isFile(join(root, '.pnp.cjs')) && projects.every(staysInside);
}

/**
 * One process is much faster than one for each project, so the first hook of a team builds what all of them need. The
 * others take its result, unless something that they read has changed since.
 */
export async function build(session: Session, needed: Project[], toCopy: string[]): Promise<[Mirror, Build]> {
  const { repo, projects, state, team, signal } = session;
  const folder = join(state, `mirror-${team.compiler}`);
  const key = digest([projects.libraries.map(({ path, config }) => [path, config]), installedFor(repo.root)]);
  const lock = await acquireLock(join(state, 'locks', team.compiler), { signal });
  try {
    const mirror = new Mirror(repo.root, folder, key);
    mirror.takeIn(toCopy);
    mirror.update(outputsOf(repo.root, projects.libraries));
    const last = team.lastBuild;
    const isNewer = newerTest();
    const holds = ({ path }: Project): boolean => {
      const read = last?.judged.get(path)?.read;
      return (
        last !== undefined &&
        read !== undefined &&
        ![mirror.layout, ...read].some((file) => isNewer(file, last.endedAt))
      );
    };
    if (last && needed.every(holds)) return [mirror, last];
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
  // tsc knows nothing of a need that only package.json declares. It keeps to our order, unless it builds side by side.
  const hasOtherNeeds = all.some((one) =>
    projects.needsOf(one).some((need) => !projects.referencesOf(one).includes(need)),
  );
  const inOrder = hasOtherNeeds && Number.parseInt(team.version, 10) >= 7 ? ['--builders', '1'] : [];
  const compile = (): Promise<StepOutcome> => {
    markOutdated(session, mirror, all);
    return run([program, '--build', solution, ...FLAGS, ...inOrder], mirror.place(repo.root));
  };
  let outcome = await compile();
  // Packages may depend on each other, and then one of them was built too early.
  const isEarly = (one: Project, i: number): boolean => projects.needsOf(one).some((need) => all.indexOf(need) > i);
  const early = all.filter(isEarly);
  if (!outcome.isCutShort && early.some((one) => outcome.exitCode !== 0 || changeTest(mirror)(one)))
    outcome = await compile();
  // The disk's clock is the one that the files' times come from.
  writeWhole(solution, text);

  const { byProject, general } = readBuildOutput(outcome.isCutShort ? '' : outcome.output);
  const judged = all.flatMap(({ path, buildInfo }) => {
    const errors = byProject.get(toPosix(relative(repo.root, path)));
    return errors ? [[path, { errors, read: filesRead(mirror.place(buildInfo)) ?? [] }] as const] : [];
  });
  return { ...outcome, judged: new Map(judged), general, endedAt: statOrNothing(solution)?.ctimeMs ?? 0 };
}

/** `tsc -b` goes by the times of a project's own sources. A newer config makes it compare the content of all that it reads. */
function markOutdated({ projects }: Session, mirror: Mirror, all: Project[]): void {
  const [outdated, hasChanged] = [new Set<Project>(), changeTest(mirror)];
  for (const project of all)
    if (hasChanged(project) || projects.needsOf(project).some((other) => outdated.has(other))) outdated.add(project);
  for (const config of [...outdated].map(({ path }) => mirror.place(path)).filter(isFile))
    utimesSync(config, new Date(), new Date());
}

/** Whether anything that a project has read is newer than its last build, or that build has left no list. */
function changeTest(mirror: Mirror): (project: Project) => boolean {
  const isNewer = newerTest();
  return (project) => {
    const buildInfo = mirror.place(project.buildInfo);
    const [read, builtAt = 0] = [filesRead(buildInfo), statOrNothing(buildInfo)?.mtimeMs];
    return !read || [mirror.layout, ...read].some((file) => isNewer(file, builtAt));
  };
}

/** Most files are read by many projects. One that is gone counts as newer. */
function newerTest(): (file: string, time: number) => boolean {
  const times = new Map<string, number | undefined>();
  return (file, time) => (remember(times, file, () => statOrNothing(file)?.ctimeMs) ?? time) >= time;
}
