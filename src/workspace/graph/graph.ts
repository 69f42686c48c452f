// Which folders depend on which. A folder stands for everything below it.
import type { EcosystemName } from '../../ecosystems/names.ts';
import type { Package } from '../../ecosystems/package.ts';
import { foldersAbove } from '../../support/paths.ts';

export interface Folder {
  prefix: string;
  dependencies: string[];
  /** Manifests, lock files and other single files that it rests on, each with the ecosystem that reads it. */
  pins: { path: string; ecosystem: EcosystemName }[];
  /** The ecosystems whose manifest for it cannot be understood. To their tools it always counts as affected. */
  unreadable: EcosystemName[];
  /** The nearest folders of the graph below it. */
  children: string[];
  /** It has a manifest, a tsconfig or hooks. Otherwise it is only what something depends on. */
  isProject: boolean;
  /** A package around it that mainly holds projects. It depends on those of its files that lie in none of them. */
  container?: string;
  /** The folders below it that have a tsconfig.json, and whose files its own tsconfig takes in too. */
  included: string[];
}

/** By prefix. It has each folder that any of them names, and it may have cycles. */
export type Graph = Map<string, Folder>;

/** A package, or a project, which belongs to no ecosystem. */
export type Declared = Package & { ecosystem?: EcosystemName | undefined; container?: string };

/** Packages that share a folder become one. */
export function graphOf(packages: Declared[]): Graph {
  const graph: Graph = new Map();
  const folderAt = (prefix: string): Folder => {
    if (!graph.has(prefix))
      graph.set(prefix, {
        prefix,
        dependencies: [],
        pins: [],
        unreadable: [],
        children: [],
        isProject: false,
        included: [],
      });
    return graph.get(prefix) as Folder;
  };
  for (const { prefix, dependencies, pins, fault, ecosystem, container, included = [] } of packages) {
    const folder = folderAt(prefix);
    folder.isProject = true;
    folder.dependencies = [...new Set(folder.dependencies.concat(dependencies))].filter((other) => other !== prefix);
    folder.included = [...new Set(folder.included.concat(included))];
    if (container !== undefined) folder.container ??= container;
    if (ecosystem) addPins(folder, pins, ecosystem);
    if (ecosystem && fault && !folder.unreadable.includes(ecosystem)) folder.unreadable.push(ecosystem);
    for (const dependency of dependencies) folderAt(dependency);
  }
  for (const prefix of graph.keys()) {
    const parent = foldersAbove(prefix).find((above) => graph.has(above));
    if (parent !== undefined) folderAt(parent).children.push(prefix);
  }
  return graph;
}

function addPins({ pins }: Folder, paths: string[], ecosystem: EcosystemName): void {
  const fresh = new Set(paths);
  for (const pin of pins) if (pin.ecosystem === ecosystem) fresh.delete(pin.path);
  for (const path of fresh) pins.push({ path, ecosystem });
}

/** These folders, and all that they hold or depend on, directly or not. */
export function reachOf(graph: Graph, prefixes: string[]): Folder[] {
  const reached = new Set(prefixes);
  for (const prefix of reached) {
    const { dependencies = [], children = [] } = graph.get(prefix) ?? {};
    for (const next of [...dependencies, ...children]) reached.add(next);
  }
  return [...reached].flatMap((prefix) => graph.get(prefix) ?? []);
}
