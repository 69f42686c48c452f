// Go's modules: the folders that `replace` names, and the modules that a go.work uses together.
import { groupBy, remember } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import { parseGoFile } from './go-syntax.ts';
import { faultOver, folderAt, Layout } from './layout.ts';
import { type Manifest, parseAll, valuesAt } from './manifest.ts';
import { Members } from './members.ts';
import type { Ecosystem, Manifests, Package } from './package.ts';

/** It may let through a line that is no import, which at worst adds an edge. */
const IMPORT_LINE =
  '^[[:space:]]*(import[[:space:](]*)?(/[*].*[*]/[[:space:]]*)?([^[:space:]"]+[[:space:]]+)?["`][^"` ]+["`][[:space:])]*($|/|;)';
const IMPORT_PATH = /["`](\w[\w.~+/-]{0,500})["`]/g;

interface Workspace {
  file: Manifest;
  modules: Manifest[];
  /** The other modules that its replacements bring in. They too get the members. */
  guests: Manifest[];
  members: Members;
  /** A `replace` in any of its files holds for all its modules. */
  replacements: Map<string, Replacement[]>;
}

interface Replacement {
  module: string;
  folders: string[];
}

export const go: Ecosystem = {
  name: 'go',
  names: ['go.mod', 'go.work'],
  async packagesIn(files) {
    const modules = await parseAll(files, 'go.mod', async () => parseGoFile);
    const workFiles = await parseAll(files, 'go.work', async () => parseGoFile);
    const layout = new Layout(modules);
    const workspaces = [...workFiles.values()].map((file) => workspaceOf(file, modules, layout));
    const imports = workspaces.some((one) => one.modules.length > 1)
      ? await importsByModule(files, modules)
      : undefined;

    const alone = [...modules.values()].map((module) => ({
      prefix: module.prefix,
      dependencies: replacementsIn(module, layout).flatMap(({ folders }) => folders),
      pins: [module.path, `${module.prefix}go.sum`],
      fault: module.fault ?? faultOver(module.prefix, workFiles),
    }));
    return [...alone, ...workspaces.flatMap((workspace) => packagesOf(workspace, imports))];
  },
};

function workspaceOf(file: Manifest, all: Map<string, Manifest>, layout: Layout): Workspace {
  const used = linesOf(file, 'use').flatMap(([path]) => folderAt(file.prefix, path) ?? []);
  const modules = file.fault ? layout.matching(file.prefix, '**') : used.flatMap((folder) => all.get(folder) ?? []);
  const replacements = [file, ...modules].flatMap((manifest) => replacementsIn(manifest, layout));
  const replacing = new Set(replacements.flatMap(({ folders }) => folders));
  for (const { prefix } of modules) replacing.delete(prefix);
  return {
    file,
    modules,
    guests: [...replacing].flatMap((folder) => all.get(folder) ?? []),
    members: new Members(modules, namesOf),
    replacements: groupBy(replacements, ({ module }) => module),
  };
}

/** What the workspace adds to each of its modules, and its own folder. */
function packagesOf(workspace: Workspace, imports: Map<string, Set<string>> | undefined): Package[] {
  const { file, modules, guests, members, replacements } = workspace;
  const pins = [file.path, `${file.path}.sum`];
  const foldersOf = (name: string, looksLocal = false): string[] => [
    ...members.named(name, looksLocal),
    ...(replacements.get(name) ?? []).flatMap(({ folders }) => folders),
  ];
  const providersOf = (imported: string): string[] =>
    foldersAbove(`${imported}/.`)
      .map((prefix) => foldersOf(prefix.slice(0, -1)))
      .find((folders) => folders.length > 0) ?? [];
  const dependenciesOf = (module: Manifest): string[] => [
    // These are the versions that people, and Go itself, give to a module that has none.
    ...linesOf(module, 'require').flatMap(([name, version = '']) =>
      foldersOf(name, /^v0\.0\.0$|-0{12}$/.test(version)),
    ),
    ...linesOf(module, 'tool').flatMap(([name]) => providersOf(name)),
    ...[...(imports?.get(module.prefix) ?? [])].flatMap(providersOf),
  ];
  const inWorkspace = [
    ...modules.map((module) => ({ prefix: module.prefix, dependencies: dependenciesOf(module), pins })),
    ...guests.map((module) => ({ prefix: module.prefix, dependencies: dependenciesOf(module), pins: [] })),
  ];
  const outside = modules.map(({ prefix }) => prefix).filter((prefix) => !prefix.startsWith(file.prefix));
  const holdsProjects = modules.some(({ prefix }) => prefix !== file.prefix);
  return [...inWorkspace, { prefix: file.prefix, dependencies: outside, pins, fault: file.fault, holdsProjects }];
}

/** In a workspace, one module may import another without requiring it, so only the sources tell. */
async function importsByModule(files: Manifests, modules: Map<string, Manifest>): Promise<Map<string, Set<string>>> {
  const imports = new Map<string, Set<string>>();
  for (const [path, lines] of await files.search('*.go', IMPORT_LINE)) {
    const module = foldersAbove(path).find((prefix) => modules.has(prefix));
    if (module === undefined) continue;
    const names = remember(imports, module, () => new Set<string>());
    for (const [, name] of lines.join('\n').matchAll(IMPORT_PATH)) names.add(name as string);
  }
  return imports;
}

function replacementsIn(manifest: Manifest, layout: Layout): Replacement[] {
  return linesOf(manifest, 'replace').map((words) => {
    const target = words.at(-1) as string;
    return { module: words[0], folders: target.startsWith('.') ? layout.targetsAt(manifest.prefix, target) : [] };
  });
}

function namesOf(module: Manifest): string[] {
  if (!module.fault) return linesOf(module, 'module').map(([name]) => name);
  return [...module.text.matchAll(/^[ \t]*module[ \t]+["`]?([^\s"`(]+)/gm)].map(([, name]) => name as string);
}

function linesOf({ data }: Manifest, directive: string): [string, ...string[]][] {
  return valuesAt(data, directive) as [string, ...string[]][];
}
