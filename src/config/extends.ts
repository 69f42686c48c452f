// Lays a config over the ones that it extends.

import { quoteAll } from '../support/wording.ts';
import type { LayerStack } from './layers.ts';
import { type AutohooksMode, BUNDLED_REPOS, repoAddress } from './names.ts';
import type { Config, HookConfig } from './schema.ts';
import { errorAt, type Origin } from './source.ts';

export interface LoadedConfig extends Config {
  /** Set for a config that is made of several files. */
  provenance?: Provenance;
  /** Set if the hooks are autohooks plugins. */
  autohooksMode?: AutohooksMode;
}

interface Provenance {
  /** The bases that everyone has, apart from those of other repositories. */
  bases: string[];
  /** Those of them that do more than add hooks: they have settings or bases, or share a hook with another file. */
  shapingBases: string[];
  remotes: LayerStack['remotes'];
  /** Where each item of `repos` and each of its hooks was written. */
  repos: { origin: Origin; hooks: Origin[] }[];
  /** Whether the `update` table comes from another repository. */
  hasRemoteUpdate: boolean;
  personal?: {
    file: string;
    /** Whether it has top-level keys that bear on a run. */
    hasSettings: boolean;
    /** The config without it. */
    shared: LoadedConfig;
  };
}

interface Pin {
  /** Equal for spellings of one repository. */
  key: string;
  repo: string;
  rev: string | undefined;
  origin: Origin;
}

interface Item {
  pin: Pin;
  settings: HookConfig;
  origin: Origin;
}

const LOCAL_KEYS = ['name', 'entry', 'language'] as const;
const NOT_OF_A_RUN = ['repos', 'extends', 'update', 'auto_update', 'default_install_hook_types', 'hide_status', 'ci'];

/** Whether a file has top-level keys that bear on a run. */
export function bearsOnRun(config: Partial<Config>): boolean {
  return Object.keys(config).some((key) => !NOT_OF_A_RUN.includes(key));
}

export async function mergeLayers(
  { layers, remotes }: LayerStack,
  inWorkTree: (file: string) => string,
): Promise<LoadedConfig & { provenance: Provenance }> {
  // What rests on a base that was left out goes with it.
  const lacksBase = remotes.some(({ clone }) => !clone);
  const settings: Partial<Config> = {};
  const items: Item[] = [];
  const pins: Pin[] = [];
  const shaping = new Set<string>();
  for (const { at, config } of layers) {
    if (bearsOnRun(config) || config.extends) shaping.add(at.file);
    const { repos = [], orphan: _orphan, auto_update, update = auto_update, priorities, ...rest } = config;
    // Inherited hooks go on using the names of their own file.
    Object.assign(settings, rest, update && { update }, { priorities: { ...settings.priorities, ...priorities } });
    const [inherited, pinsOfBases] = [new Set(items), [...pins]];
    for (const [index, { repo, rev, hooks }] of repos.entries()) {
      const address = repoAddress(repo, inWorkTree(at.file)).replace(/(\.git)?\/*$/, '');
      // Where a base pins a repository by the name `tools`, that name goes on meaning it.
      const isPinnedInBase = pinsOfBases.some((other) => other.repo === repo && other.key === address);
      const isBundled = BUNDLED_REPOS.includes(repo) && rev === undefined && !isPinnedInBase;
      const own = { key: isBundled ? repo : address, repo, rev, origin: { ...at, path: ['repos', index] } };
      const pin = rev !== undefined || isBundled ? own : pins.findLast(({ key }) => key === own.key);
      if (!pin && lacksBase) continue;
      if (!pin)
        throw await errorAt(
          own.origin,
          'repo',
          `\`${repo}\` has no \`rev\`, here or in a base`,
          'Add a tag or a commit.',
        );
      const list = 'autohooksMode' in config ? ['pre-commit'] : ['repos', index, 'hooks'];
      if (rev !== undefined) pins.push(pin);
      for (const [position, hook] of hooks.entries()) {
        const item = { pin, settings: hook, origin: { ...at, path: [...list, position] } };
        const base = baseOf(item, [...inherited]);
        if (base && !at.isPersonal) shaping.add(base.origin.file).add(at.file);
        if (base && inherited.delete(base)) override(base, item, rev !== undefined);
        else if (!lacksBase || lackedBy(item).length === 0) items.push(item);
      }
    }
  }
  for (const item of items) await refuseIncomplete(item);

  // A pin that no hook uses any more is still kept up to date.
  const unused = pins.filter((pin) => !items.some((item) => item.pin === pin));
  const entries = [
    ...items.map((item) => ({ pin: item.pin, own: [item] })),
    ...unused.map((pin) => ({ pin, own: [] })),
  ];
  const shared = layers.filter(({ at }) => !at.isPersonal);
  const bases = shared.slice(0, -1).flatMap(({ at }) => (at.clone ? [] : at.file));
  return {
    ...settings,
    orphan: layers.at(-1)?.config.orphan ?? shared.at(-1)?.config.orphan ?? false,
    repos: entries.map(({ pin: { repo, rev }, own }) => ({ repo, rev, hooks: own.map((item) => item.settings) })),
    provenance: {
      bases,
      shapingBases: bases.filter((file) => shaping.has(file)),
      remotes: [...remotes],
      hasRemoteUpdate: Boolean(layers.findLast(({ config }) => config.update ?? config.auto_update)?.at.clone),
      repos: entries.map(({ pin, own }) => ({ origin: pin.origin, hooks: own.map((item) => item.origin) })),
    },
  } as LoadedConfig & { provenance: Provenance };
}

function baseOf(item: Item, inherited: Item[]): Item | undefined {
  const { id, alias = '' } = item.settings;
  const namesakes = inherited.filter(({ pin, settings }) => pin.key === item.pin.key && settings.id === id);
  const exact = namesakes.find(({ settings }) => (settings.alias ?? '') === alias);
  return exact ?? (alias === '' && namesakes.length === 1 && lackedBy(item).length > 0 ? namesakes[0] : undefined);
}

function override(base: Item, item: Item, hasOwnRev: boolean): void {
  const kept = Object.keys(base.settings).filter((key) => !Object.hasOwn(item.settings, key));
  const inherited = Object.fromEntries(kept.map((key) => [key, base.origin.inherited?.[key] ?? base.origin]));
  base.origin = { ...item.origin, inherited };
  base.settings = { ...base.settings, ...item.settings };
  if (hasOwnRev) base.pin = item.pin;
}

function lackedBy({ pin, settings }: Item): string[] {
  return pin.repo === 'local' ? LOCAL_KEYS.filter((key) => settings[key] === undefined) : [];
}

async function refuseIncomplete(item: Item): Promise<void> {
  const missing = lackedBy(item);
  if (missing.length === 0) return;
  const message = `the hook \`${item.settings.id}\` lacks ${quoteAll(missing)}, and overrides no hook that has them`;
  throw await errorAt(item.origin, 'id', message, "Add them, or use the `id` and `alias` of a base's hook.");
}
