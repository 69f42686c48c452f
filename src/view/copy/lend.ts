// A copy gets its own copy of what the user has installed: through a link, a hook would write to the user's. Build
// output is left out, since it is made from the user's sources and not from the commit's.
import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { modulesAbove } from '../../ecosystems/installed/outer.ts';
import { splitNul } from '../../git/command.ts';
import { ignoredPaths } from '../../git/ignored.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import { nextTurn } from '../../support/clock.ts';
import { lstatOrNothing, namesIn, removeTree, statOrNothing } from '../../support/disk.ts';
import { foldersAbove, pathWithin, trueFolder } from '../../support/paths.ts';
import { isInstallation } from '../installed.ts';
import * as disk from '../shelf/disk.ts';
import { copyPackageMap, PACKAGE_MAPS } from './package-map.ts';
import { copyRelocated, mayNameItsPlace, type Roots } from './relocate.ts';

/** These are as often sources that the user has not added yet, so they count only if git ignores them. */
const TOOL_NAME = /^(?:vendor|\.?bin|\.?tools|\.env(?:\..+)?)$/;
/** Tools keep there what they made of the user's sources. */
const CACHE = /(?:^|\/)node_modules\/\.(?:cache|vite|vitest|tmp)$/;
const FILES_PER_TURN = 500;

/** The installations of the user's work tree that have a place in the copy at `root`, or that it has already. */
export async function findInstallations(
  source: Repository,
  root: string,
  isLent: (path: string) => boolean,
): Promise<string[]> {
  const [untracked, ignored] = await Promise.all([
    source.git(['ls-files', '-z', '--others', '--directory']).then(splitNul),
    ignoredPaths(source).then((paths) => new Set(paths)),
  ]);
  const isIgnored = (path: string): boolean => [path, ...foldersAbove(`${path}/x`)].some((one) => ignored.has(one));
  const isTool = (path: string): boolean => {
    // In a tracked `vendor` or `.yarn`, the installed parts lie beside the tracked ones.
    const parent = basename(dirname(path));
    if (parent === '.yarn' || isInstallation(source.root, path)) return true;
    return (parent === 'vendor' || TOOL_NAME.test(basename(path))) && isIgnored(path);
  };
  // A folder that is untracked for the user may be tracked in the copy, and have tools inside.
  const search = (path: string): string[] => {
    if (!lstatOrNothing(dirname(join(root, path)))?.isDirectory()) return [];
    const taken = lstatOrNothing(join(root, path));
    if (!taken || isLent(path)) return isTool(path) ? [path] : [];
    return taken.isDirectory() ? namesIn(join(source.root, path)).flatMap((name) => search(`${path}/${name}`)) : [];
  };
  return untracked.flatMap((path) => search(path.replace(/\/$/, '')));
}

/** Links each `node_modules` above the user's work tree, in their order. Returns the folder below them all. */
export function linkOuterModules(from: string, outermost: string): string {
  let folder = outermost;
  for (const modules of modulesAbove(from).reverse()) {
    link(modules, join(folder, 'node_modules'));
    folder = join(folder, 'in');
    mkdirSync(folder, { recursive: true });
  }
  return folder;
}

/** So that `../shared` means what it does in the user's work tree. */
export function linkNeighbours(from: string, to: string): void {
  for (const name of namesIn(dirname(from)))
    if (name !== basename(to) && name !== '.git') link(join(dirname(from), name), join(dirname(to), name));
}

/** For a copy that stays, where a program that follows links would walk the user's folders. */
export function unlinkNeighbours(copy: string): void {
  for (const name of namesIn(dirname(copy))) if (name !== basename(copy)) removeTree(join(dirname(copy), name));
}

export class Lender {
  private count = 0;

  constructor(
    private readonly roots: Roots,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** `path` counts from the top. If it is a link, as to an installation that work trees share, its target is copied. */
  async lend(path: string): Promise<void> {
    const from = join(this.roots.user, path);
    if (statOrNothing(from)) await this.copy(trueFolder(from), path, statSync);
  }

  private async copy(from: string, path: string, stat = lstatSync): Promise<void> {
    if (++this.count % FILES_PER_TURN === 0) {
      await nextTurn();
      this.signal?.throwIfAborted();
    }
    const [stats, to] = [stat(fsPath(from), { throwIfNoEntry: false }), join(this.roots.copy, path)];
    if (stats?.isDirectory() && !CACHE.test(path)) {
      mkdirSync(fsPath(to));
      for (const name of disk.namesIn(from)) if (name !== '.git') await this.copy(join(from, name), `${path}/${name}`);
    } else if (stats?.isSymbolicLink()) link(this.targetOf(from, to), to, from);
    else if (!stats?.isFile()) return;
    else if (PACKAGE_MAPS.includes(basename(path))) copyPackageMap(from, to);
    else if (!(mayNameItsPlace(path, stats) && copyRelocated(from, to, stats, this.roots))) {
      copyFileSync(fsPath(from), fsPath(to), constants.COPYFILE_FICLONE);
      // Python's bytecode holds the time of its source, and build output must not look newer than the commit's files.
      utimesSync(fsPath(to), stats.atime, stats.mtime);
    }
  }

  /** A link into the user's work tree leads to the same place in the copy, even if the commit has nothing there. */
  private targetOf(symlink: string, to: string): string {
    const { user, copy } = this.roots;
    const text = readlinkSync(fsPath(symlink));
    if (!isAbsolute(text) && pathWithin(copy, resolve(dirname(to), text)) !== undefined) return text;
    const target = resolve(dirname(symlink), text);
    const inner = pathWithin(user, target) ?? pathWithin(user, trueFolder(target));
    return inner === undefined ? target : join(copy, inner);
  }
}

/** Windows lets anyone link a folder, but not a file. A hook that needs what is missing says so. */
function link(target: string, path: string, like = target): void {
  try {
    symlinkSync(target, fsPath(path), statOrNothing(like)?.isDirectory() ? 'junction' : 'file');
  } catch {
    // See above.
  }
}
