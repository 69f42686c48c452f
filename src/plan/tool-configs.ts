// A tool that judges a whole project may judge it anew when one of its own config files changes.
import type { Hook } from '../config/hook.ts';
import { foldersAbove } from '../support/paths.ts';
import type { Graph } from '../workspace/graph/graph.ts';

export function configNamesOf({ source }: Hook): string[] {
  return (source.kind === 'tool' && source.tool?.configs) || [];
}

/** For each folder of the graph, one of `paths` that has such a name and lies in it or above it. */
export function configsByFolder(graph: Graph, paths: string[], names: string[]): Map<string, string> {
  const found = new Map<string, string>();
  if (names.length === 0) return found;
  const anyName = names.map((name) => name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '[^/]*')).join('|');
  const pattern = new RegExp(`(?<=^|/)(?:${anyName})$`);
  // A name may start with a folder, as `.cargo/config.toml` does.
  const byHome = new Map(paths.filter((path) => pattern.test(path)).map((path) => [path.replace(pattern, ''), path]));
  if (byHome.size === 0) return found;

  for (const prefix of graph.keys()) {
    const path = [prefix, ...foldersAbove(prefix)].map((folder) => byHome.get(folder)).find(Boolean);
    if (path) found.set(prefix, path);
  }
  for (const path of byHome.values()) {
    const nearest = foldersAbove(path).find((prefix) => graph.has(prefix));
    if (nearest !== undefined) found.set(nearest, path);
  }
  return found;
}
