// The disk at one moment, as keys see it. Each thing is read when a hook first asks for it, and then once for all.
import { join } from 'node:path';
import { type PackageList, PackageLists } from '../ecosystems/installed/packages.ts';
import type { Repository } from '../git/repository.ts';
import type { ResultFiles } from '../store/results.ts';
import { remember } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { namesIn, textOrNothing } from '../support/disk.ts';
import { pathWithin } from '../support/paths.ts';
import type { Tool } from '../tools/tool.ts';
import type { Graph } from '../workspace/graph/graph.ts';
import { FileIds, MISSING } from './file-ids.ts';
import { type Entry, type Fingerprint, type Part, partOf } from './part.ts';
import { ProjectParts } from './project.ts';
import { sourcesAmong } from './sources.ts';
import { type Amendments, readIgnored, readTree, type Tree } from './tree.ts';
import { type Walked, walk } from './walk.ts';

/** What the snapshots of one run share, since it tells by itself when it is stale. */
export class Snapshots {
  readonly packages: PackageLists;
  /** Of the few files that any key needs, by their absolute paths. */
  readonly ids: FileIds;
  /** Of the whole tree. Loading them is worth it only for a key that holds the tree. */
  private treeIds: FileIds | undefined;
  private lastTree: Tree | undefined;
  private lastProjects: ProjectParts | undefined;
  private last: Snapshot | undefined;

  constructor(
    private readonly root: string,
    /** Undefined for a temporary copy, whose ids are of no use later. */
    private readonly store: ResultFiles | undefined,
    readonly amendments: Amendments = {},
  ) {
    this.ids = this.openIds('ids');
    this.packages = new PackageLists(root, (file) => {
      const print = this.ids.of(file);
      return print === MISSING ? undefined : print.id;
    });
  }

  /** A `Repository` stands for one moment too. */
  at(repo: Repository): Snapshot {
    if (this.last?.repo !== repo) this.last = new Snapshot(repo, this);
    return this.last;
  }

  get idsOfTree(): FileIds {
    this.treeIds ??= this.openIds('tree-ids');
    return this.treeIds;
  }

  /** Equal trees become one, so that memory does not grow with the number of hooks. */
  shared(tree: Tree): Tree {
    const last = this.lastTree?.files;
    if (last?.id !== tree.files.id || last.stamp !== tree.files.stamp) this.lastTree = tree;
    return { ...(this.lastTree as Tree), installations: tree.installations };
  }

  projectsOf(graph: Graph, tree: Tree): ProjectParts {
    if (this.lastProjects?.tree.files !== tree.files) this.lastProjects = new ProjectParts(this.root, graph, tree);
    return this.lastProjects;
  }

  save(): void {
    this.ids.save();
    this.treeIds?.save();
  }

  private openIds(kind: string): FileIds {
    return new FileIds(this.root, this.store && { files: this.store, name: `${kind}-${digest(this.root)}` });
  }
}

export class Snapshot {
  readonly root: string;
  private readonly answers = new Map<string, unknown>();

  constructor(
    readonly repo: Repository,
    private readonly run: Snapshots,
  ) {
    this.root = repo.root;
  }

  once<T>(question: string, answer: () => T): T {
    return remember(this.answers, question, answer) as T;
  }

  printOf(file: string): Fingerprint {
    const { amendments, ids } = this.run;
    return amendments.standIns?.get(pathWithin(this.root, file) ?? '') ?? ids.of(file);
  }

  /** How the user would name a file, with nothing in it that differs between clones. */
  labelOf(file: string): string {
    return pathWithin(this.root, file) ?? `…/${file.split(/[/\\]/).at(-1)}`;
  }

  textOf(file: string): string {
    return this.once(`text ${file}`, () => textOrNothing(file) ?? '');
  }

  namesIn(folder: string): string[] {
    return this.once(`names ${folder}`, () => namesIn(folder));
  }

  packagesIn(folder: string): PackageList {
    return this.once(`packages ${folder}`, () => this.run.packages.of(folder));
  }

  tree(): Promise<Tree> {
    const { run, repo } = this;
    return this.once('tree', async () => run.shared(await readTree(repo, run.idsOfTree, run.amendments)));
  }

  ignored(): Promise<Walked> {
    return this.once('ignored', () => readIgnored(this.repo, this.run.amendments.outputs));
  }

  async projects(graph: Graph): Promise<ProjectParts> {
    return this.run.projectsOf(graph, await this.tree());
  }

  ignoredSources(tool: Tool | undefined): Promise<Part> {
    return this.once(`ignored ${tool?.id}`, async () =>
      partOf(
        'ignored files',
        sourcesAmong(await this.ignored(), tool).map((path) => [path, this.run.idsOfTree.of(path)]),
      ),
    );
  }

  /** The code of a package that no version stands for. */
  sourcesIn(folder: string, tool: Tool | undefined): { entries: Entry[]; isCutShort: boolean } {
    const walked = this.once(`walk ${folder}`, () => walk(folder, ['']));
    const entries = sourcesAmong(walked, tool).map((path): Entry => [path, this.run.idsOfTree.of(join(folder, path))]);
    return { entries, isCutShort: walked.isCutShort };
  }
}
