// What the mirror holds: copies of what tsc may read, and links to what is installed.
import { dirname, join, resolve } from 'node:path';
import { type Walked, walk } from '../inputs/walk.ts';
import { lstatOrNothing, namesIn, statOrNothing } from '../support/disk.ts';
import { trueFolder, upward } from '../support/paths.ts';
import type { Outputs } from './outputs.ts';
import { isOwn, packagesIn } from './packages.ts';

const READ_BY_TSC = /\.([cm]?[jt]s|[jt]sx|json|vue|svelte|astro|mdx?)$/;

/** Paths count from the top of the work tree. */
interface Contents {
  files: Set<string>;
  /** The target of each link to a folder. */
  links: Record<string, string>;
}

/** `packages` are the installed ones to copy. Undefined if there are too many files. */
export function contentsOf(
  root: string,
  packages: string[],
  outputs: Outputs,
  place: (path: string) => string,
): Contents | undefined {
  const isFolder = (path: string): boolean => statOrNothing(resolve(root, path))?.isDirectory() ?? false;
  const walks = [walkTop(root), ...packages.map((folder) => walk(root, [folder]))];
  if (walks.some(({ isCutShort }) => isCutShort)) return undefined;
  const linked = new Set(walks.flatMap(({ links }) => links).filter(isFolder));
  const installations = [...walks.flatMap((one) => one.installations), ...[...linked].map((path) => `${path}/`)];
  const modules = installations.filter((path) => /(^|\/)node_modules\/$/.test(path));
  const installed = modules.flatMap((folder) => packagesIn(join(root, folder)).map((name) => folder + name));
  const unlinked = new Set([...modules, ...packages]);

  const links = [...installed.filter(isFolder), ...linked].flatMap((path) => {
    const target = trueFolder(join(root, path));
    if (unlinked.has(`${path}/`)) return [];
    // A link to a package of the work tree leads to its copy. Through any other, tsc must not write.
    if (isOwn(root, target)) return [[path, place(target)]];
    return outputs.mayLieIn(join(root, path)) ? [] : [[path, target]];
  });
  // As for a work tree that lies inside the main one.
  const outer = upward(dirname(root))
    .map((folder) => join(folder, 'node_modules'))
    .find(isFolder);

  const found = walks.flatMap(({ files }) => files).filter((path) => READ_BY_TSC.test(path) && !linked.has(path));
  const made = outputs.among(found.map((path) => join(root, path)));
  return {
    files: new Set(found.filter((path) => !made.has(join(root, path))).sort()),
    links: Object.fromEntries(outer ? [...links, ['../node_modules', outer]] : links),
  };
}

/** A walk takes the top of a linked work tree for that of another, and does not enter it. */
function walkTop(root: string): Walked {
  const entries = namesIn(root).map((name) => [name, lstatOrNothing(join(root, name))] as const);
  const walked = walk(
    root,
    entries.map(([name, stats]) => (stats?.isDirectory() ? `${name}/` : name)),
  );
  return {
    ...walked,
    links: [...walked.links, ...entries.flatMap(([name, stats]) => (stats?.isSymbolicLink() ? name : []))],
  };
}
