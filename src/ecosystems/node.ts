// The workspaces of npm, Yarn, Bun and pnpm. Versions are not compared: each manager has its own rules and settings for
// when a member wins over the registry, and an edge too many only costs time.
import { posix } from 'node:path';
import { textOf } from '../config/document.ts';
import { remember } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import { faultOver, Layout, linksTo } from './layout.ts';
import { type Manifest, textsAt } from './manifest.ts';
import { Members, targetsAcross } from './members.ts';
import { LOCK_FILES, TSCONFIG } from './names.ts';
import { type Dependency, dependenciesIn, type Extension, extensionsIn, redirectsIn } from './node-dependencies.ts';
import { NODE_FILES, type NodeManifests, PNPM_WORKSPACE, readNodeManifests, YARN_SETTINGS } from './node-manifests.ts';
import type { Ecosystem } from './package.ts';

const ENTRY_POINTS = ['main', 'module', 'exports', 'bin', 'browser', 'types', 'typings'];
/** To npm, `file://../a` is relative, and `a/b/c` is a folder though `a/b` is on GitHub. */
const PATH = /^(?:(?:workspace:|file:\/+)?(?=\.\.?(?:[/\\]|$))|(?:file|link|portal):|(?=(?:[^/:#]+\/){2}))(.*)/s;
const ALIAS = /^(?:npm|workspace):((?:@[^/@]+\/)?[^/@]+)(?:@|$)/;

interface Workspace {
  prefix: string;
  pins: string[];
  members: Members;
  hasMembers: boolean;
  scopes: Set<string | undefined>;
  /** What its catalogs and overrides put in the place of a name. */
  redirects: Map<string, Dependency[]>;
  extensions: Extension[];
}

export const node: Ecosystem = {
  name: 'npm',
  names: [...NODE_FILES, 'tsconfig.json', 'jsconfig.json'],
  async packagesIn(files) {
    const read = await readNodeManifests(files);
    const { manifests, pnpmFiles, yarnFiles } = read;
    const layout = new Layout(manifests);
    const workspaces = workspacesByMember(layout, read);
    const targetsFrom = targetsAcross(workspaces, (prefix, workspace) => declaredBy(layout, prefix, workspace));
    const packages = [...manifests.values()].map(({ path, prefix, data }) => {
      const own = workspaces.get(prefix) ?? [];
      const pins = [path, ...LOCK_FILES.npm.map((name) => prefix + name)].concat(...own.map((one) => one.pins));
      const isRoot = own.some((workspace) => workspace.prefix === prefix && workspace.hasMembers);
      return {
        prefix,
        ...linksTo(targetsFrom(prefix), pins),
        fault: faultOver(prefix, manifests, pnpmFiles, yarnFiles),
        holdsProjects: isRoot || (prefix === '' && !ENTRY_POINTS.some((key) => data[key])),
      };
    });
    const tsconfigs = files.paths.filter((path) => TSCONFIG.test(path) && !`/${path}`.includes('/node_modules/'));
    if (tsconfigs.length === 0) return packages;
    const { tsconfigProjects } = await import('./tsconfig/projects.ts');
    const named = (from: string, name: string): Manifest[] => packagesNamed(layout, workspaces, from, name);
    return [...packages, ...(await tsconfigProjects(files, tsconfigs, packages, named))];
  },
};

/** As Node looks for a name: in the dependencies and workspaces of each folder from `from` upward. */
function packagesNamed(layout: Layout, workspaces: Map<string, Workspace[]>, from: string, name: string): Manifest[] {
  for (const prefix of [from, ...foldersAbove(from)]) {
    const declared = dependenciesIn(layout.manifests.get(prefix)?.data).filter((one) => one.name === name);
    const found = (workspaces.get(prefix) ?? [undefined])
      .flatMap((workspace) => targetsOf(layout, prefix, [...declared, { name, spec: '' }], workspace))
      .flatMap((target) => layout.manifests.get(target) ?? []);
    if (found.length > 0) return [...new Set(found)];
  }
  return [];
}

function declaredBy(layout: Layout, prefix: string, workspace: Workspace | undefined): string[] {
  const manifest = layout.manifests.get(prefix);
  const own = targetsOf(layout, prefix, dependenciesIn(manifest?.data), workspace);
  if (!manifest || !workspace) return own;
  const added = workspace.extensions.flatMap(({ name, dependencies }) => {
    if (namesOf(manifest).includes(name)) return targetsOf(layout, prefix, dependencies, workspace);
    // The manifests do not tell who gets a package from the registry, so what extends one counts for every member.
    return workspace.members.named(name).length > 0 ? [] : targetsOf(layout, workspace.prefix, dependencies, workspace);
  });
  return [...own, ...added];
}

function targetsOf(layout: Layout, prefix: string, dependencies: Dependency[], workspace?: Workspace): string[] {
  const targets: string[] = [];
  for (const dependency of dependencies) {
    targets.push(...resolve(layout, prefix, dependency, workspace));
    if (!workspace) continue;
    for (const other of workspace.redirects.get(dependency.name) ?? [])
      targets.push(...resolve(layout, workspace.prefix, other, workspace));
  }
  return targets;
}

function resolve(layout: Layout, from: string, { name, spec }: Dependency, workspace: Workspace | undefined): string[] {
  const path = PATH.exec(spec)?.[1];
  if (path !== undefined) return layout.targetsAt(from, path);
  if (!workspace) return [];
  const { prefix, members, scopes } = workspace;
  // Yarn also takes a member's path from the root.
  const atPath = /^workspace:\w/.test(spec) ? layout.matching(prefix, spec.slice('workspace:'.length)) : [];
  const alias = ALIAS.exec(spec)?.[1];
  const aliased = alias ? members.named(alias) : [];
  const looksLocal = spec.startsWith('workspace:') || spec === '*' || scopes.has(scopeOf(name));
  const named = members.named(name, looksLocal && aliased.length === 0);
  return [...named, ...aliased, ...atPath.map((member) => member.prefix)];
}

function workspacesByMember(
  layout: Layout,
  { manifests, pnpmFiles, yarnFiles }: NodeManifests,
): Map<string, Workspace[]> {
  const listed = new Map<string, Manifest[]>();
  for (const root of [...manifests.values(), ...pnpmFiles.values()]) {
    const globs = globsOf(root);
    if (globs.length > 0) listed.set(root.prefix, [...(listed.get(root.prefix) ?? []), ...expand(layout, root, globs)]);
  }
  // Overrides also hold for a package that has no members.
  const overriding = [...manifests.values()]
    .filter(({ data }) => data.overrides || data.resolutions || data.pnpm)
    .map(({ prefix }) => prefix);
  for (const prefix of [...pnpmFiles.keys(), ...yarnFiles.keys(), ...overriding]) remember(listed, prefix, () => []);

  const byMember = new Map<string, Workspace[]>();
  for (const [prefix, direct] of listed) {
    const root = manifests.get(prefix);
    const members = new Set(direct);
    // In Yarn, a member may list more members.
    for (const member of members) for (const inner of listed.get(member.prefix) ?? []) members.add(inner);
    if (root) members.delete(root);
    const names = new Set([...members].flatMap(namesOf));
    // The root holds every member, and often shares a name with the chief one.
    const isRootNamed = root && !root.fault && !namesOf(root).some((name) => names.has(name));
    const settings = [root?.data.pnpm, pnpmFiles.get(prefix)?.data, yarnFiles.get(prefix)?.data];
    const workspace = {
      prefix,
      pins: [...LOCK_FILES.npm, PNPM_WORKSPACE, YARN_SETTINGS].map((name) => prefix + name),
      members: new Members(isRootNamed ? [...members, root] : members, namesOf),
      hasMembers: members.size > 0,
      scopes: new Set([...names].flatMap((name) => scopeOf(name) ?? [])),
      redirects: redirectsIn([root?.data, root?.data.workspaces, ...settings]),
      extensions: settings.flatMap(extensionsIn),
    };
    for (const member of [prefix, ...[...members].map((one) => one.prefix)])
      remember(byMember, member, () => []).push(workspace);
  }
  return byMember;
}

function globsOf({ path, data, fault }: Manifest): string[] {
  // Until version 10, pnpm takes a lack of `packages` to mean all.
  if (path.endsWith(PNPM_WORKSPACE)) return data.packages ? textsAt(data, 'packages') : ['**'];
  const globs = fault ? ['**'] : [...textsAt(data, 'workspaces'), ...textsAt(data, 'workspaces', 'packages')];
  // To npm, a backslash is a separator on every system.
  return globs.map((glob) => glob.replaceAll('\\', '/'));
}

/** The managers disagree on a glob that follows a negated one, so a package is out only if all leave it out. */
function expand(layout: Layout, { prefix }: Manifest, globs: string[]): Manifest[] {
  const members = new Set<Manifest>();
  const negations: Set<Manifest>[] = [];
  for (const glob of globs) {
    const matched = layout.matching(prefix, glob.replace(/^!*\/*/, ''));
    if (/^!(?:!!)*(?!!)/.test(glob)) {
      negations.push(new Set(matched.filter((member) => members.delete(member))));
      continue;
    }
    // npm forgets the whole of a negation if a later glob lies within it.
    const undone = negations.filter((out) => matched.length > 0 && matched.every((member) => out.has(member)));
    for (const member of [...matched, ...undone.flatMap((out) => [...out])]) members.add(member);
  }
  return [...members].filter(({ path }) => !`/${path.slice(prefix.length)}`.includes('/node_modules/'));
}

function namesOf({ prefix, text, data, fault }: Manifest): string[] {
  if (fault) {
    const outermost = text.slice(text.indexOf('{') + 1).replace(/\{[^{}]*\}/g, '');
    return [...outermost.matchAll(/"name"\s*:\s*"([^"\r\n]+)"/g)].map(([, name]) => name as string);
  }
  const name = textOf(data.name);
  if (name) return [name];
  // npm names it after its folder.
  return [/(?:^|\/)(@[^/]+\/[^/]+)\/$/.exec(prefix)?.[1] ?? posix.basename(prefix)];
}

function scopeOf(name: string): string | undefined {
  return name.startsWith('@') ? name.slice(0, name.indexOf('/')) : undefined;
}
