import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { compilePattern } from '../../files/pattern.ts';
import { isFile, statOrNothing } from '../../support/disk.ts';
import { toPosix } from '../../support/paths.ts';
import { type Adapter, type Command, flagValues, hasFlag, namedTargets, type Request } from './adapter.ts';
import { foldersOver, holds, isDirectory } from './folders.ts';
import { soundCacheOf } from './mypy-cache.ts';
import { importedMembers } from './mypy-members.ts';
import { twinsLeftOutByRound } from './mypy-twins.ts';
import { expanded, filesOfTree, narrowed, ownPartOf, PYTHON, type Search } from './own-part.ts';
import { readable } from './python-exclusions.ts';
import { type Settings, sectionOf } from './settings.ts';

/** What mypy is to check, and where it starts, since the paths in its config count from there. */
interface Start {
  cwd: string;
  paths: string[];
  /** The hook's `args` or the config name these paths, so the command need not. */
  namedBy?: 'args' | 'config';
}

export const mypy: Adapter = async (request) => {
  const { directory, files } = request;
  const { config, settings } = configOf(request);
  const isInherited = config !== undefined && !hasFlag(request, '--config-file') && dirname(config) !== directory;
  const home = isInherited ? dirname(config) : directory;
  const cache = await soundCacheOf(request);
  const members = await importedMembers(request, searchFrom(home, request, settings));
  const commandIn = (cwd: string, targets: string[], flags: string[]): Command => {
    // Before 1.15, it seeks no config above the folder where it starts.
    const own = [...(isInherited ? ['--config-file', relative(cwd, config)] : []), '--cache-dir', cache, ...flags];
    const searched = [request.env.MYPYPATH || [], members.map((folder) => relative(cwd, folder) || '.')].flat();
    const env = members.length > 0 ? { MYPYPATH: searched.join(delimiter) } : {};
    return { ...request.command({ flags: own, files: targets, target: [] }), directory: cwd, env };
  };
  if (files.length > 0 || hasFlag(request, '--package', '--module', '--command'))
    return [commandIn(directory, files, [])];

  const { cwd, paths, namedBy } = await startOf(request, settings, home);
  const { targets, sources, leftOut } = await ownPartOf(request, paths, searchFrom(cwd, request, settings));
  if (namedBy !== 'args' && (settings.packages || settings.modules)) {
    const names = await modulesToCheck(request, settings, sources, isInherited);
    return names.length > 0 ? [commandIn(cwd, [], [...names, ...excluding(request, cwd, leftOut)])] : [];
  }

  const namesByPath = hasFlag(request, '--explicit-package-bases') || isOn(settings['explicit-package-bases']);
  return (namesByPath ? [[]] : twinsLeftOutByRound(sources)).flatMap((twins) => {
    const isLeft = (source: string): boolean => !twins.some((twin) => holds(twin, source));
    const left = twins.length === 0 ? targets : holdersOf(sources.filter(isLeft), targets);
    if (left.length === 0) return [];
    const isWhole = left.length === paths.length;
    // A target cannot be taken out of `args`.
    if (namedBy === 'args' && !isWhole) return commandIn(cwd, [], []);
    const words = namedBy && isWhole ? [] : left.map((path) => relative(cwd, path) || '.');
    return commandIn(cwd, words, excluding(request, cwd, [...leftOut, ...twins]));
  });
};

/** A `pyproject.toml` or `setup.cfg` counts only if it has mypy's section. */
function configOf(request: Request): { config: string | undefined; settings: Settings } {
  const settingsIn = (path: string) => sectionOf(dirname(path), basename(path), 'mypy');
  const named = flagValues(request, '--config-file').at(-1);
  const config =
    named === undefined
      ? foldersOver(request)
          .flatMap((folder) => request.tool.configs.map((name) => join(folder, name)))
          .find((path) => (path.endsWith('.ini') ? isFile(path) : settingsIn(path)))
      : resolve(request.directory, named);
  return { config, settings: (config && settingsIn(config)) || {} };
}

/** `home` is the config's folder. */
async function startOf(request: Request, settings: Settings, home: string): Promise<Start> {
  const { directory, env } = request;
  const inArgs = namedTargets(request);
  if (inArgs.length > 0) return { cwd: directory, paths: inArgs, namedBy: 'args' };

  const variables: NodeJS.ProcessEnv = { ...env, MYPY_CONFIG_FILE_DIR: toPosix(home) };
  const patterns = listOf(settings.files).map((pattern) =>
    pattern.replace(/\$\{?(\w+)\}?/g, (whole, name) => variables[name] ?? whole),
  );
  const paths = patterns.length > 0 ? await expanded(patterns, home) : [home];
  if (home === directory) return { cwd: home, paths, ...(patterns.length > 0 && { namedBy: 'config' }) };

  const own = narrowed(request, paths, searchFrom(home, request, settings));
  if (own.length > 0) return { cwd: home, paths: own };
  // A shared config may say `files = src`, and mean that of each package.
  return { cwd: directory, paths: (await expanded(patterns, directory)).filter((path) => isOwn(request, path)) };
}

function isOwn({ directory }: Request, path: string): boolean {
  return holds(directory, path) && statOrNothing(path) !== undefined;
}

function searchFrom(cwd: string, request: Request, settings: Settings): Search {
  const regexes = [settings.exclude, flagValues(request, '--exclude')]
    .flat()
    .flatMap(
      (regex) => (typeof regex === 'string' && regex.trim() && readable(() => compilePattern(regex.trim()))) || [],
    );
  return {
    source: PYTHON.source,
    skips: (path, isFolder) =>
      PYTHON.skips(path, isFolder) ||
      regexes.some((test) => test(toPosix(relative(cwd, path)) + (isFolder ? '/' : ''))),
  };
}

/** Flags for the config's `packages` and `modules` that lie in this run's part. Those that lie nowhere stay with the config. */
async function modulesToCheck(request: Request, settings: Settings, own: string[], isInherited: boolean) {
  const all = await filesOfTree(request, '*.py', '*.pyi');
  const isAmong = (paths: string[], name: string): boolean =>
    paths.some((path) =>
      toPosix(path)
        .replace(PYTHON.source, '/')
        .includes(`/${name.replaceAll('.', '/')}/`),
    );
  return ['package', 'module'].flatMap((kind) =>
    listOf(settings[`${kind}s`])
      .filter((name) => isAmong(own, name) || !(isInherited || isAmong(all, name)))
      .map((name) => `--${kind}=${name}`),
  );
}

/** It adds to the config's `exclude`. There may be thousands of paths, so it goes in a file of arguments, as ASCII. */
function excluding({ scratch }: Request, cwd: string, paths: string[]): string[] {
  const escaped = (char: string): string => `\\U${char.codePointAt(0)?.toString(16).padStart(8, '0')}`;
  const regexes = paths.map(
    (path) => toPosix(relative(cwd, path)).replace(/[^\w/-]/gu, escaped) + (isDirectory(path) ? '/' : '$'),
  );
  return paths.length > 0 ? [`@${scratch.write('mypy-arguments', `--exclude=^(${regexes.join('|')})\n`)}`] : [];
}

/** mypy fails on a folder in which nothing is left. */
function holdersOf(sources: string[], targets: string[]): string[] {
  return targets.filter((target) => sources.some((source) => holds(target, source)));
}

function listOf(value: unknown): string[] {
  const items = typeof value === 'string' ? value.split(',') : Array.isArray(value) ? value : [];
  return items.map((item) => String(item).trim()).filter(Boolean);
}

function isOn(value: unknown): boolean {
  return /^(true|yes|on|1)$/i.test(String(value));
}
