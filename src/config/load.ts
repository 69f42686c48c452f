import { existsSync } from 'node:fs';
import { PrekError, type Warn } from '../support/errors.ts';
import type { Schema } from './conform.ts';
import { configFormatOf } from './embedded.ts';
import { bearsOnRun, type LoadedConfig, mergeLayers } from './extends.ts';
import { type Layer, type LayerFile, type LayerSources, LayerStack, nameOf } from './layers.ts';
import { hookProblem, readLayer, refuse, validate } from './read-layer.ts';
import {
  type Config,
  type HookDefinition,
  ManifestSchema,
  type UpdateConfig,
  type UserSettings,
  UserSettingsSchema,
} from './schema.ts';
import { type Origin, readConfigSource, readSource } from './source.ts';
import { userSettingsFile } from './user-file.ts';

export interface PersonalFile {
  file: string;
  /** Its content, if it is on the shelf. */
  bytes?: Buffer;
}

interface Surroundings extends Omit<LayerSources, 'read'> {
  personal?: PersonalFile | undefined;
}

const NO_SURROUNDINGS: Surroundings = {
  openBase: ({ url }) => Promise.reject(new Error(`there is no store to clone ${url} into`)),
  inWorkTree: (file) => file,
};

/** With whatever it extends, and the personal config on top. */
export async function loadConfig(file: string, warn: Warn, surroundings = NO_SURROUNDINGS): Promise<LoadedConfig> {
  const { personal, inWorkTree } = surroundings;
  const own: Layer =
    configFormatOf(file) === 'autohooks'
      ? { at: { file }, config: await (await import('./autohooks.ts')).loadAutohooksConfig(file, warn), links: [] }
      : await readLayer({ file }, await readConfigSource(file), warn, false);
  const isWhole = own.config.extends === undefined;
  if (isWhole && !personal) return own.config as Config;

  const stack = new LayerStack({ ...surroundings, read: (at) => readBase(at, warn) });
  await stack.add(own);
  const shared = isWhole ? (own.config as Config) : await mergeAndCheck(stack, inWorkTree);
  if (!personal) return shared;

  const source = await readSource(personal.file, personal.bytes);
  await stack.add(await readLayer({ file: personal.file, isPersonal: true }, source, warn, true));
  const merged = await mergeAndCheck(stack, inWorkTree);
  const hasSettings = stack.layers.some(({ at, config }) => at.isPersonal && bearsOnRun(config));
  return { ...merged, provenance: { ...merged.provenance, personal: { file: personal.file, hasSettings, shared } } };
}

/** One file alone. A config that extends another may leave out what that will supply. */
export async function loadOwnConfig(file: string, warn: Warn): Promise<Partial<Config>> {
  return (await readLayer({ file }, await readConfigSource(file), warn, false)).config;
}

async function mergeAndCheck(stack: LayerStack, inWorkTree: (file: string) => string): ReturnType<typeof mergeLayers> {
  const merged = await mergeLayers(stack, inWorkTree);
  const problem = stack.remotes.every(({ clone }) => clone) && hookProblem(merged);
  if (!problem) return merged;
  const [, repo, , hook, key] = problem.path as [string, number, string, number, string];
  const origin = merged.provenance.repos[repo]?.hooks[hook] as Origin;
  const written = origin.inherited?.[key] ?? origin;
  return refuse(await readConfigSource(written.file), { ...problem, path: [...written.path, key] });
}

async function readBase(at: LayerFile, warn: Warn): Promise<Layer> {
  try {
    // What another repository's file is warned of is nothing that the user could mend.
    return await readLayer(at, await readConfigSource(at.file), at.clone ? () => {} : warn, true);
  } catch (error) {
    throw at.clone && error instanceof PrekError
      ? new PrekError(`in \`${nameOf(at)}\`: ${error.message}`, error)
      : error;
  }
}

export async function loadUserSettings(warn: Warn): Promise<UserSettings> {
  const file = userSettingsFile();
  return existsSync(file)
    ? ((await validate(await readSource(file), UserSettingsSchema as Schema, warn)) as UserSettings)
    : {};
}

/** The user's own defaults for `prek update`. */
export async function loadGlobalConfig(warn: Warn): Promise<UpdateConfig> {
  const settings = await loadUserSettings(warn);
  return settings.update ?? settings.auto_update ?? {};
}

export async function loadManifest(file: string, warn: Warn): Promise<HookDefinition[]> {
  const source = await readSource(file);
  if (source.document.value === null) {
    await refuse(source, { message: 'the manifest is empty', hint: 'List the hooks in it.', path: [], part: 'value' });
  }
  return (await validate(source, ManifestSchema as Schema, warn)) as HookDefinition[];
}
