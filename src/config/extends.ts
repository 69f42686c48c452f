// Lays a config over the ones that it extends.

import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fsPath } from '../support/bytes.ts';
import { reasonOf } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { type AutohooksMode, BUNDLED_REPOS, repoAddress } from './names.ts';
import type { Config, HookConfig } from './schema.ts';
import { errorAt, type Origin } from './source.ts';

/** One file's own settings. Its hooks and repositories may be incomplete. */
export interface Layer {
  file: string;
  config: Partial<Config>;
}

export interface LoadedConfig extends Config {
  /** For a config that extends others: which, and where each item of `repos` and each of its hooks was written. */
  provenance?: { bases: string[]; repos: { origin: Origin; hooks: Origin[] }[] };
  /** Set if the hooks are autohooks plugins. */
  autohooksMode?: AutohooksMode;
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

/** The files in the order in which they apply, `own` last. A base that is reached twice counts once. */
export async function layersOf(own: Layer, loadBase: (file: string) => Promise<Layer['config']>): Promise<Layer[]> {
  const layers = new Map<string, Layer>();
  const visit = async (layer: Layer, trail: string[]): Promise<void> => {
    for (const [index, name] of [layer.config.extends ?? []].flat().entries()) {
      const file = resolve(dirname(layer.file), name);
      const refuse = (message: string, hint: string): Promise<Error> =>
        Array.isArray(layer.config.extends)
          ? errorAt({ file: layer.file, path: ['extends'] }, index, message, hint)
          : errorAt({ file: layer.file, path: [] }, 'extends', message, hint);
      let real: string;
      try {
        real = realpathSync(fsPath(file));
      } catch (error) {
        throw await refuse(
          `cannot extend \`${name}\`: ${reasonOf(error)}`,
          'Give a path from the folder of this file.',
        );
      }
      if (trail.includes(real)) {
        const cycle = [...trail.slice(trail.indexOf(real)), real].map(displayPath).join(' -> ');
        throw await refuse(`\`extends\` forms a cycle: ${cycle}`, 'Remove one of these links.');
      }
      if (!layers.has(real)) await visit({ file, config: await loadBase(file) }, [...trail, real]);
    }
    layers.set(trail.at(-1) ?? '', layer);
  };
  await visit(own, [realpathSync(fsPath(own.file))]);
  return [...layers.values()];
}

export async function mergeLayers(layers: Layer[]): Promise<LoadedConfig> {
  const settings: Partial<Config> = {};
  const items: Item[] = [];
  const pins: Pin[] = [];
  for (const { file, config } of layers) {
    const { repos = [], orphan: _orphan, auto_update, update = auto_update, priorities, ...rest } = config;
    // Inherited hooks go on using the names of their own file.
    Object.assign(settings, rest, update && { update }, { priorities: { ...settings.priorities, ...priorities } });
    const inherited = new Set(items);
    for (const [index, { repo, rev, hooks }] of repos.entries()) {
      const own = { key: keyOf(repo, file), repo, rev, origin: { file, path: ['repos', index] } };
      const pin = rev !== undefined || BUNDLED_REPOS.includes(repo) ? own : await earlierPin(own, pins);
      if (rev !== undefined) pins.push(pin);
      for (const [position, hook] of hooks.entries()) {
        const item = { pin, settings: hook, origin: { file, path: ['repos', index, 'hooks', position] } };
        const base = baseOf(item, [...inherited]);
        if (base && inherited.delete(base)) override(base, item, rev !== undefined);
        else items.push(item);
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
  return {
    ...settings,
    orphan: layers.at(-1)?.config.orphan ?? false,
    repos: entries.map(({ pin: { repo, rev }, own }) => ({ repo, rev, hooks: own.map((item) => item.settings) })),
    provenance: {
      bases: layers.slice(0, -1).map(({ file }) => file),
      repos: entries.map(({ pin, own }) => ({ origin: pin.origin, hooks: own.map((item) => item.origin) })),
    },
  } as LoadedConfig;
}

function keyOf(repo: string, file: string): string {
  return BUNDLED_REPOS.includes(repo) ? repo : repoAddress(repo, file).replace(/(\.git)?\/*$/, '');
}

async function earlierPin({ key, repo, origin }: Pin, pins: Pin[]): Promise<Pin> {
  const pin = pins.findLast((other) => other.key === key);
  if (pin) return pin;
  throw await errorAt(origin, 'repo', `\`${repo}\` has no \`rev\`, here or in a base`, 'Add a tag or a commit.');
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
