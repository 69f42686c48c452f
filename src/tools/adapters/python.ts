// These tools apply their config's exclusions only to files that they find themselves, read one config for a batch,
// or take its paths from their working folder.
import { existsSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { compileGlobs } from '../../files/glob.ts';
import { compilePattern, type PathTest } from '../../files/pattern.ts';
import { isFile } from '../../support/disk.ts';
import { foldersAbove, pathWithin, upward } from '../../support/paths.ts';
import { type Adapter, commandsWithout, flagValues, hasFlag, type Request } from './adapter.ts';
import { flagsFor, withoutNamedConfigs } from './codespell-check.ts';
import { byNearest, foldersOver, nearestWith } from './folders.ts';
import { ignoredByGit } from './ignored.ts';
import { type Settings, sectionOf } from './settings.ts';

const BLACK_INCLUDE = String.raw`\.(pyi?|ipynb)$`;
const BLACK_EXCLUDE = `/(${[
  String.raw`\.(direnv|eggs|git|hg|ipynb_checkpoints|mypy_cache|nox|pytest_cache|ruff_cache|svn|tox|venv|vscode)`,
  ...['__pypackages__', '_build', 'buck-out', 'build', 'dist', 'venv'],
].join('|')})/`;

export const black: Adapter = async (request) => {
  if (request.files.length === 0) return [request.command()];
  const settingsIn = (folder: string): Settings | undefined => sectionOf(folder, 'pyproject.toml', 'black');
  const isRoot = (folder: string): unknown => settingsIn(folder) ?? existsSync(join(folder, '.git'));
  const isIgnored = await ignoredByGit(request);
  return byNearest(request, isRoot).flatMap(([root = request.directory, files]) => {
    const settings = namedSettings(request, '--config', 'black').at(-1) ?? settingsIn(root);
    const [include = BLACK_INCLUDE, exclude, more] = ['include', 'exclude', 'extend-exclude'].map((key) =>
      settingOf(request, settings, key),
    );
    const isIncluded = blackRegex(include) ?? (() => true);
    const exclusions = [exclude ?? BLACK_EXCLUDE, more].flatMap((regex) => blackRegex(regex) ?? []);
    const isLeftOut = (file: string): boolean => {
      const path = pathFrom(root, request, file);
      const isExcluded = (part: string): boolean => part !== '' && exclusions.some((test) => test(`/${part}`));
      // An `exclude` takes the place of git's rules.
      if (exclude === undefined && isIgnored(file)) return true;
      return !isIncluded(`/${path}`) || [path, ...foldersAbove(path)].some(isExcluded);
    };
    return commandsWithout(request, isLeftOut, { files });
  });
};

export const isort: Adapter = (request) => {
  if (request.files.length === 0) return [request.command()];
  const settingsIn = (folder: string): Settings | undefined =>
    isFile(join(folder, '.isort.cfg'))
      ? { ...sectionOf(folder, '.isort.cfg', 'settings'), ...sectionOf(folder, '.isort.cfg', 'isort') }
      : ['pyproject.toml', 'setup.cfg', 'tox.ini']
          .map((file) => sectionOf(folder, file, 'isort') ?? sectionOf(folder, file, 'tool:isort'))
          .find(Boolean);
  return byNearest(request, settingsIn).flatMap(([root = request.directory, files]) => {
    const settings = hasFlag(request, '--settings-path') ? undefined : settingsIn(root);
    const listed = (key: string): string[] => listOf(request, settings, [key, `extend-${key}`], /[,\n]/);
    const paths = listed('skip').map((path) => posix.join(path, '.').replace(/\/$/, ''));
    const matches = fnmatch(listed('skip-glob'));
    const isSkipped = (file: string): boolean =>
      withFolders(pathFrom(root, request, file)).some((part) => paths.includes(part) || matches(part));
    return commandsWithout(request, isSkipped, { files });
  });
};

export const flake8: Adapter = (request) => {
  const { directory } = request;
  const settingsIn = (folder: string): Settings | undefined =>
    ['setup.cfg', 'tox.ini', '.flake8'].map((file) => sectionOf(folder, file, 'flake8')).find(Boolean);
  const isChosen = hasFlag(request, '--config', '--isolated');
  const [named] = flagValues(request, '--config').map((file) => resolve(directory, file));
  const root = (isChosen ? named && dirname(named) : upward(directory).find(settingsIn)) ?? directory;
  const found = isChosen ? namedSettings(request, '--config', 'flake8') : [settingsIn(root)];
  const settings = Object.assign({}, ...found, ...namedSettings(request, '--append-config', 'flake8'));
  const tests = ['exclude', 'extend-exclude'].map((key): PathTest => {
    const patterns = listOf(request, settings, [key], /[,\s]/).map((it) => it.replace(/^\.\/|\/$/g, '/'));
    // A pattern with a slash starts where it is given, and any other is for a name.
    const start = hasFlag(request, `--${key}`) ? directory : root;
    const matchesPath = fnmatch(patterns.filter((it) => it.includes('/')).map((it) => it.replace(/^\/|\/$/g, '')));
    const matchesName = fnmatch(patterns.filter((it) => !it.includes('/')));
    return (file) =>
      withFolders(pathFrom(start, request, file)).some((part) => matchesPath(part) || matchesName(basename(part)));
  });
  // The paths of `per-file-ignores` start at its working folder.
  const from = !isChosen && foldersOver(request).includes(root) ? root : undefined;
  return commandsWithout(request, (file) => tests.some((test) => test(file)), { from });
};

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
  const bare = upward(from).find((folder) => !sectionsIn(folder).some(Boolean)) ?? from;
  const commands = commandsWithout(request, isSkipped, { from: bare, flags: flagsFor(settings, from, bare) });
  return commands.map((command) => withoutNamedConfigs(request, command));
};

/** It finds a config above, but takes `ignore` and `extends` from its working folder. */
export const yamllint: Adapter = (request) => {
  const isChosen = hasFlag(request, '--config-file', '--config-data');
  return [request.command({ from: isChosen ? undefined : nearestWith(request, request.tool.configs) })];
};

/** The tool's section in each file that the hook names with this flag. */
function namedSettings(request: Request, flag: string, tool: string): Settings[] {
  return flagValues(request, flag)
    .map((file) => resolve(request.directory, file))
    .map((path) => sectionOf(dirname(path), basename(path), tool) ?? {});
}

/** The hook's own flag overrides the config's key. A list is given with commas. */
function settingOf(request: Request, settings: Settings | undefined, key: string): string | undefined {
  const value = hasFlag(request, `--${key}`) ? flagValues(request, `--${key}`).at(-1) : settings?.[key];
  return typeof value === 'string' || Array.isArray(value) ? String(value) : undefined;
}

function listOf(request: Request, settings: Settings | undefined, keys: string[], separator: RegExp): string[] {
  return keys
    .flatMap((key) => settingOf(request, settings, key)?.split(separator) ?? [])
    .flatMap((it) => it.trim() || []);
}

function pathFrom(folder: string, { directory }: Request, file: string): string {
  return pathWithin(folder, resolve(directory, file)) ?? file;
}

/** It takes a regex of several lines as a verbose one, and an empty one as none. */
function blackRegex(regex: string | undefined): PathTest | undefined {
  return regex?.trim() ? readable(() => compilePattern(regex.includes('\n') ? `(?x)${regex}` : regex)) : undefined;
}

function withFolders(path: string): string[] {
  return [path, ...foldersAbove(path).flatMap((prefix) => prefix.slice(0, -1) || [])];
}

/** Python's globs are prek's without braces, escapes and `**`. */
function fnmatch(patterns: string[]): PathTest {
  const globs = patterns.filter(Boolean).map((pattern) => pattern.replace(/[{}\\]/g, '\\$&').replace(/\*+/g, '*'));
  return readable(() => compileGlobs(globs)) ?? (() => false);
}

/** What we cannot read leaves nothing out. */
function readable(compile: () => PathTest): PathTest | undefined {
  try {
    return compile();
  } catch {
    return undefined;
  }
}
