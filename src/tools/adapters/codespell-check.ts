// No flag turns off a `write-changes` in codespell's config. A run that must not write therefore starts in a folder
// that has no config, and gets the other settings as flags.
import { resolve } from 'node:path';
import { pathWithin } from '../../support/paths.ts';
import { readArguments } from '../flags.ts';
import { pathFromAbove } from '../paths.ts';
import type { Command, Request } from './adapter.ts';
import type { Settings } from './settings.ts';

const WRITING_KEYS = ['write-changes', 'interactive'];
const PATH_KEYS = ['dictionary', 'ignore-words', 'exclude-file'];

/** The paths of `settings` start at `home`, and `from` is the folder without a config. */
export function flagsFor(settings: Settings, home: string, from: string): string[] {
  const below = pathWithin(from, home) ?? '';
  return Object.entries(settings).flatMap(([key, value]) => {
    if (WRITING_KEYS.includes(key) || value === false) return [];
    if (value === true || value === '') return `--${key}`;
    const moved = (item: string): string => {
      if (PATH_KEYS.includes(key)) return item === '-' ? item : resolve(home, item);
      return key === 'skip' && /^[^*].*\//.test(item) ? pathFromAbove(item, below) : item;
    };
    return `--${key}=${String(value).replace(/[^,\s][^,\n]*/g, moved)}`;
  });
}

export function withoutNamedConfigs({ tool }: Request, command: Command): Command {
  const kept = readArguments(tool.flags, command.argv).filter(({ name }) => name !== '--config' && name !== '--toml');
  return { ...command, argv: kept.flatMap(({ words }) => words) };
}
