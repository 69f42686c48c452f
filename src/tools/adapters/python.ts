// These tools apply their config's exclusions only to files that they find themselves, or read one config for a batch.
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { compileGlobs } from '../../files/glob.ts';
import { compilePattern, type PathTest } from '../../files/pattern.ts';
import { isFile } from '../../support/disk.ts';
import { foldersAbove, pathWithin, toPosix, upward } from '../../support/paths.ts';
import { type Adapter, type Command, hasFlag, type Request } from './adapter.ts';
import { byNearest, type Settings, sectionOf } from './settings.ts';

export const black: Adapter = (request) => {
  if (request.files.length === 0 || hasFlag(request, '--config')) return [request.command()];
  const settingsIn = (folder: string): Settings | undefined => sectionOf(folder, 'pyproject.toml', 'black');
  const isRoot = (folder: string): unknown => settingsIn(folder) ?? existsSync(join(folder, '.git'));
  return byNearest(request, isRoot).flatMap(([root = request.directory, files]) => {
    const tests = valuesOf(request, settingsIn(root), ['exclude', 'extend-exclude'])
      // It takes a regex of several lines as a verbose one.
      .map((regex) => testOrNever(() => compilePattern(regex.includes('\n') ? `(?x)${regex}` : regex)));
    return without(request, files, (file) => {
      const path = pathWithin(root, resolve(request.directory, file)) ?? file;
      return [path, ...foldersAbove(path)].some((part) => part && tests.some((test) => test(`/${part}`)));
    });
  });
};

export const isort: Adapter = (request) => {
  if (request.files.length === 0) return [request.command()];
  const hasConfig = (folder: string): unknown =>
    isFile(join(folder, '.isort.cfg')) ||
    ['pyproject.toml', 'setup.cfg', 'tox.ini'].some(
      (file) => sectionOf(folder, file, 'isort') ?? sectionOf(folder, file, 'tool:isort'),
    );
  return byNearest(request, hasConfig).map(([, files]) => request.command({ files }));
};

export const flake8: Adapter = (request) => {
  const settingsIn = (folder: string): Settings | undefined =>
    ['setup.cfg', 'tox.ini', '.flake8'].map((file) => sectionOf(folder, file, 'flake8')).find(Boolean);
  const root = upward(request.directory).find(settingsIn);
  if (!root || hasFlag(request, '--config', '--append-config', '--isolated')) return [request.command()];
  const patterns = valuesOf(request, settingsIn(root), ['exclude', 'extend-exclude'])
    .flatMap((list) => list.split(/[,\s]+/))
    .map((pattern) => pattern.replace(/^\.\/|\/$/g, '/'));
  // A pattern with a slash starts at the config's folder, and any other is for a name.
  const matchesPath = fnmatch(patterns.filter((it) => it.includes('/')).map((it) => it.replace(/^\/|\/$/g, '')));
  const matchesName = fnmatch(patterns.filter((it) => !it.includes('/')));
  return without(request, request.files, (file) => {
    const path = pathWithin(root, resolve(request.directory, file)) ?? file;
    return withFolders(path).some((part) => matchesPath(part) || matchesName(basename(part)));
  });
};

export const codespell: Adapter = (request) => {
  if (hasFlag(request, '--config', '--toml', '-S')) return [request.command()];
  const sections = ['pyproject.toml', 'setup.cfg', '.codespellrc'].map((file) =>
    sectionOf(request.directory, file, 'codespell'),
  );
  const lists = valuesOf(request, Object.assign({}, ...sections), ['skip']);
  const matches = fnmatch(lists.flatMap((list) => list.split(',').map((pattern) => pattern.trim())));
  return without(request, request.files, (file) =>
    withFolders(file).some((part) => matches(`./${part}`) || matches(basename(part))),
  );
};

/** Of those keys that the hook's own flags do not override. */
function valuesOf(request: Request, settings: Settings | undefined, keys: string[]): string[] {
  return keys
    .flatMap((key) => (hasFlag(request, `--${key}`) ? [] : settings?.[key]))
    .filter((value): value is string => typeof value === 'string' && value.trim() !== '');
}

/** With no files left, the tool must not run, or it would take the whole folder. */
function without(request: Request, files: string[], isExcluded: PathTest): Command[] {
  const left = files.filter((file) => !isExcluded(toPosix(file)));
  return left.length > 0 || files.length === 0 ? [request.command({ files: left })] : [];
}

function withFolders(path: string): string[] {
  return [path, ...foldersAbove(path).flatMap((prefix) => prefix.slice(0, -1) || [])];
}

/** Python's globs are prek's without braces, escapes and `**`. */
function fnmatch(patterns: string[]): PathTest {
  const globs = patterns.filter(Boolean).map((pattern) => pattern.replace(/[{}\\]/g, '\\$&').replace(/\*+/g, '*'));
  return testOrNever(() => compileGlobs(globs));
}

/** What we cannot read excludes nothing. */
function testOrNever(compile: () => PathTest): PathTest {
  try {
    return compile();
  } catch {
    return () => false;
  }
}
