// How Python's tools read what to leave out, from their configs and their flags.
import { basename, dirname, resolve } from 'node:path';
import { compileGlobs } from '../../files/glob.ts';
import type { PathTest } from '../../files/pattern.ts';
import { foldersAbove, pathWithin } from '../../support/paths.ts';
import { flagValues, hasFlag, type Request } from './adapter.ts';
import { type Settings, sectionOf } from './settings.ts';

/** The tool's section in each file that the hook names with this flag. */
export function namedSettings(request: Request, flag: string, tool: string): Settings[] {
  return flagValues(request, flag)
    .map((file) => resolve(request.directory, file))
    .map((path) => sectionOf(dirname(path), basename(path), tool) ?? {});
}

/** The hook's own flag overrides the config's key. A list is given with commas. */
export function settingOf(request: Request, settings: Settings | undefined, key: string): string | undefined {
  const value = hasFlag(request, `--${key}`) ? flagValues(request, `--${key}`).at(-1) : settings?.[key];
  return typeof value === 'string' || Array.isArray(value) ? String(value) : undefined;
}

export function listOf(request: Request, settings: Settings | undefined, keys: string[], separator: RegExp): string[] {
  return keys
    .flatMap((key) => settingOf(request, settings, key)?.split(separator) ?? [])
    .flatMap((it) => it.trim() || []);
}

export function pathFrom(folder: string, { directory }: Request, file: string): string {
  return pathWithin(folder, resolve(directory, file)) ?? file;
}

export function withFolders(path: string): string[] {
  return [path, ...foldersAbove(path).flatMap((prefix) => prefix.slice(0, -1) || [])];
}

/** Python's globs are prek's without braces, escapes and `**`. */
export function fnmatch(patterns: string[]): PathTest {
  const globs = patterns.filter(Boolean).map((pattern) => pattern.replace(/[{}\\]/g, '\\$&').replace(/\*+/g, '*'));
  return readable(() => compileGlobs(globs)) ?? (() => false);
}

/** What we cannot read leaves nothing out. */
export function readable(compile: () => PathTest): PathTest | undefined {
  try {
    return compile();
  } catch {
    return undefined;
  }
}
