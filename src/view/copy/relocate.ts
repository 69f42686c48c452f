// Installers and shells write down where the work tree is. In a copy, each such path must lead to the copy.
import { readFileSync, type Stats, writeFileSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fsPath, toByteString } from '../../support/bytes.ts';
import { lstatOrNothing } from '../../support/disk.ts';
import { pathWithin, trueFolder } from '../../support/paths.ts';

export interface Roots {
  /** The top of the user's work tree. */
  user: string;
  copy: string;
}

/** Launchers and `activate` scripts; `.pth` files and the finders of editable installs; installers' own records. */
const NAMES_ITS_PLACE =
  /(?:^|\/)(?:(?:\.?bin|Scripts|site-packages)\/[^/]+|pyvenv\.cfg|direct_url\.json|node_modules\/\.[^/]+|\.env[^/]*)$/;
const MAX_TEXT_BYTES = 2 ** 20;
/** They name the user's settings and our own folders, even where those lie in the work tree. */
const STAYS = /^(?:HOME|USERPROFILE|(?:GIT|PREK|XDG)_.*)$/i;

export function mayNameItsPlace(path: string, { size }: Stats): boolean {
  return size <= MAX_TEXT_BYTES && NAMES_ITS_PLACE.test(path);
}

/** Returns false, and writes nothing, unless the file is text that names the user's work tree. */
export function copyRelocated(from: string, to: string, { mode }: Stats, { user, copy }: Roots): boolean {
  const text = readFileSync(fsPath(from), 'latin1');
  if (text.includes('\0')) return false;
  const spellings = (root: string): string[] =>
    [pathToFileURL(root).href, root, JSON.stringify(root).slice(1, -1)].map(toByteString);
  const [old, fresh] = [spellings(user), spellings(copy)];
  const anyOld = old.map((one) => one.replace(/[^\w/]/g, '\\$&')).join('|');
  // Not as a part of a longer name.
  const whole = new RegExp(`(?<![\\w.-])(?:${anyOld})(?![\\w.\\x80-\\xff-])`, 'g');
  const relocated = text.replace(whole, (found) => fresh[old.indexOf(found)] as string);
  if (relocated !== text) writeFileSync(fsPath(to), relocated, { encoding: 'latin1', mode });
  return relocated !== text;
}

/**
 * The variables of `env` that must change for a hook in the copy, as those of an activated venv. A path stays if the
 * copy lacks it and `isTracked` denies it, since it then leads to a toolchain or a cache of the user's.
 */
export function relocatedVariables(
  env: NodeJS.ProcessEnv,
  { user, copy }: Roots,
  isTracked: (path: string) => boolean,
): NodeJS.ProcessEnv {
  const relocate = (item: string): string => {
    const path = isAbsolute(item) ? (pathWithin(user, item) ?? pathWithin(user, trueFolder(item))) : undefined;
    if (path === undefined || pathWithin(copy, item) !== undefined || /^\.git(?:\/|$)/.test(path)) return item;
    return lstatOrNothing(join(copy, path)) || isTracked(path) ? join(copy, path) : item;
  };
  const changed: NodeJS.ProcessEnv = {};
  for (const [name, value] of Object.entries(env)) {
    const relocated = STAYS.test(name) ? value : value?.split(delimiter).map(relocate).join(delimiter);
    if (relocated !== value && name !== 'PWD') changed[name] = relocated;
  }
  // A Python from outside the work tree is not copied, and may have an editable install too.
  const pythonPath = [join(__dirname, 'python'), changed.PYTHONPATH ?? env.PYTHONPATH].filter(Boolean).join(delimiter);
  return { ...changed, PYTHONPATH: pythonPath, PREK_WORK_TREE: user, PREK_COPY: copy };
}
