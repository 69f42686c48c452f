import { AUTOHOOKS_MODES } from '../config/names.ts';
import { quoteAll } from '../support/wording.ts';
import { failingAs, InvalidConfigError, ValidationError } from './errors.ts';

export interface AutohooksSettings {
  /** As it is written, even if it is unknown. */
  mode?: string | undefined;
  /** Python modules, in the order in which they run. */
  plugins: string[];
}

/** Undefined if the pyproject.toml has no `[tool.autohooks]`. Rejects with an `InvalidConfigError`. */
export function readAutohooksSettings(file: string): Promise<AutohooksSettings | undefined> {
  return failingAs(InvalidConfigError, async () => (await import('../config/autohooks.ts')).autohooksSettingsOf(file));
}

/** Sets what is given and keeps every other byte. The file is created if need be. Resolves to whether it changed. */
export async function writeAutohooksSettings(file: string, settings: Partial<AutohooksSettings>): Promise<boolean> {
  const { mode, plugins } = settings;
  const { isPluginName, knownMode } = await import('../config/autohooks.ts');
  if (mode !== undefined && !knownMode(mode))
    throw new ValidationError(`unknown mode \`${mode}\``, { hint: `Use one of ${quoteAll(AUTOHOOKS_MODES)}.` });
  if (plugins !== undefined && !(Array.isArray(plugins) && plugins.every(isPluginName)))
    throw new ValidationError('`plugins` must be a list of the names of modules');
  const { saveAutohooksSettings } = await import('../config/edit/autohooks.ts');
  return failingAs(InvalidConfigError, () => saveAutohooksSettings(file, { mode, plugins }));
}
