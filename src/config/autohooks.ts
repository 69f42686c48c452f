import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { didYouMean } from '../support/suggest.ts';
import { quoteAll } from '../support/wording.ts';
import { isTable, type KeyPath, valueAt } from './document.ts';
import { AUTOHOOKS_TABLE } from './embedded.ts';
import type { LoadedConfig } from './extends.ts';
import { AUTOHOOKS_MODES, type AutohooksMode } from './names.ts';
import { describeProblem, readSource, type Source } from './source.ts';

export const PLUGINS_KEY = 'pre-commit';

export interface AutohooksSettings {
  /** As it is written. Undefined if there is none. */
  mode: string | undefined;
  plugins: string[];
}

export async function autohooksSettingsOf(file: string): Promise<AutohooksSettings | undefined> {
  return autohooksSettings(await readSource(file));
}

/** Of a whole pyproject.toml. Undefined if it has no `[tool.autohooks]`. */
export async function autohooksSettings(source: Source): Promise<AutohooksSettings | undefined> {
  const table = valueAt(source.document.value, AUTOHOOKS_TABLE);
  if (table === undefined) return undefined;
  const refuseAt = async (path: KeyPath, message: string, hint: string): Promise<never> => {
    throw new PrekError(message, await faultAt(source, path, message, hint));
  };
  if (!isTable(table)) return refuseAt([], '`tool.autohooks` must be a table', 'Write `[tool.autohooks]`.');
  const { mode, [PLUGINS_KEY]: plugins = [] } = table;
  if (mode !== undefined && typeof mode !== 'string')
    return refuseAt(['mode'], '`mode` must be text', `Use one of ${quoteAll(AUTOHOOKS_MODES)}.`);
  const hint = 'Write a list of Python modules, such as ["autohooks.plugins.ruff"].';
  if (!Array.isArray(plugins)) return refuseAt([PLUGINS_KEY], `\`${PLUGINS_KEY}\` must be a list`, hint);
  const wrong = plugins.findIndex((name) => !isPluginName(name));
  if (wrong >= 0) return refuseAt([PLUGINS_KEY, wrong], "a plugin must be a module's name", hint);
  return { mode, plugins };
}

/** The plugins as the hooks of a project. */
export async function loadAutohooksConfig(file: string, warn: Warn): Promise<LoadedConfig> {
  const source = await readSource(file);
  const settings = await autohooksSettings(source);
  if (!settings) throw new PrekError(`\`${displayPath(file)}\` changed while it was read`, { hint: 'Try again.' });
  for (const warning of [await unknownModeIn(source, settings), await mistypedKeyIn(source)])
    if (warning) warn(warning);
  const hooks = settings.plugins.map((id) => ({
    id,
    name: id,
    entry: id,
    language: 'python' as const,
    stages: ['pre-commit' as const],
    always_run: true,
    pass_filenames: false,
  }));
  // autohooks, too, takes an unknown mode for this one.
  return { repos: [{ repo: 'local', hooks }], autohooksMode: knownMode(settings.mode) ?? 'pythonpath' };
}

export function isPluginName(name: unknown): boolean {
  return typeof name === 'string' && name !== '' && !name.includes('\0');
}

export function knownMode(mode: string | undefined): AutohooksMode | undefined {
  return AUTOHOOKS_MODES.find((known) => known === mode?.toLowerCase());
}

async function unknownModeIn(source: Source, { mode }: AutohooksSettings): Promise<Diagnostic | undefined> {
  if (!mode || knownMode(mode)) return undefined;
  const hint = (await didYouMean(mode, AUTOHOOKS_MODES)) ?? `Use one of ${quoteAll(AUTOHOOKS_MODES)}.`;
  return faultAt(source, ['mode'], `unknown mode \`${mode}\`, so \`pythonpath\` applies`, hint);
}

/** Plugins keep their own keys in this table, so only one that leaves it with no plugins is suspect. */
async function mistypedKeyIn(source: Source): Promise<Diagnostic | undefined> {
  const keys = Object.keys(valueAt(source.document.value, AUTOHOOKS_TABLE) as object);
  const key = keys.includes(PLUGINS_KEY) ? undefined : keys.find((name) => /^pre.?comm?it/i.test(name));
  if (key === undefined) return undefined;
  const [message, hint] = [`ignored the unknown key \`${key}\``, `Did you mean \`${PLUGINS_KEY}\`?`];
  return describeProblem(source, { message, hint, path: [...AUTOHOOKS_TABLE, key], part: 'key' });
}

function faultAt(source: Source, path: KeyPath, message: string, hint: string): Promise<Diagnostic> {
  return describeProblem(source, { message, hint, path: [...AUTOHOOKS_TABLE, ...path], part: 'value' });
}
