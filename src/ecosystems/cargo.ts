// Cargo's workspaces and paths. A crate never gets another by its name alone, unless the root patches that name.
import { groupBy, remember } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import { faultOver, folderAt, Layout } from './layout.ts';
import { entriesAt, type Manifest, parseAll, textsAt, tomlParser, valuesAt } from './manifest.ts';
import type { Ecosystem } from './package.ts';

const MANIFEST = 'Cargo.toml';
const KINDS = ['dependencies', 'dev-dependencies', 'build-dependencies', 'dev_dependencies', 'build_dependencies'];

export const cargo: Ecosystem = {
  name: 'cargo',
  names: [MANIFEST],
  async packagesIn(files) {
    const manifests = await parseAll(files, MANIFEST, tomlParser);
    const layout = new Layout(manifests);
    const rootOf = rootFinder(manifests);
    return [...groupBy([...manifests.values()], rootOf)].flatMap(([root, members]) => {
      const targetsIn = (from: Manifest, source: unknown): string[] =>
        textsAt(source, 'path').flatMap((path) => layout.targetsAt(from.prefix, path));
      const patches = [...valuesAt(root.data, 'patch', '*', '*'), ...valuesAt(root.data, 'replace', '*')];
      const patched = patches.flatMap((source) => targetsIn(root, source));
      const own = new Set(members.map(({ prefix }) => prefix));
      return members.map((member) => {
        const targets = dependenciesOf(member).map(([name, source]) =>
          valuesAt(source, 'workspace').includes(true)
            ? targetsIn(root, valuesAt(root.data, 'workspace', 'dependencies', name)[0])
            : targetsIn(member, source),
        );
        // A patch also holds for what crates outside the workspace depend on, which its manifests do not tell.
        const mayBePatched = targets.some((folders) => folders.length === 0 || folders.some((one) => !own.has(one)));
        return {
          prefix: member.prefix,
          dependencies: [...targets.flat(), ...(mayBePatched ? patched : [])],
          pins: [member.path, root.path, `${root.prefix}Cargo.lock`],
          fault: faultOver(member.prefix, manifests) ?? root.fault,
          holdsProjects: member === root && members.length > 1,
        };
      });
    });
  },
};

function dependenciesOf({ data }: Manifest): [name: string, source: unknown][] {
  return [data, ...valuesAt(data, 'target', '*')].flatMap((table) => KINDS.flatMap((kind) => entriesAt(table, kind)));
}

/** `members` need not be expanded: Cargo refuses a crate below a root that neither has it nor excludes it. */
function rootFinder(manifests: Map<string, Manifest>): (crate: Manifest) => Manifest {
  const lists = new Map<string, Set<string | undefined>>();
  const isListed = (root: Manifest, key: string, { path }: Manifest): boolean => {
    const folders = () => new Set(textsAt(root.data, 'workspace', key).map((name) => folderAt(root.prefix, name)));
    const listed = remember(lists, root.path + key, folders);
    return foldersAbove(path).some((folder) => listed.has(folder));
  };
  const holds = (root: Manifest, crate: Manifest): boolean =>
    Boolean(root.fault ?? root.data.workspace) &&
    (root === crate || !isListed(root, 'exclude', crate) || isListed(root, 'members', crate));
  return (crate) => {
    const within = (folders: string[]): Manifest[] => folders.flatMap((folder) => manifests.get(folder) ?? []);
    const named = textsAt(crate.data, 'package', 'workspace').flatMap((path) => folderAt(crate.prefix, path) ?? []);
    return within(named)[0] ?? within(foldersAbove(crate.path)).find((root) => holds(root, crate)) ?? crate;
  };
}
