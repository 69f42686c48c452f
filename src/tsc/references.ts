// Judges projects that need others built.
import { isAbsolute, relative, resolve } from 'node:path';
import { toPosix, upward } from '../support/paths.ts';
import { type Build, build } from './build.ts';
import { ERROR_IN_FILE } from './build-output.ts';
import { check } from './check.ts';
import type { Mirror } from './mirror.ts';
import type { Project } from './projects.ts';
import { combined, type Session, type Verdict, type Work } from './session.ts';

/** tsc can name the type of an indirect dependency only if its package lies above the source, and not behind a link. */
const CANNOT_NAME = /\bTS(2742|2883)\b/;

/** What the verdict has `read` are the work tree's files, without tsc's own output. Undefined if there can be no mirror. */
export async function buildAndCheck(session: Session, work: Work): Promise<Verdict | undefined> {
  const { projects } = session;
  for (let [needed, toCopy] = [work.built, [] as string[]]; ; ) {
    const built = await build(session, needed, toCopy);
    if (!built) return undefined;
    const [mirror, result] = built;
    const hasOutput = needed.every((project) => isEmitted(session, result, project));
    const verdicts = [shareOf(session, result, mirror, { ...work, built: needed }, hasOutput)];
    for (const project of hasOutput ? work.checked : []) verdicts.push(await check(session, project, mirror.place));
    const { exitCode, output, read, isCutShort = false } = combined(verdicts);

    // An import that nothing declares may have led to what an earlier run has built.
    const reached = new Set(
      read.filter((file) => mirror.isOutput(file)).flatMap((file) => upward(mirror.restore(file))),
    );
    const isRead = ({ outputFolders, rootFolder }: Project): boolean =>
      (outputFolders.length > 0 ? outputFolders : [rootFolder]).some((folder) => reached.has(folder));
    const undeclared = projects.libraries.filter((library) => !needed.includes(library) && isRead(library));
    const unlisted = needed.filter(({ path }) => result.judged.get(path)?.read.length === 0);
    const wanted = CANNOT_NAME.test(result.output + output)
      ? [...read, ...(await listFiles(session, mirror, unlisted))]
      : [];
    toCopy = mirror.takeIn(wanted) ? wanted : [];
    if (undeclared.length + toCopy.length === 0 && (exitCode === 0 || !mirror.isOvertaken())) {
      const sources = read.filter((file) => !mirror.isOutput(file)).map(mirror.restore);
      return { exitCode, output: mirror.restore(output), read: sources, isCutShort: isCutShort || !hasOutput };
    }
    needed = projects.withNeeds([...undeclared, ...needed]);
  }
}

/** Before 5.6, a project with errors gets no declarations. */
function isEmitted({ team }: Session, { judged }: Build, { path, isSolution, options }: Project): boolean {
  const errors = judged.get(path)?.errors;
  const emitsAnyway = !options.noEmitOnError && team.version.localeCompare('5.6', 'en', { numeric: true }) >= 0;
  return isSolution || (errors !== undefined && (errors.length === 0 || emitsAnyway));
}

/** Nor does it get a list of the files that it has read. */
async function listFiles({ program, repo, run }: Session, mirror: Mirror, projects: Project[]): Promise<string[]> {
  const lists: string[] = [];
  for (const { path } of projects)
    lists.push(
      (await run([program, '--project', mirror.place(path), '--listFilesOnly'], mirror.place(repo.root))).output,
    );
  return lists.join('\n').split(/\r?\n/).filter(isAbsolute);
}

/** The errors of a project that another hook judges are left to that hook, provided that tsc went on after them. */
function shareOf(session: Session, result: Build, mirror: Mirror, { own, built }: Work, isWhole: boolean): Verdict {
  const { repo, directory, nested, team } = session;
  const { judged, general, exitCode } = result;
  const read = built.flatMap(({ path }) => judged.get(path)?.read ?? []);
  if (exitCode === 0) return { exitCode, output: '', read };
  const isExplained = [...judged.values()].some(({ errors }) => errors.length > 0) || general.length > 0;
  if (!isExplained) return { exitCode, output: result.output, read };

  const ofOthers = new Set(team.members.flatMap((member) => session.workOf(member).own));
  const isShown = (project: Project): boolean =>
    !isWhole || own.includes(project) || !(ofOthers.has(project) || nested.judges(project));
  const errors = [...general, ...built.filter(isShown).flatMap(({ path }) => judged.get(path)?.errors ?? [])];
  const fromHere = (name: string): string =>
    toPosix(relative(directory, mirror.restore(resolve(mirror.place(repo.root), name))));
  const output = errors.map((error) => error.replace(ERROR_IN_FILE, fromHere)).join('');
  return output || isWhole
    ? { exitCode: output ? exitCode : 0, output, read }
    : { exitCode, output: result.output, read };
}
