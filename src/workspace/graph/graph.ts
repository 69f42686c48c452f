// Which folders depend on which. A folder stands for everything below it.
import { foldersAbove } from '../../support/paths.ts';
import type { Package } from './package.ts';

export interface Folder {
  prefix: string;
  dependencies: string[];
  pins: string[];
  /** Its manifest cannot be understood, so it always counts as affected. */
  isUnreadable: boolean;
  /** The nearest folders of the graph below it. */
  children: string[];
}

/** By prefix. It has each folder that any of them names, and it may have cycles. */
export type Graph = Map<string, Folder>;

/** Packages that share a folder become one. */
export function graphOf(packages: Package[]): Graph {
  const graph: Graph = new Map();
  const folderAt = (prefix: string): Folder => {
    if (!graph.has(prefix))
      graph.set(prefix, { prefix, dependencies: [], pins: [], isUnreadable: false, children: [] });
    return graph.get(prefix) as Folder;
  };
  for (const { prefix, dependencies, pins, fault } of packages) {
    const folder = folderAt(prefix);
    folder.dependencies = [...new Set(folder.dependencies.concat(dependencies))].filter((other) => other !== prefix);
    folder.pins = [...new Set(folder.pins.concat(pins))];
    folder.isUnreadable ||= fault !== undefined;
    for (const dependency of dependencies) folderAt(dependency);
  }
  for (const prefix of graph.keys()) {
    const parent = foldersAbove(prefix).find((above) => graph.has(above));
    if (parent !== undefined) folderAt(parent).children.push(prefix);
  }
  return graph;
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
