// The width `project`: a hook's folder and all that it depends on, in one state of the tree.
import type { Hook } from '../config/hook.ts';
import { CandidateFile } from '../files/file.ts';
import type { FileKind } from '../files/tags.ts';
import { remember } from '../support/collections.ts';
import { type Graph, reachOf } from '../workspace/graph/graph.ts';
import type { Project } from '../workspace/workspace.ts';
import { MARK, MISSING } from './file-ids.ts';
import { type FolderInputs, inputsByFolder, keyOfDealing, markersOf, type Needs } from './folders.ts';
import { unreadableIn } from './impact.ts';
import { type Fingerprint, merged, type Part, partOfColumns } from './part.ts';
import type { Tree } from './tree.ts';

export interface ProjectCheck {
  project: Project;
  hook: Hook;
  needs?: Needs | undefined;
}

/** Each file is hashed into its folders once, however many hooks depend on those. */
export class ProjectParts {
  private readonly prints: Map<string, Fingerprint>;
  private readonly files: CandidateFile[];
  private readonly dealt = new Map<string, Map<string, FolderInputs>>();
  private readonly ofLists = new Map<string[], Fingerprint>();
  private readonly ofFolders = new Map<FolderInputs, Fingerprint>();

  constructor(
    root: string,
    private readonly graph: Graph,
    readonly tree: Tree,
  ) {
    const { labels, prints } = tree.files;
    this.prints = new Map(labels.map((path, i) => [path, prints[i] ?? MISSING]));
    this.files = labels.map((path, i) => new CandidateFile(root, path, kindOf(prints[i]?.id ?? '')));
  }

  /** It lists the whole tree, which all projects share. `pathsOf` tells which of those count. */
  partOf(check: ProjectCheck): { part: Part; obstacle: string | undefined } {
    const { hook, project } = check;
    const dealt = remember(this.dealt, keyOfDealing(hook), () => inputsByFolder(this.graph, hook, this.files));
    const reached = reachedBy(this.graph, check);
    const own = reached.flatMap((prefix) => dealt.get(prefix) ?? []);
    const print = merged([this.ofList(markersOf(project, hook)), ...own.map((inputs) => this.ofFolder(inputs))]);
    const unreadable = reached.find((prefix) => dealt.get(prefix)?.isUnreadable);
    return {
      part: { ...this.tree.files, ...print, name: 'project' },
      obstacle: unreadable === undefined ? undefined : unreadableIn(unreadable),
    };
  }

  private ofFolder(inputs: FolderInputs): Fingerprint {
    return remember(this.ofFolders, inputs, () =>
      merged(listsOf(inputs).map((paths) => remember(this.ofLists, paths, () => this.ofList(paths)))),
    );
  }

  private ofList(paths: string[]): Fingerprint {
    return partOfColumns(
      '',
      paths,
      paths.map((path) => this.prints.get(path) ?? MISSING),
    );
  }
}

/** Those of the files that the check rests on. */
export function pathsOf(graph: Graph, check: ProjectCheck, files: CandidateFile[]): string[] {
  const dealt = inputsByFolder(graph, check.hook, files);
  const lists = reachedBy(graph, check).flatMap((prefix) => listsOf(dealt.get(prefix) as FolderInputs));
  const counted = new Set([...lists.flat(), ...markersOf(check.project, check.hook)]);
  return files.flatMap(({ path }) => (counted.has(path) ? path : []));
}

function reachedBy(graph: Graph, { needs }: ProjectCheck): string[] {
  const folders = [...(needs?.folders ?? []), ...reachOf(graph, needs?.dependencies ?? [])];
  return [...new Set(folders.map(({ prefix }) => prefix))].sort();
}

function listsOf({ sources, around, settings }: FolderInputs): string[][] {
  return [sources, around, ...settings];
}

/** The id tells, which spares a look at the disk. */
function kindOf(id: string): FileKind {
  if (id.endsWith(MARK.symlink)) return 'symlink';
  if (id.startsWith(MARK.folder)) return 'directory';
  return id.endsWith(MARK.executable) ? 'executable' : 'file';
}
