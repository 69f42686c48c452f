import { join, posix } from 'node:path';
import { ECOSYSTEMS } from '../../ecosystems/ecosystems.ts';
import type { Manifests } from '../../ecosystems/package.ts';
import { readBlobs } from '../../git/content.ts';
import { matchingLines } from '../../git/grep.ts';
import { indexByPath } from '../../git/index-listing.ts';
import type { Change } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { bytesOrNothing, statOrNothing } from '../../support/disk.ts';
import type { Warn } from '../../support/errors.ts';
import { hasAnEnd } from '../../support/read.ts';
import type { Rules } from '../../view/rules.ts';
import { hiddenFolders } from '../discover.ts';
import type { Workspace } from '../workspace.ts';
import { type Declared, type Graph, graphOf } from './graph.ts';

type Contents = Map<string, Buffer | undefined>;

const NAMES = ECOSYSTEMS.flatMap(({ names }) => names);

/** The graph of the judged tree, which must be on the disk. `changes` are how it differs from the run's base. */
export async function loadGraph(
  { repo, rules }: { repo: Repository; rules: Rules },
  workspace: Workspace | undefined,
  changes: Change[],
  warn: Warn,
): Promise<Graph> {
  const contents = await readManifests(repo, await rules.list(repo, NAMES));
  let packages = await packagesIn(repo, contents);
  if (workspace && packages.some(({ fault }) => fault))
    packages = excusingHidden(packages, await hiddenFolders(repo, workspace.root, rules));
  for (const fault of new Set(packages.flatMap(({ fault }) => fault ?? []))) warn(fault);
  const projects = (workspace?.everyProject ?? []).map(({ prefix, dependsOn = [] }) => ({
    prefix,
    dependencies: dependsOn,
    pins: [],
  }));
  return graphOf([...packages, ...(await formerPackages(repo, contents, changes)), ...projects]);
}

async function packagesIn(repo: Repository, contents: Contents): Promise<Declared[]> {
  const manifests: Manifests = {
    paths: [...contents.keys()].sort(),
    read: (path) => contents.get(path),
    search: (glob, pattern) => matchingLines(repo, glob, pattern),
  };
  const read = ECOSYSTEMS.map(async ({ name, packagesIn }) =>
    (await packagesIn(manifests)).map((one) => ({ ...one, ecosystem: name })),
  );
  return (await Promise.all(read)).flat();
}

/** A fixture or a template may be broken on purpose. That is no fault where it is hidden, and nothing else needs it. */
function excusingHidden(packages: Declared[], isHidden: (prefix: string) => boolean): Declared[] {
  const graph = graphOf(packages);
  const needed = new Set(packages.map(({ prefix }) => prefix).filter((prefix) => !isHidden(prefix)));
  for (const prefix of needed) for (const dependency of graph.get(prefix)?.dependencies ?? []) needed.add(dependency);
  return packages.map((one) => (needed.has(one.prefix) ? one : { ...one, fault: undefined }));
}

/** Removing or renaming a package breaks its dependants, though today's manifests no longer link them to it. */
async function formerPackages(repo: Repository, now: Contents, changes: Change[]): Promise<Declared[]> {
  const replaced = changes.filter(({ path, status }) => status !== 'A' && NAMES.includes(posix.basename(path)));
  if (replaced.length === 0) return [];
  const blobs = await readBlobs(
    repo,
    replaced.map(({ oldId }) => oldId),
  );
  const before: Contents = new Map([...now, ...replaced.map(({ path }, i) => [path, blobs[i]] as const)]);
  return (await packagesIn(repo, before)).map((one) => ({ ...one, fault: undefined }));
}

/** What a sparse checkout lacks comes from the index. */
async function readManifests(repo: Repository, paths: string[]): Promise<Contents> {
  const contents: Contents = new Map(paths.map((path) => [path, bytesOrNothing(join(repo.root, path))]));
  const lacking = paths.filter((path) => !contents.get(path) && !isSpecial(join(repo.root, path)));
  const indexed = lacking.length > 0 ? await indexByPath(repo) : undefined;
  const entries = lacking.flatMap((path) => indexed?.get(path) ?? []);
  const blobs = await readBlobs(
    repo,
    entries.map(({ id }) => id),
  );
  for (const [i, { path }] of entries.entries()) contents.set(path, blobs[i]);
  return contents;
}

function isSpecial(file: string): boolean {
  const stats = statOrNothing(file);
  return stats !== undefined && !hasAnEnd(stats);
}
