// A chained hook is kept as `NAME.legacy`, but many tell what to do by their name, and find files by their folder and
// the one above. So it runs from a folder beside the hooks folder, which shows that as it was before our shims came.
import {
  chmodSync,
  cpSync,
  linkSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import {
  isFile,
  lstatOrNothing,
  namesIn,
  removeFile,
  removeTree,
  statOrNothing,
  textOrNothing,
  writeWhole,
} from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { errorCode } from '../../support/errors.ts';
import { trueFolder } from '../../support/paths.ts';
import { identifyShim, MIRROR_SUFFIX } from './script.ts';

/** It hides the mirror where that is in the work tree, and lists what we put there. The rest is what hooks wrote. */
const LIST = '.gitignore';
const MAX_SHIM_BYTES = 65_536;

/** Returns the mirror, or undefined if it cannot be written. It lasts, since a hook may leave a process behind. */
export function updateMirror(hooksFolder: string): string | undefined {
  const folder = trueFolder(hooksFolder);
  const mirror = folder + MIRROR_SUFFIX;
  try {
    if (mkdirSync(mirror, { recursive: true })) chmodSync(mirror, statSync(folder).mode);
    const sources = shownFiles(folder);
    const list = ['*', ...[...sources.keys()].map(lineFor), ''].join('\n');
    if (textOrNothing(join(mirror, LIST)) !== list) {
      for (const name of listed(mirror)) if (!sources.has(name)) removeTree(join(mirror, name));
      writeWhole(join(mirror, LIST), list);
    }
    for (const [name, source] of sources) {
      if (name === source) linkTo(folder, name, join(mirror, name));
      else copyHook(join(folder, source), join(mirror, name));
    }
    return mirror;
  } catch (error) {
    if (!errorCode(error)) throw error;
    return undefined;
  }
}

/** Only once no hook is chained. */
export function removeMirror(hooksFolder: string): void {
  const folder = trueFolder(hooksFolder);
  const mirror = folder + MIRROR_SUFFIX;
  if (!isFile(join(mirror, LIST)) || [...shownFiles(folder)].some(([name, source]) => name !== source)) return;
  for (const name of listed(mirror)) removeTree(join(mirror, name));
  if (namesIn(mirror).length > 1) return;
  removeFile(join(mirror, LIST));
  rmdirSync(mirror);
}

/** The names in the mirror, each with the one that it stands for in the hooks folder. */
function shownFiles(folder: string): Map<string, string> {
  const names = namesIn(folder).filter((name) => name !== LIST && !name.endsWith('.sample'));
  const others = names.filter((name) => !isShim(join(folder, name)));
  const chained = others.filter((name) => name.endsWith('.legacy'));
  return new Map([
    ...others.filter((name) => !chained.includes(name)).map((name) => [name, name] as const),
    ...chained.map((name) => [basename(name, '.legacy'), name] as const),
  ]);
}

function isShim(path: string): boolean {
  // A whole linter may be kept beside the hooks, and is not worth reading at each commit.
  const stats = statOrNothing(path);
  return stats?.isFile() === true && stats.size < MAX_SHIM_BYTES && identifyShim(path).kind !== 'foreign';
}

function listed(mirror: string): string[] {
  const lines = textOrNothing(join(mirror, LIST))?.split('\n') ?? [];
  return namesIn(mirror).filter((name) => lines.includes(lineFor(name)));
}

function lineFor(name: string): string {
  return `# ${JSON.stringify(name)}`;
}

/** Node and `readlink` would see through a link to `NAME.legacy`. A hook that is a link itself leads where it did. */
function copyHook(hook: string, copy: string): void {
  const isLink = (path: string) => lstatOrNothing(path)?.isSymbolicLink();
  if (isLink(hook)) {
    placeLink(readlinkSync(hook), copy);
    return;
  }
  const [content, { mode }] = [readFileSync(hook), statSync(hook)];
  if (isLink(copy) || statOrNothing(copy)?.mode !== mode || !readFileSync(copy).equals(content))
    writeWhole(copy, content, mode);
}

function linkTo(folder: string, name: string, link: string): void {
  const file = join(folder, name);
  const isLinked = () => statOrNothing(link)?.ino === statOrNothing(file)?.ino;
  if (isLinked()) return;
  try {
    if (!IS_WINDOWS) placeLink(`../${basename(folder)}/${name}`, link);
    else {
      // Symlinks need a privilege there.
      removeFile(link);
      if (isFile(file)) linkSync(file, link);
      else symlinkSync(file, link, 'junction');
    }
  } catch {
    // Some disks have no links.
  }
  if (!isLinked()) cpSync(file, link, { recursive: true, dereference: true });
}

function placeLink(target: string, link: string): void {
  if (lstatOrNothing(link)?.isSymbolicLink() && readlinkSync(link) === target) return;
  // Another work tree may be running its hook meanwhile.
  const draft = `${link}.${process.pid}.tmp`;
  symlinkSync(target, draft);
  renameSync(draft, link);
}
