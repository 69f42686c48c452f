// The programs that a hook runs, and the versions of what is installed with them.
import { basename, join, resolve } from 'node:path';
import { type Hook, hookRepoOf } from '../config/hook.ts';
import { withHookRepo } from '../languages/kit/entry.ts';
import { foldersUpFrom, type Place } from '../languages/kit/installed.ts';
import type { ProcessAction } from '../languages/language.ts';
import { findProgram } from '../process/find.ts';
import type { ResultFiles } from '../store/results.ts';
import { toByteString } from '../support/bytes.ts';
import { digest } from '../support/digest.ts';
import { statOrNothing, textOrNothing } from '../support/disk.ts';
import { trueFolder } from '../support/paths.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { type Fingerprint, fingerprint } from './fingerprint.ts';
import { homeOfLauncher, installedAround, installedWith } from './installations.ts';
import { PackageLists } from './packages.ts';

const MAX_LAUNCHER_BYTES = 64 * 1024;
const WORD_IN_SCRIPT = /[^\s"'`=;|&(){}<>$]+/g;

export interface ProgramScope {
  files: ResultFiles;
  project: Place & { path: string };
  env: NodeJS.ProcessEnv;
  /** All tracked files of the project that pass these filters. */
  trackedFiles(hook: Hook | undefined): Promise<string[]>;
}

type NamedFile = [word: string, path: string];

/** The hook's program, and the scripts, settings and other programs that its command names. */
export async function programsOf(
  hook: Hook,
  { argv, variables }: ProcessAction,
  scope: ProgramScope,
): Promise<NamedFile[]> {
  const { directory } = scope.project;
  const hookRepo = hookRepoOf(hook, directory);
  const env = { ...scope.env, ...variables };
  const words = [...(hook.shell ? [] : (splitWords(hook.entry) ?? [])), ...hook.args].map((word) =>
    word.replace(/^--?[\w-]+=/, ''),
  );
  const inScripts = new Set(
    [hook.entry, ...hook.args].flatMap((text) => withHookRepo(text, '.').match(WORD_IN_SCRIPT) ?? []),
  );
  const isTracked = async (file: string): Promise<boolean> =>
    (await scope.trackedFiles(undefined)).some((path) => join(directory, path) === file);

  const found = new Map<string, string | undefined>([['program', findProgram(argv[0] ?? '', directory, env)]]);
  for (const word of [...words, ...inScripts]) {
    const path = resolve(directory, withHookRepo(word, hookRepo));
    const stats = statOrNothing(path);
    // Any other file that a script names may be one that it writes.
    if (stats?.isFile() && (words.includes(word) || stats.mode & 0o111 || (await isTracked(path))))
      found.set(word, path);
    else if (/^[\w.-]+$/.test(word)) found.set(word, findProgram(word, directory, env));
  }
  return [...found].filter((entry): entry is NamedFile => entry[1] !== undefined);
}

const packagesOfRun = new WeakMap<ResultFiles, PackageLists>();

export function packagesOf({ files }: ProgramScope): PackageLists {
  const packages = packagesOfRun.get(files) ?? new PackageLists();
  packagesOfRun.set(files, packages);
  return packages;
}

/** The named files, and the versions of the packages that are installed with them or around the project. */
export function versionsOf(named: NamedFile[], { variables }: ProcessAction, scope: ProgramScope): Fingerprint[] {
  const { directory } = scope.project;
  const top = foldersUpFrom(scope.project).at(-1) ?? directory;
  const env = { ...scope.env, ...variables };
  const packages = packagesOf(scope);
  const versionsIn = (folders: string[]): string[] => folders.flatMap((folder) => packages.idOf(folder) ?? []);

  const ofFile = ([word, path]: NamedFile): Fingerprint => {
    const { folders, choices } = installedWith(path, env);
    const real = trueFolder(path);
    const { content, stamp } = fingerprint(directory, real, scope.files);
    return { path: word, stamp, content: digest([launcherText(real, top) ?? content, versionsIn(folders), choices]) };
  };
  const { folders, pins } = installedAround(directory, env);
  return [
    ...named.map(ofFile),
    ...pins.map((path) => ({ ...fingerprint(directory, path, scope.files), path: basename(path) })),
    { path: 'packages', content: versionsIn(folders).join(), stamp: '' },
  ];
}

/** A launcher of pip, of pnpm or for Plug'n'Play holds the place of the installation. Without it, two clones have the same one. */
function launcherText(real: string, top: string): string | undefined {
  const home = homeOfLauncher(real);
  if (home === undefined || (statOrNothing(real)?.size ?? 0) > MAX_LAUNCHER_BYTES) return undefined;
  return textOrNothing(real, 'latin1')?.replaceAll(toByteString(home), '').replaceAll(toByteString(top), '');
}
