// A project that is no package, such as `core/test`, is a part of the package around it.
import { groupBy } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';
import type { Declared } from './graph.ts';

/** What such projects get from those packages. */
export function fromPackagesAround(declared: Declared[]): Declared[] {
  const isPackage = ({ ecosystem, isTsconfig }: Declared): boolean => ecosystem !== undefined && !isTsconfig;
  const packages = groupBy(declared.filter(isPackage), ({ prefix }) => prefix);
  const others = groupBy(
    declared.filter((one) => !isPackage(one)),
    ({ prefix }) => prefix,
  );
  const hasTsconfig = (prefix: string): boolean => others.get(prefix)?.some(({ isTsconfig }) => isTsconfig) ?? false;
  return [...others.keys()].flatMap((prefix) => {
    const folders = [prefix, ...foldersAbove(prefix)];
    const homes = new Set([folders.find((folder) => packages.has(folder))]);
    // Imports in TypeScript pass by a package of another language.
    if (hasTsconfig(prefix))
      homes.add(folders.find((folder) => packages.get(folder)?.some(({ ecosystem }) => ecosystem === 'npm')));
    return [...homes].flatMap((home): Declared[] => {
      if (home === undefined || home === prefix) return [];
      const around = packages.get(home) ?? [];
      if (!around.some(({ holdsProjects }) => holdsProjects)) return [{ prefix, dependencies: [home], pins: [] }];
      // To depend on all of it would be to depend on every other project in it. A tsconfig between stands for a package.
      const between = foldersAbove(prefix).find((folder) => folder.length > home.length && hasTsconfig(folder));
      return around.map((one) => ({
        ...one,
        prefix,
        container: home,
        dependencies: one.dependencies.concat(between ?? []),
      }));
    });
  });
}
