// The paths that a tsconfig names, with those that it inherits, counted from the top of the work tree.
import { isTable } from '../../config/document.ts';
import { remember } from '../../support/collections.ts';
import { pathAt } from '../layout.ts';
import { textsAt } from '../manifest.ts';
import type { Config } from './configs.ts';

const CONFIG_DIR = /^\$\{configDir\}/i;

/** Paths may have wildcards. Those outside the repository are left out. */
export interface Settings {
  /** The config and all that it extends, the one that wins first. */
  chain: Config[];
  files: string[];
  include: string[];
  exclude: string[];
  baseUrl: string[];
  /** The targets of `paths`. */
  aliases: string[];
  /** Where else its imports and types may come from. */
  lookups: string[];
}

/** Hundreds of configs may inherit hundreds of `paths` from one base, so those are resolved once. */
export function settingsReader(): (config: Config) => Settings {
  const shared = new Map<string, string[]>();
  return (config) => {
    const lineage = lineageOf(config);
    const chain = lineage.filter((one) => one !== undefined);
    const resolve = (names: string[], from = config.prefix): string[] =>
      names.flatMap(
        (name) =>
          (CONFIG_DIR.test(name) ? pathAt(config.prefix, name.replace(CONFIG_DIR, './')) : pathAt(from, name)) ?? [],
      );
    const pathsOf = (owner: Config | undefined, ...keys: string[]): string[] =>
      resolve(textsAt(owner?.data, ...keys), owner?.prefix);

    // Unlike a list of files, an option is cleared by `null`.
    const setterOf = (key: string): Config | undefined =>
      chain.find(({ data }) => isTable(data.compilerOptions) && Object.hasOwn(data.compilerOptions, key));
    const option = (key: string): string[] => pathsOf(setterOf(key), 'compilerOptions', key);
    const listerOf = (key: string): Config | undefined => chain.find(({ data }) => data[key]);
    // A base that cannot be seen may set the list, unless one that wins over it does.
    const isCertain = (key: string): boolean => {
      const decisive = lineage.findIndex((one) => !one || one.fault || one.data[key]);
      return decisive < 0 || Boolean(lineage[decisive]?.data[key]);
    };

    const baseUrl = option('baseUrl');
    const aliasesOf = ({ path, prefix, text, data }: Config): string[] => {
      const [from = prefix] = baseUrl;
      const key = [path, from, /configDir/i.test(text) ? config.prefix : ''].join('\0');
      return remember(shared, key, () => resolve(textsAt(data, 'compilerOptions', 'paths', '*'), from));
    };
    const mapper = setterOf('paths');
    const types = textsAt(setterOf('types')?.data, 'compilerOptions', 'types').filter((name) => name.startsWith('.'));
    const takesAll = !isCertain('include') || !(listerOf('include') ?? listerOf('files'));
    return {
      chain,
      files: pathsOf(listerOf('files'), 'files'),
      include: [...pathsOf(listerOf('include'), 'include'), ...(takesAll ? [`${config.prefix}**/*`] : [])],
      exclude: isCertain('exclude') ? pathsOf(listerOf('exclude'), 'exclude') : [],
      baseUrl,
      aliases: mapper ? aliasesOf(mapper) : [],
      lookups: [...option('rootDirs'), ...option('typeRoots'), ...resolve(types)],
    };
  };
}

/** A later base wins over an earlier one, and so does all that it extends. */
function lineageOf(config: Config): (Config | undefined)[] {
  const lineage = new Set<Config | undefined>();
  for (const stack: (Config | undefined)[] = [config]; stack.length > 0; ) {
    const next = stack.pop();
    if (!lineage.has(next)) for (const base of next?.bases ?? []) stack.push(base);
    lineage.add(next);
  }
  return [...lineage];
}
