// The TypeScript projects on the disk, as tsc reads them. All paths are absolute.
import { dirname, join, relative, resolve } from 'node:path';
import { createFilesMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { parseJsonc } from '../builtins/formats/jsonc.ts';
import { parseOne } from '../ecosystems/manifest.ts';
import { groupBy, remember } from '../support/collections.ts';
import { bytesOrNothing } from '../support/disk.ts';
import { pathWithin, toPosix } from '../support/paths.ts';
import { membersNeededBy, packageOf } from './packages.ts';

export const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue)$/;
export const DECLARATION = /\.d\.([cm]?ts|\w+\.ts)$/;

/** The config that a reference or `--project` means. */
export function configAt(path: string): string {
  return path.endsWith('.json') ? path : join(path, 'tsconfig.json');
}

/** What the file itself says. References are never inherited. */
function writtenIn(path: string): TsConfigJsonResolved {
  return parseOne(path, '', bytesOrNothing(path), (text) => parseJsonc(text) ?? {}).data;
}

export class Project {
  readonly folder: string;
  readonly config: TsConfigJsonResolved = {};
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>;
  /** Among them is the text of the config, and of each that it extends. */
  private readonly reads = new Map<string, string>();
  private matcher: ((file: string) => unknown) | undefined;

  constructor(readonly path: string) {
    this.folder = dirname(path);
    try {
      this.config = parseTsconfig(path, this.reads);
    } catch {
      // tsc says what is wrong with it.
    }
    // tsc reads more than get-tsconfig does, such as UTF-16, and a base that only Plug'n'Play can find.
    const written = this.config.references ? undefined : writtenIn(path);
    if (written?.references) this.config = written;
    this.options = this.config.compilerOptions ?? {};
  }

  get references(): string[] {
    return [this.config.references ?? []].flat().map((one) => configAt(resolve(this.folder, String(one?.path))));
  }

  /** It has references and no files, so by itself it passes without checking anything. */
  get isSolution(): boolean {
    const { files, include } = this.config;
    const listsNothing = (files ?? include) !== undefined && !files?.length && !include?.length;
    // A base that could not be read may list some.
    return this.references.length > 0 && listsNothing && !('extends' in this.config);
  }

  get emitsDeclarations(): boolean {
    return Boolean(this.options.composite && !this.options.noEmit) && !this.isSolution;
  }

  /** The folder that the output folders mirror. */
  get rootFolder(): string {
    return this.at(this.options.rootDir ?? '.');
  }

  /** None if it writes beside its sources. */
  get outputFolders(): string[] {
    return [this.options.outDir, this.options.declarationDir].flatMap((name) => (name ? this.at(name) : []));
  }

  /** Where a build keeps its incremental state. */
  get buildInfo(): string {
    const { tsBuildInfoFile, outDir } = this.options;
    if (tsBuildInfoFile) return this.at(tsBuildInfoFile);
    const named = outDir ? join(this.at(outDir), relative(this.rootFolder, this.path)) : this.path;
    return named.replace(/\.json$/, '.tsbuildinfo');
  }

  /** Whether it gives some path in this folder as an absolute one. */
  spellsOut(folder: string): boolean {
    const plain = (text: string): string => String(text).replace(/\\+/g, '/').toLowerCase();
    return [...this.reads.values()].some((text) => plain(text).includes(`"${plain(folder)}/`));
  }

  /** Whether `files` or `include` names the file. */
  lists(file: string): boolean {
    try {
      this.matcher ??= createFilesMatcher({ path: toPosix(this.path), config: this.config });
      return Boolean(this.matcher(toPosix(file)));
    } catch {
      return false; // See above.
    }
  }

  /** The scripts and declarations that it may write for a file. */
  outputsOf(file: string): string[] {
    const { rootDir = '.', outDir, declarationDir = outDir } = this.options;
    const inner = SOURCE.test(file) && !DECLARATION.test(file) && pathWithin(this.rootFolder, file);
    if (!inner || !(file.endsWith('.vue') || this.lists(file))) return [];
    const [, stem, kind = ''] = /^(.*?)(?:\.([cm]?)[jt]sx?)?$/s.exec(inner) ?? [];
    return [
      join(this.at(outDir ?? rootDir), `${stem}.${kind}js`),
      join(this.at(declarationDir ?? rootDir), `${stem}.d.${kind}ts`),
    ].filter((output) => output !== file);
  }

  private at(name: string): string {
    return resolve(this.folder, String(name));
  }
}

export class Projects {
  private readonly known = new Map<string, Project>();
  private readonly needs = new Map<Project, Project[]>();
  private readonly byPackage: Map<string, Project[]>;
  /** Those that another config refers to for their declarations, and that `tsc -b` therefore builds. */
  readonly libraries: Project[];

  /** `configs` are all of the work tree's. */
  constructor(
    private readonly root: string,
    configs: string[],
  ) {
    const referring = configs.filter((path) => writtenIn(path).references);
    const referenced = referring.flatMap((path) => this.at(path).references).map((path) => this.at(path));
    this.libraries = this.withReferences(referenced)
      .filter(({ emitsDeclarations }) => emitsDeclarations)
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    this.byPackage = groupBy(this.libraries, ({ folder }) => packageOf(root, folder));
  }

  at(path: string): Project {
    return remember(this.known, path, () => new Project(path));
  }

  referencesOf(project: Project): Project[] {
    return project.references.map((path) => this.at(path));
  }

  /** What has to be built for it: its references, and the libraries of the packages that its own depends on. */
  needsOf(project: Project): Project[] {
    const { root, byPackage } = this;
    return remember(this.needs, project, () => {
      const members = byPackage.size > 0 ? membersNeededBy(root, packageOf(root, project.folder)) : [];
      return [...this.referencesOf(project), ...members.flatMap((folder) => byPackage.get(folder) ?? [])];
    });
  }

  withNeeds(projects: Project[]): Project[] {
    return inDependencyOrder(projects, (project) => this.needsOf(project));
  }

  withReferences(projects: Project[]): Project[] {
    return inDependencyOrder(projects, (project) => this.referencesOf(project));
  }
}

/** The items and all that they lead to, each after its dependencies. */
export function inDependencyOrder<Item>(items: Item[], dependenciesOf: (item: Item) => Item[]): Item[] {
  const [seen, ordered] = [new Set<Item>(), [] as Item[]];
  const visit = (item: Item): void => {
    if (seen.has(item)) return;
    seen.add(item);
    dependenciesOf(item).forEach(visit);
    ordered.push(item);
  };
  items.forEach(visit);
  return ordered;
}
