// uv's workspaces, and the paths that uv, Poetry or a plain requirement names.
import { posix } from 'node:path';
import { remember } from '../support/collections.ts';
import { faultOver, Layout, linksTo } from './layout.ts';
import { entriesAt, type Manifest, parseAll, salvageTomlNames, textsAt, tomlParser, valuesAt } from './manifest.ts';
import { Members, targetsAcross } from './members.ts';
import { LOCK_FILES } from './names.ts';
import type { Ecosystem } from './package.ts';

const MANIFEST = 'pyproject.toml';
const REQUIREMENTS = [
  'project.dependencies',
  'project.optional-dependencies.*',
  'dependency-groups.*',
  'build-system.requires',
  'tool.uv.dev-dependencies',
].map((keys) => keys.split('.'));
const POETRY_TABLES = [['dependencies'], ['dev-dependencies'], ['group', '*', 'dependencies']];
/** What follows the `@` of a requirement, if it is counted from the project. */
const RELATIVE_URL = /@\s*(?:(?:file:\/*)?(?:\$\{PROJECT_ROOT\}|\{root:uri\})\/|file:(?!\/)|(?=\.))([^\s;#]*)/;

interface Workspace {
  root: Manifest;
  members: Members;
  sources: Map<string, unknown>;
}

export const python: Ecosystem = {
  name: 'pypi',
  names: [MANIFEST],
  async packagesIn(files) {
    const manifests = await parseAll(files, MANIFEST, tomlParser);
    const layout = new Layout(manifests);
    const workspaces = workspacesByMember(layout, manifests);
    const targetsFrom = targetsAcross(workspaces, (prefix, workspace) => targetsOf(layout, prefix, workspace));
    const roots = new Set(
      [...workspaces].flatMap(([prefix, own]) => own.map(({ root }) => root.prefix).filter((root) => root !== prefix)),
    );
    return [...manifests.values()].map(({ path, prefix, data }) => {
      const own = workspaces.get(prefix) ?? [];
      const locks = [prefix, ...own.map(({ root }) => root.prefix)].flatMap((at) =>
        LOCK_FILES.pypi.map((name) => at + name),
      );
      const links = linksTo(targetsFrom(prefix), [path, ...locks]);
      // One at the top may be there only for the settings of tools.
      const isPackage = data.project ?? data['build-system'] ?? valuesAt(data, 'tool', 'poetry')[0];
      const holdsProjects = roots.has(prefix) || (prefix === '' && !isPackage);
      return { prefix, ...links, fault: faultOver(prefix, manifests), holdsProjects };
    });
  },
};

function targetsOf(layout: Layout, prefix: string, workspace: Workspace | undefined): string[] {
  const data = layout.manifests.get(prefix)?.data;
  const requirements = REQUIREMENTS.flatMap((keys) => textsAt(data, ...keys));
  const poetry = POETRY_TABLES.flatMap((keys) => entriesAt(data, 'tool', 'poetry', ...keys));
  const sources = sourcesIn(data);
  const paths = [
    ...requirements.flatMap((requirement) => RELATIVE_URL.exec(requirement)?.[1] ?? []),
    ...[...sources.values(), ...poetry.map(([, source]) => source)].flatMap(pathsIn),
  ];
  const byPath = paths.flatMap((path) => layout.targetsAt(prefix, path));
  if (!workspace) return byPath;

  const { root, members, sources: inherited } = workspace;
  // What only the build backend knows of may be anything that has a source.
  const isDynamic = textsAt(data, 'project', 'dynamic').some((key) => key.endsWith('dependencies'));
  const names = new Set([
    ...[...requirements, ...poetry.map(([name]) => name)].map(nameIn),
    // A root's sources are there for its members.
    ...(root.prefix === prefix ? [] : sources.keys()),
    ...(isDynamic ? inherited.keys() : []),
  ]);
  const byName = [...names].flatMap((name) => {
    const source = sources.get(name) ?? inherited.get(name);
    const isMember = [source].flat().some((one) => valuesAt(one, 'workspace').includes(true));
    const inheritedPaths = pathsIn(inherited.get(name)).flatMap((path) => layout.targetsAt(root.prefix, path));
    return [...members.named(name, isMember), ...inheritedPaths];
  });
  return [...byPath, ...byName];
}

function workspacesByMember(layout: Layout, manifests: Map<string, Manifest>): Map<string, Workspace[]> {
  const byMember = new Map<string, Workspace[]>();
  for (const root of manifests.values()) {
    const [table] = root.fault ? [{ members: '**' }] : valuesAt(root.data, 'tool', 'uv', 'workspace');
    if (table === undefined) continue;
    const matching = (key: string) => textsAt(table, key).flatMap((glob) => layout.matching(root.prefix, glob));
    const excluded = new Set(matching('exclude'));
    const members = new Set([root, ...matching('members').filter((member) => !excluded.has(member))]);
    const workspace = { root, members: new Members(members, namesOf), sources: sourcesIn(root.data) };
    for (const member of members) remember(byMember, member.prefix, () => []).push(workspace);
  }
  return byMember;
}

function sourcesIn(data: unknown): Map<string, unknown> {
  return new Map(entriesAt(data, 'tool', 'uv', 'sources').map(([name, source]) => [nameIn(name), source]));
}

/** A source may be a list, with one for each platform. */
function pathsIn(source: unknown): string[] {
  return [source].flat().flatMap((one) => ['path', 'file', 'workspace'].flatMap((key) => textsAt(one, key)));
}

function namesOf({ prefix, text, data, fault }: Manifest): string[] {
  if (fault) return salvageTomlNames(text, ['project', 'tool.poetry']).map(nameIn);
  const [name = posix.basename(prefix)] = [
    ...textsAt(data, 'project', 'name'),
    ...textsAt(data, 'tool', 'poetry', 'name'),
  ];
  return [nameIn(name)];
}

/** The name at the start of a requirement, normalised as in PEP 503. */
function nameIn(requirement: string): string {
  return (/[\w.-]+/.exec(requirement)?.[0] ?? '').toLowerCase().replace(/[-_.]+/g, '-');
}
