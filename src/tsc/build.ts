// Builds the projects that others refer to, in the mirror, and checks their dependants against that.
import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { packageScripts } from '../ecosystems/package-json.ts';
import { acquireLock } from '../process/lock.ts';
import { groupBy, remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { isFile, statOrNothing, writeWhole } from '../support/disk.ts';
import { upward } from '../support/paths.ts';
import { filesRead } from './build-info.ts';
import { check } from './check.ts';
import { Mirror, type Outputs } from './mirror.ts';
import { installedFor, isOwn, membersNeededBy, packageOf } from './packages.ts';
import { inDependencyOrder, type Project } from './projects.ts';
import { combined, type Session, type Verdict } from './session.ts';

/** tsc can name the type of an indirect dependency only if its package lies above the source, and not behind a link. */
const CANNOT_NAME = /\bTS(2742|2883)\b/;
const ONLY_TSC = /^(vue-)?tsc\b[^&|;]*$/;

/** What a project needs built: its references, and the libraries of the packages that its own depends on. */
export function needsOf({ repo: { root }, projects }: Session): (project: Project) => Project[] {
  const byPackage = groupBy(projects.libraries, ({ folder }) => packageOf(root, folder));
  const known = new Map<Project, Project[]>();
  const ofPackages = ({ folder }: Project): Project[] =>
    byPackage.size > 0 ? membersNeededBy(root, packageOf(root, folder)).flatMap((one) => byPackage.get(one) ?? []) : [];
  return (project) => remember(known, project, () => [...projects.referencesOf(project), ...ofPackages(project)]);
}

/** Plug'n'Play knows packages only by their true paths, and no output may land outside the mirror. */
export function canMirror({ repo: { root } }: Session, built: Project[]): boolean {
  const paths = built.flatMap(({ path, outputFolders }) => [path, ...outputFolders]);
  const isInside = (path: string): boolean => upward(path).includes(root);
  const isAbsolute = ({ options: { outDir, declarationDir, outFile, tsBuildInfoFile } }: Project): boolean =>
    [outDir, declarationDir, outFile, tsBuildInfoFile].some((name) => /^(\w:)?[/\\]/.test(name ?? ''));
  return (
    !isFile(join(root, '.pnp.cjs')) &&
    paths.every((path) => isOwn(root, path)) &&
    built.every((project) => isInside(project.buildInfo) && !isAbsolute(project))
  );
}

/** `built` is in dependency order. What the verdict has `read` are the work tree's files, without tsc's own output. */
export async function buildAndCheck(session: Session, built: Project[], checked: Project[]): Promise<Verdict> {
  const { repo, projects, state, toolId, signal } = session;
  const key = digest([projects.libraries.map(({ path, config }) => [path, config]), installedFor(repo.root)]);
  const folder = join(state, `mirror-${toolId}`);
  for (let [targets, toCopy] = [built, [] as string[]]; ; ) {
    const lock = await acquireLock(`${folder}.lock`, { signal });
    const [mirror, ofBuild] = await buildInMirror(session, targets, folder, key, toCopy).finally(lock.release);
    const verdicts = [ofBuild];
    for (const project of checked) verdicts.push(await check(session, project, mirror.place));
    const { exitCode, output, read } = combined(verdicts);

    // An import that nothing declares may have led to what an earlier run has built.
    const outputs = read.filter((file) => mirror.isOutput(file)).map(mirror.restore);
    const isRead = ({ outputFolders, folder }: Project): boolean =>
      outputs.some((file) => [...outputFolders, folder].some((one) => upward(file).includes(one)));
    const undeclared = projects.libraries.filter((library) => !targets.includes(library) && isRead(library));
    toCopy = CANNOT_NAME.test(output) && mirror.takeIn(read) ? read : [];
    if (undeclared.length + toCopy.length === 0)
      return {
        exitCode,
        output: mirror.restore(output),
        read: read.filter((file) => !mirror.isOutput(file)).map(mirror.restore),
      };
    targets = inDependencyOrder([...undeclared, ...targets], needsOf(session));
  }
}

async function buildInMirror(
  session: Session,
  projects: Project[],
  folder: string,
  key: string,
  toCopy: string[],
): Promise<[Mirror, Verdict]> {
  const { program, directory, repo, nested, run } = session;
  const mirror = new Mirror(repo.root, folder, key);
  mirror.takeIn(toCopy);
  mirror.update(outputsOf(session));
  const readBy = ({ buildInfo }: Project): string[] | undefined => filesRead(mirror.place(buildInfo));

  // `tsc -b` goes by the times of a project's own sources. A newer config makes it compare the content of all it reads.
  const [needs, outdated] = [needsOf(session), new Set<Project>()];
  for (const project of projects) {
    const builtAt = statOrNothing(mirror.place(project.buildInfo))?.mtimeMs ?? 0;
    const isNewer = (file: string): boolean => (statOrNothing(file)?.ctimeMs ?? builtAt) >= builtAt;
    const read = readBy(project);
    if (!read || [mirror.layout, ...read].some(isNewer) || needs(project).some((other) => outdated.has(other)))
      outdated.add(project);
  }
  for (const config of [...outdated].map(({ path }) => mirror.place(path)).filter(isFile))
    utimesSync(config, new Date(), new Date());

  const solution = join(folder, 'tsconfig.json');
  writeWhole(
    solution,
    JSON.stringify({ files: [], references: projects.map(({ path }) => ({ path: mirror.place(path) })) }),
  );
  const exact = ['--assumeChangesOnlyAffectDirectDependencies', 'false'];
  const outcome = await run(
    [program, '--build', '--incremental', ...exact, ...nested.flags, solution],
    mirror.place(directory),
  );
  // Before 5.6, an error keeps tsc from the dependants, so it is left to a nested run only if they all are.
  const own = projects.every((project) => nested.judges(project)) ? nested.withoutTheirs(outcome) : outcome;
  return [mirror, { ...own, read: projects.flatMap((project) => readBy(project) ?? []) }];
}

function outputsOf({ repo: { root }, projects: { libraries } }: Session): Outputs {
  // Where a bundler writes to the same folder, what tsc does not make is the bundler's.
  const isBuiltByTsc = ({ folder }: Project): boolean =>
    ONLY_TSC.test(packageScripts(packageOf(root, folder)).get('build') ?? 'tsc');
  const holdsNoSource = ({ folder }: Project, output: string): boolean => !upward(folder).includes(output);
  const whollyMade = new Set(
    libraries.filter(isBuiltByTsc).flatMap((one) => one.outputFolders.filter((output) => holdsNoSource(one, output))),
  );
  const byFolder = groupBy(libraries, ({ rootFolder }) => rootFolder);
  const librariesAround = (file: string): Project[] => upward(file).flatMap((folder) => byFolder.get(folder) ?? []);
  return {
    among: (files) =>
      new Set([
        ...libraries.map(({ buildInfo }) => buildInfo),
        ...files.filter((file) => upward(file).some((folder) => whollyMade.has(folder))),
        ...files.flatMap((file) => librariesAround(file).flatMap((library) => library.outputsOf(file))),
      ]),
    // The state goes too, or tsc would not write them again if the source came back.
    of: (source) =>
      librariesAround(source).flatMap((library) => {
        const outputs = library.outputsOf(source);
        return outputs.length > 0 ? [...outputs, library.buildInfo] : [];
      }),
  };
}
