import { basename, resolve } from 'node:path';
import type { PathTest } from '../../files/pattern.ts';
import { pathWithin, upward } from '../../support/paths.ts';
import { readArguments } from '../flags.ts';
import { pathFromAbove } from '../paths.ts';
import { type Adapter, type Command, commandsWithout, flagValues, hasFlag, type Request } from './adapter.ts';
import { foldersOver } from './folders.ts';
import { fnmatch, listOf, namedSettings, pathFrom, withFolders } from './python-exclusions.ts';
import { type Settings, sectionOf } from './settings.ts';

const WRITING_KEYS = ['write-changes', 'interactive'];
const PATH_KEYS = ['dictionary', 'ignore-words', 'exclude-file'];

/** It reads a config only where it starts, and applies `skip` to a folder only as it walks that. */
export const codespell: Adapter = (request) => {
  const { directory } = request;
  const sectionsIn = (folder: string): (Settings | undefined)[] =>
    ['pyproject.toml', 'setup.cfg', '.codespellrc'].map((file) => sectionOf(folder, file, 'codespell'));
  const nearest = foldersOver(request).find((folder) => sectionsIn(folder).some(Boolean));
  const from = (!hasFlag(request, '--config', '--toml') && nearest) || directory;
  // Of those that have a key, the last one counts.
  const [toml, ...inis] = sectionsIn(from);
  const [tomls, configs] = ['--toml', '--config'].map((flag) => namedSettings(request, flag, 'codespell'));
  const settings = Object.assign({}, ...[toml, tomls, inis, configs].flat());
  const ofHook = flagValues(request, '--skip').flatMap((list) => list.split(','));
  const ofConfig = listOf({ ...request, args: [] }, settings, ['skip'], /,/);
  const skipper = (patterns: string[], start: string): PathTest => {
    const matches = fnmatch(patterns);
    return (file) =>
      withFolders(pathFrom(start, request, file)).some((part) => matches(`./${part}`) || matches(basename(part)));
  };
  const tests = [skipper(ofHook, directory), skipper(ofConfig, from)];
  const isSkipped = (file: string): boolean => tests.some((test) => test(file));
  if (!request.mustNotWrite || (settings['write-changes'] ?? false) === false)
    return commandsWithout(request, isSkipped, { from });
  // No flag turns that off. So it starts in a folder that has no config, and gets the other settings as flags.
  const bare = upward(from).find((folder) => !sectionsIn(folder).some(Boolean)) ?? from;
  const commands = commandsWithout(request, isSkipped, { from: bare, flags: flagsFor(settings, from, bare) });
  return commands.map((command) => withoutNamedConfigs(request, command));
};

/** The paths of `settings` start at `home`, and `from` is the folder without a config. */
function flagsFor(settings: Settings, home: string, from: string): string[] {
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

function withoutNamedConfigs({ tool }: Request, command: Command): Command {
  const kept = readArguments(tool.flags, command.argv).filter(({ name }) => name !== '--config' && name !== '--toml');
  return { ...command, argv: kept.flatMap(({ words }) => words) };
}
