// What a repository holds, and which of its folders are projects of its own.
import { join, posix } from 'node:path';
import { MAX_MANIFEST_BYTES } from '../../config/document.ts';
import { Layout } from '../../ecosystems/layout.ts';
import { jsonParser, type Manifest, parseOne, textsAt, tomlParser, yamlParser } from '../../ecosystems/manifest.ts';
import { CandidateFile } from '../../files/file.ts';
import { splitNul } from '../../git/command.ts';
import type { Repository } from '../../git/repository.ts';
import { groupBy, remember } from '../../support/collections.ts';
import { bytesOrNothing } from '../../support/disk.ts';
import { folderOf, foldersAbove } from '../../support/paths.ts';
import { DISK_RULES } from '../../view/rules.ts';
import { hiddenFolders } from '../../workspace/discover.ts';
import { ProjectFiles } from '../../workspace/filter.ts';

/** Names of folders whose files are test data, or are written by a program or by other people. */
export const FOREIGN_FOLDER =
  /^_*(([\w.]+-)?fixtures?|test[-_]?data|snapshots?|cassettes|vendor(ed)?|third[-_]?party|generated|node_modules)_*$/i;
/** A package in such a folder is a sample, unless a workspace names it as a member. */
const SAMPLE_FOLDER =
  /^_*([\w.]+-)?(examples?|samples?|demos?|templates?|starters?|playgrounds?|tests?)(-[\w.-]+)?_*$/i;
const MANIFESTS = ['package.json', 'pyproject.toml', 'Cargo.toml', 'go.mod'];
/** The file that lists a workspace's members, their manifest, and the keys of the list. */
const MEMBER_LISTS = [
  ['package.json', 'package.json', 'workspaces'],
  ['package.json', 'package.json', 'workspaces', 'packages'],
  ['pnpm-workspace.yaml', 'package.json', 'packages'],
  ['pyproject.toml', 'pyproject.toml', 'tool', 'uv', 'workspace', 'members'],
  ['Cargo.toml', 'Cargo.toml', 'workspace', 'members'],
] as const;

type Parsers = Record<string, (text: string) => unknown>;

export async function surveyOf(repo: Repository): Promise<Survey> {
  const paths = splitNul(await repo.git(['ls-files', '-z', '--cached', '--others', '--exclude-standard']));
  const yaml = await yamlParser();
  const parsers = { '.json': await jsonParser(), '.toml': await tomlParser(), '.yaml': yaml, '.yml': yaml };
  const root = { path: '.', prefix: '', directory: repo.root, configFile: '' };
  // `repo` would remember that there are no configs.
  const isHidden = await hiddenFolders(repo.refreshed(), root, DISK_RULES);
  return new Survey(repo.root, [...new Set(paths)].sort(), parsers, isHidden);
}

export function isInSample(path: string): boolean {
  return path.split('/').some((name) => SAMPLE_FOLDER.test(name));
}

export function isCargoWorkspace(folder: string, survey: Survey): boolean {
  return 'workspace' in survey.data(`${folder}Cargo.toml`);
}

/** Paths are counted from the top of the work tree, and folders are prefixes: `a/b/`, or nothing for the top. */
export class Survey {
  private readonly byName: Map<string, string[]>;
  private readonly byFolder: Map<string, string[]>;
  private readonly known: Set<string>;
  private readonly parsed = new Map<string, Manifest>();
  private readonly contents = new Map<string, ProjectFiles>();
  private readonly files: CandidateFile[];
  private readonly members: Set<string>;

  constructor(
    readonly root: string,
    readonly paths: string[],
    private readonly parsers: Parsers,
    /** No `each` runs in such a folder. */
    readonly isHidden: (prefix: string) => boolean,
  ) {
    this.byName = groupBy(paths, (path) => posix.basename(path));
    this.byFolder = groupBy(paths, folderOf);
    this.known = new Set(['', ...paths.flatMap((path) => [path, ...foldersAbove(path)])]);
    this.files = paths.map((path) => new CandidateFile(root, path));
    this.members = new Set(MEMBER_LISTS.flatMap(([list, manifest, ...keys]) => this.listed(list, manifest, keys)));
  }

  /** Takes a file's path, or a prefix. */
  has(path: string): boolean {
    return this.known.has(path);
  }

  named(name: string | RegExp): string[] {
    const names = typeof name === 'string' ? [name] : [...this.byName.keys()].filter((one) => name.test(one));
    return names.flatMap((one) => this.byName.get(one) ?? []).sort();
  }

  /** The same, of the repository's own projects. */
  own(name: string | RegExp): string[] {
    return this.named(name).filter((path) => this.isOwn(folderOf(path)));
  }

  isOwn(prefix: string): boolean {
    if (prefix === '') return true;
    const names = prefix.split('/');
    if (this.isHidden(prefix) || names.some((name) => FOREIGN_FOLDER.test(name) || name.startsWith('.'))) return false;
    return this.members.has(prefix) || !isInSample(prefix);
  }

  /** The packages that are no projects of the repository, such as templates. */
  samples(): string[] {
    const folders = MANIFESTS.flatMap((name) => this.named(name)).map(folderOf);
    return [...new Set(folders)].filter((prefix) => !this.isOwn(prefix));
  }

  /** The files of that folder itself, and not of those below it. */
  directlyIn(prefix: string): string[] {
    return this.byFolder.get(prefix) ?? [];
  }

  filesIn(prefix: string): ProjectFiles {
    const below = (): CandidateFile[] => this.files.filter(({ path }) => path.startsWith(prefix));
    return remember(this.contents, prefix, () => ProjectFiles.within(prefix, below()));
  }

  /** Empty if the file cannot be read. */
  text(path: string): string {
    return this.bytes(path)?.toString().replaceAll('\r\n', '\n') ?? '';
  }

  /** What a JSON, TOML or YAML file says. Empty if it is broken. */
  data(path: string): Manifest['data'] {
    return this.manifest(path).data;
  }

  private bytes(path: string): Buffer | undefined {
    return this.has(path) ? bytesOrNothing(join(this.root, path), MAX_MANIFEST_BYTES) : undefined;
  }

  private manifest(path: string): Manifest {
    const parse = this.parsers[posix.extname(path)] ?? (() => ({}));
    return remember(this.parsed, path, () => parseOne(path, folderOf(path), this.bytes(path), parse));
  }

  private listed(list: string, manifest: string, keys: string[]): string[] {
    const layout = new Layout(new Map(this.named(manifest).map((path) => [folderOf(path), this.manifest(path)])));
    return this.named(list).flatMap((path) => {
      const globs = isInSample(path) ? [] : textsAt(this.data(path), ...keys);
      const matching = (glob: string): string[] => layout.matching(folderOf(path), glob).map(({ prefix }) => prefix);
      const removed = globs.flatMap((glob) => (glob.startsWith('!') ? matching(glob.slice(1)) : []));
      return globs.flatMap(matching).filter((prefix) => !removed.includes(prefix));
    });
  }
}
