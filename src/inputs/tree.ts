// The work tree as hooks see it.
import { ignoredPaths } from '../git/ignored.ts';
import { indexListing } from '../git/index-listing.ts';
import { fileSignatures } from '../git/index-stats.ts';
import { untrackedPaths } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { groupBy } from '../support/collections.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { foldersAbove } from '../support/paths.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { installedIn, isInstallation } from '../view/installed.ts';
import { withoutOurFiles } from '../view/untracked.ts';
import { type FileIds, MARK, MISSING } from './file-ids.ts';
import { type Fingerprint, type Part, partOfColumns } from './part.ts';
import { type Walked, walk } from './walk.ts';

export interface Tree {
  /** Every file that git does not ignore. Staging or committing one changes nothing here. */
  files: Part;
  /** The installations among what git does not track, though it does not ignore them. */
  installations: string[];
  isCutShort: boolean;
}

/** How the tree of a key differs from the disk. */
export interface Amendments {
  /** By path from the top, what a run would put in the place of the files that are there. */
  standIns?: Map<string, Fingerprint> | undefined;
  /** The run's own reports. They count only if git tracks them. */
  outputs?: string[] | undefined;
}

export async function readTree(repo: Repository, ids: FileIds, { standIns, outputs }: Amendments): Promise<Tree> {
  const { root } = repo;
  const [listed, { paths: tracked }] = await Promise.all([untrackedPaths(repo), indexListing(repo)]);
  const signatures = takesShortcut('index-stats', tracked.length) ? await fileSignatures(repo) : undefined;
  const isInstalled = installedIn(root);
  const untracked = groupBy(withoutOurFiles(root, listed, outputs), isInstalled);
  const installations = new Set(untracked.get(true)?.map((path) => installationOf(root, path)));
  const paths = tracked.concat(untracked.get(false)?.map((path) => path.replace(/\/$/, '')) ?? []).sort();

  const [labels, prints]: [string[], Fingerprint[]] = [[], []];
  const add = (path: string, print: Fingerprint): void => {
    labels.push(path);
    prints.push(print);
  };
  let isCutShort = false;
  // A submodule, or a clone that git does not track.
  const addRepository = (folder: string): void => {
    const inner = walk(`${root}/${folder}`, ['']);
    const files = inner.files.sort().map((name) => `${folder}/${name}`);
    const own = files.map((path) => ids.of(path));
    const { id, stamp } = partOfColumns('', files, own);
    add(folder, { id: `${MARK.folder} ${id}`, stamp });
    for (const [i, path] of files.entries()) add(path, own[i] as Fingerprint);
    for (const name of inner.installations) installations.add(`${folder}/${name}`);
    isCutShort ||= inner.isCutShort;
  };
  paths.forEach((path) => {
    const print = standIns?.get(path) ?? (signatures ? ids.ofTracked(path, signatures) : ids.of(path));
    if (print.id === MARK.folder) addRepository(path);
    else if (print !== MISSING) add(path, print);
  });
  return { files: partOfColumns('files', labels, prints), installations: [...installations], isCutShort };
}

/** What git ignores, but for logs, caches and bundles. */
export async function readIgnored(repo: Repository, outputs?: string[]): Promise<Walked> {
  const { root } = repo;
  const listed = withoutOurFiles(root, await ignoredPaths(repo), outputs);
  // Git lists a symlink as a file, and users link `node_modules` into their work trees.
  const links = listed.filter((path) => !path.endsWith('/') && lstatOrNothing(`${root}/${path}`)?.isSymbolicLink());
  const linked = new Set(links.filter((path) => isInstallation(root, path)));
  const walked = walk(
    root,
    listed.map((path) => (linked.has(path) ? `${path}/` : path)),
  );
  return { ...walked, links: [...links, ...walked.links] };
}

function installationOf(root: string, path: string): string {
  return foldersAbove(path).findLast((folder) => folder && isInstallation(root, folder)) ?? path;
}
