import { homedir } from 'node:os';
import { join } from 'node:path';
import { IS_WINDOWS } from '../support/environment.ts';

/** It holds the user's defaults for every repository. */
export function userSettingsFile(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  return join((IS_WINDOWS ? APPDATA : XDG_CONFIG_HOME) || join(homedir(), '.config'), 'prek', 'prek.toml');
}
