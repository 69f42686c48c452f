import { homedir } from 'node:os';
import { join } from 'node:path';
import { IS_WINDOWS } from '../../../support/environment.ts';

/** What one source of an installer's settings says about indexes. An address may start with uv's `NAME=`. */
export interface IndexSettings {
  main?: string | undefined;
  extra: string[];
  noIndex?: boolean | undefined;
  /** uv's `index-strategy`. */
  strategy?: string | undefined;
}

export function wordsIn(text: string | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

export function homeIn(env: NodeJS.ProcessEnv): string {
  return (IS_WINDOWS ? env.USERPROFILE : env.HOME) || homedir();
}

export function systemConfigFolders(env: NodeJS.ProcessEnv): string[] {
  if (IS_WINDOWS) return [env.PROGRAMDATA || 'C:\\ProgramData'];
  return [...(env.XDG_CONFIG_DIRS || '/etc/xdg').split(':').filter(Boolean), '/etc'];
}

export function userConfigFolder(env: NodeJS.ProcessEnv): string {
  return (IS_WINDOWS ? env.APPDATA : env.XDG_CONFIG_HOME) || join(homeIn(env), '.config');
}
