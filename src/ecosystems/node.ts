// The workspaces of npm, Yarn, Bun and pnpm. Versions are not compared: each manager has its own rules and settings for
// when a member wins over the registry, and an edge too many only costs time.
import { posix } from 'node:path';
import { isTable, textOf } from '../config/document.ts';
import { groupBy, remember } from '../support/collections.ts';
import { faultOver, Layout, linksTo } from './layout.ts';
import { jsonParser, type Manifest, parseAll, textsAt, valuesAt, yamlParser } from './manifest.ts';
import { Members, targetsAcross } from './members.ts';
import type { Ecosystem } from './package.ts';

const MANIFEST = 'package.json';
const PNPM_WORKSPACE = 'pnpm-workspace.yaml';
const LOCKS = ['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'pnpm-lock.yaml', 'bun.lock', 'bun.lockb'];
const KINDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
/** To npm, `file://../a` is relative, and `a/b/c` is a folder though `a/b` is on GitHub. */
const PATH = /^(?:(?:workspace:|file:\/+)?(?=\.\.?(?:[/\\]|$))|(?:file|link|portal):|(?=(?:[^/:#]+\/){2}))(.*)/s;
const ALIAS = /^(?:npm|workspace):((?:@[^/@]+\/)?[^/@]+)(?:@|$)/;

interface Dependency {
  name: string;
  spec: string;
}

interface Workspace {
  prefix: string;
  pins: string[];
  members: Members;
  scopes: Set<string | undefined>;
  /** What its catalogs and overrides put in the place of a name. */
  redirects: Map<string, Dependency[]>;
}

export const node: Ecosystem = {
  name: 'npm',
  names: [MANIFEST, PNPM_WORKSPACE],
  async packagesIn(files) {
    const manifests = await parseAll(files, MANIFEST, jsonParser);
    const pnpmFiles = await parseAll(files, PNPM_WORKSPACE, yamlParser);
    const layout = new Layout(manifests);
    const workspaces = workspacesByMember(layout, manifests, pnpmFiles);
    const targetsFrom = targetsAcross(workspaces, (prefix, workspace) => targetsOf(layout, prefix, workspace));
    return [...manifests.values()].map(({ path, prefix }) => {
      const own = workspaces.get(prefix) ?? [];
      const pins = [path, ...LOCKS.map((name) => prefix + name)].concat(...own.map((workspace) => workspace.pins));
      return { prefix, ...linksTo(targetsFrom(prefix), pins), fault: faultOver(prefix, manifests, pnpmFiles) };
    });
  },
};

function targetsOf(layout: Layout, prefix: string, workspace: Workspace | undefined): string[] {
  const data = layout.manifests.get(prefix)?.data;
  const targets: string[] = [];
  for (const kind of KINDS)
    for (const dependency of dependenciesAt(data, kind)) {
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
  manifests: Map<string, Manifest>,
  pnpmFiles: Map<string, Manifest>,
): Map<string, Workspace[]> {
  const listed = new Map<string, Manifest[]>();
  for (const root of [...manifests.values(), ...pnpmFiles.values()]) {
    const globs = globsOf(root);
    if (globs.length > 0) listed.set(root.prefix, [...(listed.get(root.prefix) ?? []), ...expand(layout, root, globs)]);
  }
  // Overrides also hold for a package that has no members.
  const overriding = [...manifests.values()]
    .filter(({ data }) => data.overrides || data.resolutions || valuesAt(data, 'pnpm', 'overrides').length > 0)
    .map(({ prefix }) => prefix);
  for (const prefix of [...pnpmFiles.keys(), ...overriding]) remember(listed, prefix, () => []);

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
    const workspace = {
      prefix,
      pins: [...LOCKS, PNPM_WORKSPACE].map((name) => prefix + name),
      members: new Members(isRootNamed ? [...members, root] : members, namesOf),
      scopes: new Set([...names].flatMap((name) => scopeOf(name) ?? [])),
      redirects: redirectsIn([root?.data, root?.data.pnpm, root?.data.workspaces, pnpmFiles.get(prefix)?.data]),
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

function redirectsIn(tables: unknown[]): Map<string, Dependency[]> {
  const redirects = tables
    .flatMap((table) => [
      ...['catalog', 'overrides', 'resolutions'].flatMap((key) => dependenciesAt(table, key)),
      ...['catalogs', 'overrides'].flatMap((key) => dependenciesAt(table, key, '*')),
    ])
    .map(({ name, spec }) => ({ name: selectedName(name), spec }));
  return groupBy(redirects, ({ name }) => name);
}

/** The `b` of `a>b@1`, `a/b` or `b@>1`. */
function selectedName(selector: string): string {
  const last = selector.split(/(?<![@ |])>(?!=)/).at(-1) as string;
  return /(?:^|\/)((?:@[^/@]+\/)?[^/@]+)(?:@[^/]*)?$/.exec(last)?.[1] ?? last;
}

function dependenciesAt(data: unknown, ...keys: string[]): Dependency[] {
  const dependencies: Dependency[] = [];
  for (const table of valuesAt(data, ...keys))
    if (isTable(table)) for (const name in table) dependencies.push({ name, spec: textOf(table[name]) ?? '' });
  return dependencies;
}

function namesOf({ prefix, text, data, fault }: Manifest): string[] {
  if (fault) {
    const outermost = text.slice(text.indexOf('{') + 1).replace(/\{[^{}]*\}/g, '');
    return [...outermost.matchAll(/"name"\s*:\s*"([^"\r\n]+)"/g)].map(([, name]) => name as string);
  }
  if (typeof data.name === 'string' && data.name) return [data.name];
  // npm names it after its folder.
  return [/(?:^|\/)(@[^/]+\/[^/]+)\/$/.exec(prefix)?.[1] ?? posix.basename(prefix)];
}

function scopeOf(name: string): string | undefined {
  return name.startsWith('@') ? name.slice(0, name.indexOf('/')) : undefined;
}
