// Whether some changes set off a hook with `scope: project`, and why.
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { remember } from '../support/collections.ts';
import type { Folder, Graph } from '../workspace/graph/graph.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project, Workspace } from '../workspace/workspace.ts';
import { type FolderInputs, inputsByFolder, keyOfDealing, markersOf, type Needs } from './folders.ts';

export interface Changes {
  files: CandidateFile[];
  deleted: CandidateFile[];
  /** The files are all that there are, so a manifest among them is no news. */
  isEverything: boolean;
}

interface Causes {
  /** By folder, what affects it apart from its sources. */
  own: Map<string, string>;
  /** By folder, what affects it, anything in it, or anything that those depend on. */
  spread: Map<string, string>;
}

export class Impact {
  private readonly verbs: Map<string, string>;
  private readonly causesByKey = new Map<string, Causes>();
  private readonly placeSets = new Map<Project[], Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly graph: Graph,
    private readonly changes: Changes,
  ) {
    const { files, deleted, isEverything } = changes;
    const verbsOf = (some: CandidateFile[], verb: string) => some.map(({ path }) => [path, verb] as const);
    this.verbs = new Map([...verbsOf(isEverything ? [] : files, 'changed'), ...verbsOf(deleted, 'was deleted')]);
  }

  /** `own` is a file of its project that sets it off, as the project names it. */
  judge(selected: SelectedHook, own: string | undefined): { needs: Needs; reason: string | undefined } {
    const { project, hook } = selected;
    const needs = this.needsOf(selected);
    const trigger = own ? project.prefix + own : markersOf(project, hook).find((path) => this.verbs.has(path));
    return { needs, reason: trigger ? this.describe(trigger) : this.causeAmong(needs, hook) };
  }

  /** Its folders are the project's and those below it. With `each`, not those where the hook runs too. */
  private needsOf({ project, owner, hook }: SelectedHook): Needs {
    const places = this.workspace.placesOf(owner, hook);
    const others = remember(this.placeSets, places, () => new Set(places.map(({ prefix }) => prefix)));
    const top = this.graph.get(project.prefix) as Folder;
    const folders = [top];
    for (const { children } of folders)
      for (const child of children) if (!others.has(child)) folders.push(this.graph.get(child) as Folder);
    const included = hook.each.includes('tsconfig.json') ? top.included : [];
    const dependencies = folders.flatMap((folder) => folder.dependencies).concat(included, owner.dependsOn ?? []);
    return { folders, dependencies };
  }

  private causeAmong({ folders, dependencies }: Needs, hook: Hook): string | undefined {
    const { own, spread } = remember(this.causesByKey, keyOfDealing(hook), () => this.causesFor(hook));
    const affected = dependencies.find((prefix) => spread.has(prefix));
    return (
      folders.map(({ prefix }) => own.get(prefix)).find(Boolean) ??
      (affected === undefined ? undefined : `it depends on \`${nameOf(affected)}\`, and ${spread.get(affected)}`)
    );
  }

  /** One walk from the changes to all dependants serves every hook with these filters and configs. */
  private causesFor(hook: Hook): Causes {
    const { files, deleted, isEverything } = this.changes;
    const touched = [...files, ...deleted];
    const { own, spread }: Causes = { own: new Map(), spread: new Map() };
    for (const [prefix, inputs] of inputsByFolder(this.graph, hook, touched, isEverything ? deleted : touched)) {
      const [source] = inputs.sources;
      const cause = this.ownCause(prefix, inputs);
      if (cause) own.set(prefix, cause);
      if (source || cause) spread.set(prefix, source ? this.describe(source) : (cause as string));
    }
    const dependants = new Map<string, string[]>();
    for (const { prefix, dependencies, children } of this.graph.values())
      for (const other of [...dependencies, ...children]) remember(dependants, other, () => []).push(prefix);
    for (const [prefix, cause] of spread)
      for (const dependant of dependants.get(prefix) ?? []) if (!spread.has(dependant)) spread.set(dependant, cause);
    return { own, spread };
  }

  private ownCause(prefix: string, { settings, around, isUnreadable }: FolderInputs): string | undefined {
    const path = [...settings, around].find(({ length }) => length > 0)?.[0];
    if (path) return this.describe(path);
    return isUnreadable ? unreadableIn(prefix) : undefined;
  }

  private describe(path: string): string {
    return `\`${path}\` ${this.verbs.get(path) ?? 'is among all files'}`;
  }
}

export function unreadableIn(prefix: string): string {
  return `the manifest of \`${nameOf(prefix)}\` cannot be read`;
}

function nameOf(prefix: string): string {
  return prefix.slice(0, -1) || '.';
}
