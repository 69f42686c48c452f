// Why a hook with `scope: project` must run, if none of its own files is the reason.
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { remember } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import type { Folder, Graph } from '../workspace/graph/graph.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';
import { type HookFilters, keyOfFilters, ProjectFiles } from './filter.ts';
import { configNamesOf, configsByFolder } from './tool-configs.ts';

/** A project's place in the graph. */
export interface Needs {
  /** Those that it is made of. */
  folders: Folder[];
  /** The prefixes of what it depends on directly. */
  dependencies: string[];
}

export interface Changes {
  files: CandidateFile[];
  deleted: CandidateFile[];
  /** The files are all that there are, so a manifest among them is no news. */
  isEverything: boolean;
}

export class Impact {
  private readonly touched: CandidateFile[];
  private readonly verbs: Map<string, string>;
  /** Any of their files may have changed. */
  private readonly movedSubmodules: string[];
  private readonly causesByFilters = new Map<string, Map<string, string>>();
  private readonly configsByNames = new Map<string, Map<string, string>>();
  private readonly placeSets = new Map<Project[], Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly graph: Graph,
    { files, deleted, isEverything }: Changes,
  ) {
    this.touched = [...files, ...deleted];
    const verbsOf = (some: CandidateFile[], verb: string) => some.map(({ path }) => [path, verb] as const);
    this.verbs = new Map([...verbsOf(isEverything ? [] : files, 'changed'), ...verbsOf(deleted, 'was deleted')]);
    this.movedSubmodules = isEverything
      ? []
      : this.touched.flatMap(({ kind, path }) => (kind === 'directory' ? path : []));
  }

  /** `own` is a file of its project that sets it off, as the project names it. */
  judge(selected: SelectedHook, own: string | undefined): { needs: Needs; reason: string | undefined } {
    const { project, owner, hook } = selected;
    const folders = this.foldersOf(selected);
    const dependencies = folders.flatMap((folder) => folder.dependencies).concat(owner.dependsOn ?? []);
    const trigger = own ? project.prefix + own : markersOf(project, hook).find((path) => this.verbs.has(path));
    const reason =
      (trigger && this.describe(trigger)) ??
      folders.map((folder) => this.generalCause(folder) ?? this.configCause(folder, hook)).find(Boolean) ??
      this.dependencyCause(hook, dependencies);
    return { needs: { folders, dependencies }, reason };
  }

  /** The project's folder and those below it. With `each`, not those where the hook runs too. */
  private foldersOf({ project, owner, hook }: SelectedHook): Folder[] {
    const places = this.workspace.placesOf(owner, hook.each);
    const others = remember(this.placeSets, places, () => new Set(places.map(({ prefix }) => prefix)));
    const folders = [this.graph.get(project.prefix) as Folder];
    for (const { children } of folders)
      for (const child of children) if (!others.has(child)) folders.push(this.graph.get(child) as Folder);
    return folders;
  }

  private describe(path: string): string {
    return `\`${path}\` ${this.verbs.get(path) ?? 'is among all files'}`;
  }

  /** What affects a folder whatever a hook's filters are. */
  private generalCause({ prefix, pins, unreadable }: Folder): string | undefined {
    const overlaps = (path: string): boolean => path.startsWith(prefix) || prefix.startsWith(`${path}/`);
    const changed = pins.find(({ path }) => this.verbs.has(path))?.path ?? this.movedSubmodules.find(overlaps);
    if (changed) return this.describe(changed);
    return unreadable.length > 0 ? `the manifest of \`${nameOf(prefix)}\` cannot be read` : undefined;
  }

  private configCause({ prefix }: Folder, hook: Hook): string | undefined {
    const names = configNamesOf(hook);
    const find = () => configsByFolder(this.graph, [...this.verbs.keys()], names);
    const path = remember(this.configsByNames, names.join('\0'), find).get(prefix);
    return path && this.describe(path);
  }

  private dependencyCause(hook: Hook, dependencies: string[]): string | undefined {
    if (dependencies.length === 0) return undefined;
    const key = keyOfFilters(hook) + configNamesOf(hook).join('\0');
    const causes = remember(this.causesByFilters, key, () => this.spreadCauses(hook));
    const affected = dependencies.find((prefix) => causes.has(prefix));
    return affected === undefined ? undefined : `it depends on \`${nameOf(affected)}\`, and ${causes.get(affected)}`;
  }

  /** One walk from the changes to all dependants serves every hook with these filters and configs. */
  private spreadCauses(hook: Hook): Map<string, string> {
    const filesBelow = new Map<string, CandidateFile[]>();
    for (const file of this.touched)
      for (const prefix of foldersAbove(file.path))
        if (this.graph.has(prefix)) remember(filesBelow, prefix, () => []).push(file);

    const causes = new Map<string, string>();
    const dependants = new Map<string, string[]>();
    for (const folder of this.graph.values()) {
      const { prefix, dependencies, children } = folder;
      const cause =
        this.fileCause(prefix, filesBelow.get(prefix), hook) ??
        this.generalCause(folder) ??
        this.configCause(folder, hook);
      if (cause) causes.set(prefix, cause);
      for (const other of [...dependencies, ...children]) remember(dependants, other, () => []).push(prefix);
    }
    for (const [prefix, cause] of causes)
      for (const dependant of dependants.get(prefix) ?? []) if (!causes.has(dependant)) causes.set(dependant, cause);
    return causes;
  }

  /** Files are named as their own folder would. */
  private fileCause(prefix: string, files: CandidateFile[] | undefined, filters: HookFilters): string | undefined {
    if (!files) return undefined;
    const [name] = ProjectFiles.within(prefix, files).matching(filters);
    return name && this.describe(prefix + name);
  }
}

/** The files that make a folder a project for a hook with `each` are manifests to that hook. */
export function markersOf({ prefix }: Project, { each }: Hook): string[] {
  return each.map((name) => prefix + name);
}

function nameOf(prefix: string): string {
  return prefix.slice(0, -1) || '.';
}
