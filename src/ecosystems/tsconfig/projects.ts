// The folders that have a tsconfig or a jsconfig, and what those lead to.
import { groupBy } from '../../support/collections.ts';
import { folderOf } from '../../support/paths.ts';
import { linksTo } from '../layout.ts';
import type { Manifests, Package } from '../package.ts';
import { type Config, readConfigs } from './configs.ts';
import { takesIn } from './included.ts';
import { type Settings, settingsReader } from './settings.ts';
import type { PackagesNamed } from './specifier.ts';
import { Targets } from './targets.ts';

const MAIN = 'tsconfig.json';

/** `paths` are the configs that are known by their names, and `packages` are npm's. */
export async function tsconfigProjects(
  files: Manifests,
  paths: string[],
  packages: Package[],
  packagesNamed: PackagesNamed,
): Promise<Package[]> {
  const configs = await readConfigs(files, paths, packagesNamed);
  const byFolder = groupBy([...configs.values()], ({ prefix }) => prefix);
  const byPrefix = new Map(packages.map((one) => [one.prefix, one]));
  const targets = new Targets(files, byPrefix, new Set([...byPrefix.keys(), ...byFolder.keys()]), packagesNamed);
  const withMain = [...byFolder.keys()].filter((prefix) => configs.has(prefix + MAIN));
  const settingsOf = settingsReader();

  return [...byFolder].flatMap(([prefix, own]) => {
    const settings = new Map(own.map((config) => [config.path, settingsOf(config)]));
    const chains = [...new Set([...settings.values()].flatMap(({ chain }) => chain))];
    const references = own.flatMap((config) => config.references);
    // Of a package that holds all the others, the pins are enough.
    const named = chains.flatMap((config) => config.packages).filter((one) => one && !byPrefix.get(one)?.holdsProjects);
    const found = new Set([...references.map(folderOf), ...named]);
    for (const path of pathsIn(settings, 'files', 'include', 'baseUrl')) targets.addOutside(found, prefix, path);
    // A `baseUrl` at the top already leads to everything, and often comes with an alias for every project.
    for (const path of prefix && found.has('') ? [] : pathsIn(settings, 'aliases', 'lookups')) {
      targets.addOutside(found, prefix, path);
      targets.addNested(found, prefix, path);
    }
    const below = withMain.filter((other) => other !== prefix && other.startsWith(prefix));
    const tests = below.length > 0 ? behindMain(prefix, configs, settings).map(takesIn) : [];
    const [fault, ...otherFaults] = chains.flatMap((config) => config.fault ?? []);
    const project: Package = {
      prefix,
      ...linksTo([...found], [...chains.flatMap(({ path, pins }) => [path, ...pins]), ...references]),
      isTsconfig: true,
      included: below.filter((other) => tests.some((test) => test(other))),
      fault,
    };
    return [project, ...otherFaults.map((other) => ({ ...project, fault: other }))];
  });
}

function pathsIn(settings: Map<string, Settings>, ...keys: Exclude<keyof Settings, 'chain'>[]): string[] {
  const lists = new Set([...settings.values()].flatMap((one) => keys.map((key) => one[key])));
  return ([] as string[]).concat(...lists);
}

/** The folder's tsconfig.json, and those beside it that it refers to, as Vite's does to tsconfig.app.json. */
function behindMain(prefix: string, configs: Map<string, Config>, own: Map<string, Settings>): Settings[] {
  const paths = new Set([prefix + MAIN]);
  for (const path of paths) if (own.has(path)) for (const next of configs.get(path)?.references ?? []) paths.add(next);
  return [...paths].flatMap((path) => own.get(path) ?? []);
}
