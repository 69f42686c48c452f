// These tools apply their config's exclusions only to files that they find themselves, read one config for a batch,
// or take its paths from their working folder.
import { existsSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { compilePattern, type PathTest } from '../../files/pattern.ts';
import { isFile } from '../../support/disk.ts';
import { foldersAbove, upward } from '../../support/paths.ts';
import { type Adapter, commandsWithout, flagValues, hasFlag } from './adapter.ts';
import { byNearest, foldersOver, nearestWith } from './folders.ts';
import { ignoredByGit } from './ignored.ts';
import { fnmatch, listOf, namedSettings, pathFrom, readable, settingOf, withFolders } from './python-exclusions.ts';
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

/** It finds a config above, but takes `ignore` and `extends` from its working folder. */
export const yamllint: Adapter = (request) => {
  const isChosen = hasFlag(request, '--config-file', '--config-data');
  return [request.command({ from: isChosen ? undefined : nearestWith(request, request.tool.configs) })];
};

/** It takes a regex of several lines as a verbose one, and an empty one as none. */
function blackRegex(regex: string | undefined): PathTest | undefined {
  return regex?.trim() ? readable(() => compilePattern(regex.includes('\n') ? `(?x)${regex}` : regex)) : undefined;
}
