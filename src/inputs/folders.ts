// What a hook with `scope: project` rests on, folder by folder. The plan deals out the changed files and the cache all
// of them, so what sets a hook off is also what ends its pass.
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { groupBy, remember } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import { keyOfFilters, ProjectFiles } from '../workspace/filter.ts';
import type { Folder, Graph } from '../workspace/graph/graph.ts';
import type { Project } from '../workspace/workspace.ts';
import { accountOf, homeFinder, settingNamesOf } from './account.ts';

/** A hook's place in the graph. */
export interface Needs {
  /** Those that its project is made of. */
  folders: Folder[];
  /** The prefixes of what it depends on directly. */
  dependencies: string[];
}

/** Paths are counted from the top of the work tree. Folders share lists, so that their size is that of the tree. */
export interface FolderInputs {
  /** The files below it that pass the hook's filters, named as the folder would name them. */
  sources: string[];
  /** Those of its container's own that do. */
  around: string[];
  /** Manifests, lock files, the tool's configs and submodules, which count whatever the filters are. */
  settings: string[][];
  /** It may depend on anything. */
  isUnreadable: boolean;
}

/** Equal for hooks that `inputsByFolder` treats alike. */
export function keyOfDealing(hook: Hook): string {
  return keyOfFilters(hook) + (accountOf(hook).tool?.id ?? '');
}

/** `settings` are the files that may count as such: with `--all-files`, a manifest among the files is no news. */
export function inputsByFolder(
  graph: Graph,
  hook: Hook,
  files: CandidateFile[],
  settings = files,
): Map<string, FolderInputs> {
  const { ecosystems } = accountOf(hook);
  const sources = sourcesByFolder(graph, hook, files);
  const configs = configsByFolder(graph, hook, settings);
  const paths = new Set(settings.map(({ path }) => path));
  const submodules = settings.flatMap(({ kind, path }) => (kind === 'directory' ? path : []));
  const loose = new Map<string, string[]>();
  const looseIn = (container: string): string[] =>
    (sources.get(container) ?? []).filter(
      (path) => foldersAbove(path).find((prefix) => graph.get(prefix)?.isProject) === container,
    );

  const inputsOf = ({ prefix, pins, unreadable, container }: Folder): FolderInputs => ({
    sources: sources.get(prefix) ?? [],
    around: container === undefined ? [] : remember(loose, container, () => looseIn(container)),
    settings: [
      pins.flatMap(({ path, ecosystem }) => (ecosystems.includes(ecosystem) && paths.has(path) ? path : [])),
      submodules.filter((path) => path.startsWith(prefix) || prefix.startsWith(`${path}/`)),
      ...configs(prefix),
    ],
    isUnreadable: unreadable.some((ecosystem) => ecosystems.includes(ecosystem)),
  });
  return new Map([...graph].map(([prefix, folder]) => [prefix, inputsOf(folder)]));
}

/** The files that make a folder a project for a hook with `each` are manifests to that hook. */
export function markersOf({ prefix }: Project, { each }: Hook): string[] {
  return each.map((name) => prefix + name);
}

function sourcesByFolder(graph: Graph, hook: Hook, files: CandidateFile[]): Map<string, string[]> {
  const below = new Map<string, CandidateFile[]>();
  for (const file of files)
    for (const prefix of foldersAbove(file.path)) if (graph.has(prefix)) remember(below, prefix, () => []).push(file);
  const matching = (prefix: string, own: CandidateFile[]): string[] =>
    ProjectFiles.within(prefix, own)
      .matching(hook)
      .map((name) => prefix + name);
  return new Map([...below].map(([prefix, own]) => [prefix, matching(prefix, own)]));
}

/** A config counts for every folder at or below its own, and for the nearest one above it. */
function configsByFolder(graph: Graph, hook: Hook, files: CandidateFile[]): (prefix: string) => string[][] {
  const homeOf = homeFinder(settingNamesOf(hook));
  const paths = files.flatMap(({ path }) => (homeOf(path) === undefined ? [] : path));
  const byHome = groupBy(paths, homeOf);
  const byNearest = groupBy(paths, (path) => foldersAbove(path).find((prefix) => graph.has(prefix)));
  return (prefix) =>
    [byNearest.get(prefix), ...foldersAbove(prefix).map((home) => byHome.get(home))].filter((own) => own !== undefined);
}
