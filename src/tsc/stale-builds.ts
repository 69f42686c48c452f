// A package may be read through declarations that its bundler writes. If those are older than its sources, tsc has
// judged code that is no longer there.
import { dirname, join } from 'node:path';
import { PACKAGE_MANAGERS } from '../ecosystems/names.ts';
import { packageJsonIn, packageScripts } from '../ecosystems/package-json.ts';
import { ignoredAmong } from '../git/ignored.ts';
import { groupBy, remember } from '../support/collections.ts';
import { isFile } from '../support/disk.ts';
import { foldersAbove, pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { changeSinceBuild } from './freshness.ts';
import { isOwn, memberNamed, packageOf } from './packages.ts';
import { DECLARATION, type Project, SOURCE } from './projects.ts';
import type { Session, Verdict } from './session.ts';

const ENTRY_KEYS = ['types', 'typings', 'main', 'module', 'exports', 'typesVersions'];
const UNRESOLVED = /\bTS(?:2307|7016)\b.*? module '((?:@[^/']+\/)?[^/'.][^/']*)/g;
const ADVICE = 'A hook can run the build before each check, and on what is staged: see docs/typescript.md.\n';

/** Fails a verdict that rests on a stale build. `unbuilt` are the references that were read as the user has built them. */
export async function withStaleBuilds(session: Session, verdict: Verdict, unbuilt: Project[]): Promise<Verdict> {
  const { root } = session.repo;
  const nameOf = (folder: string): string => pathWithin(root, folder) || '.';
  const stale: string[] = [];
  for (const [folder, outputs] of await buildsRead(session, verdict.read, unbuilt)) {
    const change = await changeSinceBuild(session, folder, outputs);
    if (!change) continue;
    stale.push(
      `The declarations in ${quoteAll(outputs)} are older than the change to \`${change}\`.\n` +
        `  Run ${buildOf(root, folder)}. If that leaves them as they are, delete them first.\n`,
    );
  }
  const missing = [...verdict.output.matchAll(UNRESOLVED)]
    .flatMap(([, name = '']) => memberNamed(root, session.directory, name) ?? [])
    .filter((folder) => packageScripts(folder).has('build'))
    .map((folder) => `If \`${nameOf(folder)}\` is not built yet, run ${buildOf(root, folder)}.\n`);
  const remarks = [...new Set(stale.length > 0 ? stale : missing)];
  if (remarks.length === 0) return verdict;
  return { ...verdict, exitCode: verdict.exitCode || 1, output: [verdict.output, ...remarks, ADVICE].join('') };
}

/** By package, the outermost ignored folders and files from which declarations were read. */
async function buildsRead(
  { repo, directory }: Session,
  read: string[],
  unbuilt: Project[],
): Promise<Map<string, string[]>> {
  const { root } = repo;
  const packages = new Map<string, string>();
  const byPackage = groupBy(
    read.filter((file) => isOwn(root, file)),
    (file) => remember(packages, dirname(file), () => packageOf(root, dirname(file))),
  );
  const builds = new Map<string, string[]>();
  for (const [folder, files] of byPackage) {
    const declarations = files.filter((file) => DECLARATION.test(file));
    const isReferenced = (file: string): boolean =>
      unbuilt.some(({ outputFolders }) => outputFolders.some((output) => pathWithin(output, file)));
    // What is generated in the hook's own package, or in one around it, is part of its sources.
    const isOther = pathWithin(folder, directory) === undefined;
    const paths = declarations.flatMap((file) => (isOther || isReferenced(file) ? (pathWithin(root, file) ?? []) : []));
    const waysTo = (path: string): string[] => [
      path,
      ...foldersAbove(path).filter((one) => pathWithin(folder, join(root, one))),
    ];
    const ignored = await ignoredAmong(repo, [...new Set(paths.flatMap(waysTo))]);
    const outputs = [...new Set(paths.flatMap((path) => waysTo(path).findLast((one) => ignored.has(one)) ?? []))];

    // So is what is generated in a package that is read from its sources, unless it is the way into that package.
    const manifest = packageJsonIn(folder);
    const entries = JSON.stringify(ENTRY_KEYS.map((key) => manifest?.[key]));
    const isFromSources = files.some((file) => SOURCE.test(file) && !DECLARATION.test(file));
    const isBuild = (output: string): boolean =>
      !isFromSources ||
      declarations.some(isReferenced) ||
      entries.includes(pathWithin(folder, join(root, output)) ?? '');
    if (outputs.some(isBuild)) builds.set(folder, outputs.filter(isBuild));
  }
  return builds;
}

function buildOf(root: string, folder: string): string {
  const manager = PACKAGE_MANAGERS.npm.find(({ locks }) => locks.some((name) => isFile(join(root, name))));
  const scripted = [folder, root].find((one) => packageScripts(one).has('build'));
  const where = pathWithin(root, scripted ?? folder);
  if (!scripted) return `the build of \`${where || '.'}\``;
  return `\`${manager?.name ?? 'npm'} run build\` ${where ? `in \`${where}\`` : 'at the top'}`;
}
