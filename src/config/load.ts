import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { IS_WINDOWS } from '../support/environment.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { conform, type Problem, type Schema } from './conform.ts';
import { valueAt } from './document.ts';
import { type LoadedConfig, layersOf, mergeLayers } from './extends.ts';
import { isPyproject } from './pyproject.ts';
import {
  type Config,
  ConfigSchema,
  GlobalConfigSchema,
  type HookDefinition,
  ManifestSchema,
  PartialConfigSchema,
  type UpdateConfig,
} from './schema.ts';
import { describeProblem, errorAt, readSource, type Source } from './source.ts';

const MIGRATE = 'Run `prek migrate-config`.';
const MAX_WARNINGS_PER_KIND = 20;

/** With whatever it extends. */
export async function loadConfig(file: string, warn: Warn): Promise<LoadedConfig> {
  if (isPyproject(file)) return (await import('./autohooks.ts')).loadAutohooksConfig(file, warn);
  const config = await loadOwnConfig(file, warn);
  if (config.extends === undefined) return config as Config;
  const layers = await layersOf({ file, config }, (base) => loadOwnConfig(base, warn, true));
  const merged = await mergeLayers(layers);
  const undeclared = undeclaredPriority(merged);
  if (!undeclared) return merged;
  const [, repo, , hook] = undeclared.path as number[];
  const origin = merged.provenance?.repos[repo ?? 0]?.hooks[hook ?? 0] ?? { file, path: [] };
  throw await errorAt(origin, 'priority', undeclared.message, undeclared.hint);
}

/** One file alone. A base, or a config that extends one, may leave out what another file will supply. */
export async function loadOwnConfig(file: string, warn: Warn, isBase = false): Promise<Partial<Config>> {
  const source = await readSource(file);
  if (source.document.value === null) {
    await refuse(source, { message: 'the config is empty', hint: 'Start it with `repos:`.', path: [], part: 'value' });
  }
  if (Array.isArray(source.document.value)) {
    await refuse(source, {
      message: 'the config is a bare list, a format that pre-commit has retired',
      hint: MIGRATE,
      path: [],
      part: 'value',
    });
  }
  const outdated = [valueAt(source.document.value, ['repos'])]
    .flat()
    .findIndex((repo) => valueAt(repo, ['sha']) && !valueAt(repo, ['rev']));
  if (outdated >= 0)
    await refuse(source, {
      message: '`sha` is now called `rev`',
      hint: MIGRATE,
      path: ['repos', outdated, 'sha'],
      part: 'key',
    });
  const isPartial = isBase || extendsAnother(source.document.value);
  const config = (await validate(
    source,
    (isPartial ? PartialConfigSchema : ConfigSchema) as Schema,
    warn,
  )) as Partial<Config>;
  const undeclared = !isPartial && undeclaredPriority(config as Config);
  if (undeclared) await refuse(source, undeclared);
  for (const [index, { rev }] of (config.repos ?? []).entries()) {
    if (rev === undefined || rev.includes('.') || /^[\da-f]{7,}$/i.test(rev) || /^\D*\d{4}/.test(rev)) continue;
    const message = `\`${rev}\` looks like a mutable reference (a branch or a moving tag), and is fetched only once`;
    warn(
      await describeProblem(source, {
        message,
        hint: 'Pin a release or a commit; `prek update` does it for you.',
        path: ['repos', index, 'rev'],
        part: 'value',
      }),
    );
  }
  if (config.update && config.auto_update) {
    const message = 'ignored `auto_update`, because `update` is the same key';
    warn(await describeProblem(source, { message, path: ['auto_update'], part: 'key' }));
  }
  return config;
}

/** The user's own defaults for `prek update`. */
export async function loadGlobalConfig(warn: Warn): Promise<UpdateConfig> {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  const file = join((IS_WINDOWS ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config'), 'prek', 'prek.toml');
  if (!existsSync(file)) return {};
  const settings = (await validate(await readSource(file), GlobalConfigSchema as Schema, warn)) as Pick<
    Config,
    'update' | 'auto_update'
  >;
  return settings.update ?? settings.auto_update ?? {};
}

export async function loadManifest(file: string, warn: Warn): Promise<HookDefinition[]> {
  const source = await readSource(file);
  if (source.document.value === null) {
    await refuse(source, { message: 'the manifest is empty', hint: 'List the hooks in it.', path: [], part: 'value' });
  }
  return (await validate(source, ManifestSchema as Schema, warn)) as HookDefinition[];
}

/** An `x-extends` of another shape is the user's own key. */
function extendsAnother(document: unknown): boolean {
  const spelt = conform(PartialConfigSchema as Schema, { 'x-extends': valueAt(document, ['x-extends']) ?? null });
  return (valueAt(document, ['extends']) ?? valueAt(spelt.value, ['extends'])) !== undefined;
}

async function validate(source: Source, schema: Schema, warn: Warn): Promise<unknown> {
  const { value, errors, unknownKeys } = conform(schema, source.document.value);
  for (const { key, offset } of source.document.repeatedKeys.slice(0, MAX_WARNINGS_PER_KIND)) {
    warn({ message: `the key \`${key}\` is repeated, and its last value wins`, location: source.locationAt(offset) });
  }
  // Warnings come first: a mistyped key often explains a missing one.
  for (const problem of unknownKeys.slice(0, MAX_WARNINGS_PER_KIND)) warn(await describeProblem(source, problem));
  if (errors[0]) await refuse(source, errors[0]);
  return value;
}

async function refuse(source: Source, problem: Problem): Promise<never> {
  const diagnostic = await describeProblem(source, problem);
  throw new PrekError(diagnostic.message, diagnostic);
}

function undeclaredPriority({ repos, priorities = {} }: Config): Problem | undefined {
  for (const [repoIndex, { hooks }] of repos.entries()) {
    for (const [hookIndex, { priority }] of hooks.entries()) {
      if (typeof priority !== 'string' || Object.hasOwn(priorities, priority)) continue;
      return {
        message: `the priority \`${priority}\` is not declared`,
        hint: 'Add it to the top-level `priorities`, or use a number.',
        near: { word: priority, candidates: Object.keys(priorities) },
        path: ['repos', repoIndex, 'hooks', hookIndex, 'priority'],
        part: 'value',
      };
    }
  }
  return undefined;
}
