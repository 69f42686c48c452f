// The programs that a hook runs, and the files that its command names.
import { resolve } from 'node:path';
import { type Hook, hookRepoOf } from '../config/hook.ts';
import { homeOfLauncher, installedWith } from '../ecosystems/installed/places.ts';
import { withHookRepo } from '../languages/kit/entry.ts';
import { findProgram } from '../process/find.ts';
import { toByteString } from '../support/bytes.ts';
import { digest } from '../support/digest.ts';
import { statOrNothing, textOrNothing } from '../support/disk.ts';
import { trueFolder } from '../support/paths.ts';
import { knownToolOf } from './account.ts';
import type { Fingerprint } from './part.ts';
import { wordsOf } from './settings.ts';
import type { Snapshot } from './snapshot.ts';

const MAX_LAUNCHER_BYTES = 64 * 1024;
const WORD_IN_SCRIPT = /[^\s"'`=;|&(){}<>$]+/g;

export interface Site {
  directory: string;
  /** With the hook's own variables. */
  env: NodeJS.ProcessEnv;
  /** Whether a file is one of the repository's, and no output. */
  isOwn(file: string): Promise<boolean>;
}

/** The scripts, settings and programs that the hook's command names, by the words that name them. */
export async function namedFiles(hook: Hook, { directory, env, isOwn }: Site): Promise<Map<string, string>> {
  const hookRepo = hookRepoOf(hook, directory);
  const words = wordsOf(hook);
  const inScripts = new Set(
    [hook.entry, ...hook.args].flatMap((text) => withHookRepo(text, '.').match(WORD_IN_SCRIPT) ?? []),
  );

  const found = new Map<string, string | undefined>();
  for (const word of [...words, ...inScripts]) {
    const path = resolve(directory, withHookRepo(word, hookRepo));
    const stats = statOrNothing(path);
    // Any other file that a script names may be one that it writes.
    if (stats?.isFile() && (words.includes(word) || stats.mode & 0o111 || (await isOwn(path)))) found.set(word, path);
    else if (/^[\w.-]+$/.test(word)) found.set(word, findProgram(word, directory, env));
  }
  for (const name of knownToolOf(hook)?.alsoRuns ?? []) found.set(name, findProgram(name, directory, env));
  return new Map([...found].filter((entry): entry is [string, string] => entry[1] !== undefined));
}

/** The hook's command, with the repository's scripts that it names. */
export async function commandText(
  { entry, args }: Hook,
  named: Map<string, string>,
  isOwn: Site['isOwn'],
): Promise<string> {
  const texts = [entry, ...args];
  for (const file of named.values()) if (await isOwn(file)) texts.push(textOrNothing(file) ?? '');
  return texts.join('\n');
}

/** With the versions of what is installed with it, since an upgrade seldom changes a tool's launcher. */
export function programPrint(path: string, env: NodeJS.ProcessEnv, snapshot: Snapshot): Fingerprint {
  const { folders, choices } = installedWith(path, env);
  const real = trueFolder(path);
  const { id, stamp } = snapshot.printOf(real);
  const versions = folders.flatMap((folder) => snapshot.packagesIn(folder).id ?? []);
  return { id: digest([launcherText(real, snapshot.root) ?? id, versions, choices]), stamp };
}

/** A launcher of pip, of pnpm or for Plug'n'Play holds the place of the installation. Without it, two clones have the same one. */
function launcherText(real: string, top: string): string | undefined {
  const home = homeOfLauncher(real);
  if (home === undefined || (statOrNothing(real)?.size ?? 0) > MAX_LAUNCHER_BYTES) return undefined;
  return textOrNothing(real, 'latin1')?.replaceAll(toByteString(home), '').replaceAll(toByteString(top), '');
}
