// Reads tsconfigs, and the files that they extend or refer to, whatever those are named.
import { parseJsonc } from '../../builtins/formats/jsonc.ts';
import { folderOf } from '../../support/paths.ts';
import { pathAt } from '../layout.ts';
import { type Manifest, parseOne, textsAt, valuesAt } from '../manifest.ts';
import type { Manifests } from '../package.ts';
import { configsExportedBy, type PackagesNamed, packageIn } from './specifier.ts';

export interface Config extends Manifest {
  /** In the order of `extends`. Undefined for one that is not in the repository, such as a registry's. */
  bases: (Config | undefined)[];
  /** The files that decide what `bases` are. They may not exist. */
  pins: string[];
  /** The folders of the packages that it names in `extends`. */
  packages: string[];
  /** The paths of the configs that it refers to. They may not exist. */
  references: string[];
}

/** The configs at `paths` and all that they refer to, by path. Those that are only extended are among their `bases`. */
export async function readConfigs(
  files: Manifests,
  paths: string[],
  packagesNamed: PackagesNamed,
): Promise<Map<string, Config>> {
  const opened = new Map<string, Config | undefined>();
  const listed = new Set(paths);
  const open = async (path: string): Promise<Config | undefined> => {
    if (opened.has(path)) return opened.get(path);
    const bytes = await files.readOther(path);
    const config = bytes || listed.has(path) ? configOf(path, bytes) : undefined;
    opened.set(path, config);
    return config;
  };
  const firstOf = async (candidates: string[]): Promise<Config | undefined> => {
    for (const path of candidates) if (await open(path)) return opened.get(path);
    return undefined;
  };

  const projects = new Map<string, Config>();
  const wanted = new Set(paths);
  for (const path of wanted) {
    const config = await open(path);
    if (config) projects.set(path, config);
    for (const reference of config?.references ?? []) wanted.add(reference);
  }
  // The loop also reaches the bases that it opens.
  for (const config of opened.values()) if (config) await findBases(config, packagesNamed, firstOf);
  return projects;
}

function configOf(path: string, bytes: Buffer | undefined): Config {
  const manifest = parseOne(path, folderOf(path), bytes, (text) => parseJsonc(text) ?? {});
  const references = valuesAt(manifest.data, 'references')
    .flatMap((reference) => textsAt(reference, 'path'))
    .flatMap((name) => pathAt(manifest.prefix, name.endsWith('.json') ? name : `${name || '.'}/tsconfig.json`) ?? []);
  return { ...manifest, bases: [], pins: [], packages: [], references };
}

async function findBases(
  config: Config,
  packagesNamed: PackagesNamed,
  firstOf: (candidates: string[]) => Promise<Config | undefined>,
): Promise<void> {
  const extend = async (candidates: string[]): Promise<void> => {
    config.pins.push(...candidates);
    config.bases.push(await firstOf(candidates));
  };
  for (const written of textsAt(config.data, 'extends')) {
    const specifier = written.replaceAll('\\', '/').replace(/^\.\.?$/, '$&/tsconfig.json');
    const isRelative = /^\.\.?\//.test(specifier);
    const named = packageIn(isRelative ? specifier : `node_modules/${specifier}`);
    if (!named) {
      const path = isRelative ? pathAt(config.prefix, specifier) : undefined;
      await extend(path ? [path, ...(path.endsWith('.json') ? [] : [`${path}.json`])] : []);
      continue;
    }
    const manifests = packagesNamed(config.prefix, named.name);
    if (manifests.length === 0) await extend([]);
    for (const manifest of manifests) {
      config.packages.push(manifest.prefix);
      config.pins.push(manifest.path);
      await extend(configsExportedBy(manifest, named.subpath));
    }
  }
}
