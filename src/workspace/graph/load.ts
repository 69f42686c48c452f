import { ECOSYSTEMS } from '../../ecosystems/ecosystems.ts';
import type { Manifests } from '../../ecosystems/package.ts';
import type { Change } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { groupBy } from '../../support/collections.ts';
import type { Warn } from '../../support/errors.ts';
import type { Rules } from '../../view/rules.ts';
import { hiddenFolders } from '../discover.ts';
import type { Workspace } from '../workspace.ts';
import { GraphFiles } from './files.ts';
import { type Declared, type Graph, graphOf } from './graph.ts';
import { fromPackagesAround } from './nesting.ts';

/** The graph of the judged tree, which must be on the disk. `changes` are how it differs from the run's base. */
export async function loadGraph(
  { repo, rules }: { repo: Repository; rules: Rules },
  workspace: Workspace | undefined,
  changes: Change[],
  warn: Warn,
): Promise<Graph> {
  const projects = (workspace?.everyProject ?? []).map(({ prefix, dependsOn = [] }) => ({
    prefix,
    dependencies: dependsOn,
    pins: [],
  }));
  const files = await GraphFiles.of(repo, rules);
  let declared = await declaredIn(files, projects);
  if (workspace && declared.some(({ fault }) => fault))
    declared = excusingHidden(declared, await hiddenFolders(repo, workspace.root, rules));
  for (const fault of new Set(declared.flatMap(({ fault }) => fault ?? []))) warn(fault);
  // Removing or renaming a package breaks its dependants, though today's manifests no longer link them to it.
  const before = await files.before(changes);
  const former = before ? await declaredIn(before, projects) : [];
  return graphOf([...declared, ...former.map((one) => ({ ...one, fault: undefined }))]);
}

async function declaredIn(files: Manifests, projects: Declared[]): Promise<Declared[]> {
  const read = ECOSYSTEMS.map(async ({ name, packagesIn }) =>
    (await packagesIn(files)).map((one) => ({ ...one, ecosystem: name })),
  );
  const declared = [...(await Promise.all(read)).flat(), ...projects];
  return [...declared, ...fromPackagesAround(declared)];
}

/** A fixture or a template may be broken on purpose. That is no fault where it is hidden, and nothing else needs it. */
function excusingHidden(declared: Declared[], isHidden: (prefix: string) => boolean): Declared[] {
  const byPrefix = groupBy(declared, ({ prefix }) => prefix);
  const needed = new Set([...byPrefix.keys()].filter((prefix) => !isHidden(prefix)));
  for (const prefix of needed)
    for (const { dependencies, isTsconfig } of byPrefix.get(prefix) ?? []) {
      // An alias such as `./*` leads to every fixture below.
      for (const other of dependencies) if (!isTsconfig || !other.startsWith(prefix)) needed.add(other);
    }
  return declared.map((one) => (needed.has(one.prefix) ? one : { ...one, fault: undefined }));
}
