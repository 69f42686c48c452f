// A temporary checkout borrows what the user has installed. Build output is not lent: a build of another commit would
// leave it stale, yet newer than the user's sources.
import { readlinkSync, symlinkSync, utimesSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { splitNul } from '../git/command.ts';
import { indexEntries } from '../git/index-listing.ts';
import { MODE } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { isFile, lstatOrNothing, namesIn, statOrNothing } from '../support/disk.ts';
import { pathWithin } from '../support/paths.ts';
import { copyPackageMap, PACKAGE_MAPS } from './package-map.ts';
import { copy, makeFolder } from './shelf/disk.ts';

const TOOL_NAME =
  /^(?:node_modules|\.yarn|\.pnp\..+|\.?venv|\.tox|\.nox|\.pixi|vendor|\.bundle|\.?bin|\.?tools|\.direnv|\.env(?:\..+)?)$/;
/** Folders that may hold links to the workspace's own packages. */
const HOLDS_PACKAGES = /^(?:@.+|\.bin)$/;
const MAX_COPY_BYTES = 2 ** 20;

export async function lendInstalledTools(source: Repository, checkout: Repository): Promise<void> {
  const lender = new Lender(source.root, checkout.root);
  const untracked = splitNul(await source.git(['ls-files', '-z', '--others', '--directory']));
  for (const path of untracked) lender.search(path.replace(/\/$/, ''));
  for (const { path, mode } of await indexEntries(checkout)) if (mode === MODE.submodule) lender.lend(path, true);
}

/** So that `../shared` means what it does in the user's work tree. */
export function lendNeighbours(from: string, to: string): void {
  for (const name of namesIn(dirname(from)))
    if (name !== basename(to) && name !== '.git') link(join(dirname(from), name), join(dirname(to), name));
}

class Lender {
  constructor(
    private readonly from: string,
    private readonly to: string,
  ) {}

  /** A folder that is untracked for the user may be tracked in the checkout, and have tools inside. */
  search(path: string): void {
    if (!lstatOrNothing(dirname(join(this.to, path)))?.isDirectory()) return;
    if (lstatOrNothing(join(this.to, path))?.isDirectory())
      for (const name of namesIn(join(this.from, path))) this.search(`${path}/${name}`);
    else if (this.isTool(path)) this.lend(path, true);
  }

  /** The outermost folder is a real one, which a pattern such as `node_modules/` needs in order to match. */
  lend(path: string, isOutermost: boolean): void {
    const [from, to] = [join(this.from, path), join(this.to, path)];
    const [own, taken] = [lstatOrNothing(from), lstatOrNothing(to)];
    if (own?.isDirectory() && (isOutermost || HOLDS_PACKAGES.test(basename(path))) && (!taken || taken.isDirectory())) {
      makeFolder(to);
      for (const name of namesIn(from)) if (name !== '.git') this.lend(`${path}/${name}`, false);
    } else if (taken || !own) return;
    else if (own.isFile() && PACKAGE_MAPS.includes(basename(path))) copyPackageMap(from, to);
    else if (own.isSymbolicLink()) link(this.targetOf(from), to, from);
    else if (!own.isFile() || own.size > MAX_COPY_BYTES) link(from, to);
    else {
      copy(from, to);
      // Should it be build output after all, it must not look newer than the checkout's sources.
      utimesSync(to, own.atime, own.mtime);
    }
  }

  /** In a tracked `vendor` or `.yarn`, the installed parts lie beside the tracked ones. */
  private isTool(path: string): boolean {
    const names = path.split('/').slice(-2);
    const isBesideTracked = names.length > 1 && ['.yarn', 'vendor'].includes(names[0] ?? '');
    return isBesideTracked || TOOL_NAME.test(basename(path)) || isFile(join(this.from, path, 'pyvenv.cfg'));
  }

  /** A link to a package of the workspace leads to the checkout's version of it. */
  private targetOf(symlink: string): string {
    const text = readlinkSync(symlink);
    const target = resolve(dirname(symlink), text);
    const inner = pathWithin(this.from, target);
    if (inner === undefined) return target;
    const isInCheckout = lstatOrNothing(join(this.to, inner)) !== undefined;
    return isInCheckout ? (isAbsolute(text) ? join(this.to, inner) : text) : target;
  }
}

/** Windows lets anyone link a folder, but not a file. A hook that needs what is missing says so. */
function link(target: string, path: string, like = target): void {
  try {
    symlinkSync(target, path, statOrNothing(like)?.isDirectory() ? 'junction' : 'file');
  } catch {
    // See above.
  }
}
