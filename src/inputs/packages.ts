// The installed packages that a hook can load.
import { join } from 'node:path';
import { installedAround, packageFoldersIn } from '../ecosystems/installed/places.ts';
import type { EcosystemName } from '../ecosystems/names.ts';
import { pathWithin } from '../support/paths.ts';
import type { Tool } from '../tools/tool.ts';
import { type Entry, type Part, partOf, unstamped } from './part.ts';
import type { Snapshot } from './snapshot.ts';

export interface Reach {
  directory: string;
  env: NodeJS.ProcessEnv;
  /** Undefined for a command that may be of any language. */
  ecosystems: EcosystemName[] | undefined;
}

/** Those in the hook's folder and above it, with the files that choose versions there. */
export function packagesAround(snapshot: Snapshot, reach: Reach): { part: Part; folders: string[] } {
  const { folders, pins } = installedAround(reach.directory, reach.env, reach.ecosystems);
  const entries = [
    ...versionsIn(snapshot, folders),
    ...pins.map((file): Entry => [snapshot.labelOf(file), snapshot.printOf(file)]),
  ];
  return { part: partOf('installed packages', entries), folders };
}

/** A tool that follows imports also meets the packages of other folders, and code that changes under one version. */
export function packagesOfTree(
  snapshot: Snapshot,
  { ecosystems, folders: around }: Reach & { folders: string[] },
  tool: Tool | undefined,
): Promise<{ part: Part; isCutShort: boolean }> {
  const outside = around.filter((folder) => pathWithin(snapshot.root, folder) === undefined);
  return snapshot.once(`packages of tree ${[tool?.id, ...outside]}`, async () => {
    const [tree, ignored] = await Promise.all([snapshot.tree(), snapshot.ignored()]);
    const folders = [...tree.installations, ...ignored.installations]
      .sort()
      .flatMap((path) => packageFoldersIn(join(snapshot.root, path, '.'), ecosystems));
    const unversioned = [...folders, ...outside]
      .flatMap((folder) => snapshot.packagesIn(folder).unversioned)
      .sort()
      .map(([name, folder]) => ({ name, ...snapshot.sourcesIn(folder, tool) }));
    const entries = [
      ...versionsIn(snapshot, folders),
      ...unversioned.map(({ name, entries }): Entry => [name, partOf(name, entries)]),
    ];
    return { part: partOf('other packages', entries), isCutShort: unversioned.some(({ isCutShort }) => isCutShort) };
  });
}

function versionsIn(snapshot: Snapshot, folders: string[]): Entry[] {
  return folders.flatMap((folder): Entry[] => {
    const { id } = snapshot.packagesIn(folder);
    return id === undefined ? [] : [[snapshot.labelOf(folder), unstamped(id)]];
  });
}
