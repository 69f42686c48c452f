// A hook's `cache_inputs`.
import { posix, resolve } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { isFile, lstatOrNothing, statOrNothing } from '../support/disk.ts';
import { type Part, partOf } from './part.ts';
import type { Snapshot } from './snapshot.ts';

const PLAIN_NAME = /^[\w./-]+$/;

/** With the patterns that name no file. They count from `cwd`. */
export async function declaredPart(
  hook: Hook,
  cwd: string,
  snapshot: Snapshot,
): Promise<{ part: Part; unmatched: string[] }> {
  const byPattern = [...(await declaredFiles(hook, cwd))];
  const names = [...new Set(byPattern.flatMap(([, own]) => own))];
  return {
    part: partOf(
      '`cache_inputs`',
      names.map((name) => [name, snapshot.printOf(resolve(cwd, name))]),
    ),
    unmatched: byPattern.flatMap(([pattern, own]) => (own.length === 0 ? pattern : [])),
  };
}

/** For each pattern that is no negation, the files that it names. */
async function declaredFiles(hook: Hook, cwd: string): Promise<Map<string, string[]>> {
  const isFolder = (pattern: string): boolean => statOrNothing(resolve(cwd, pattern))?.isDirectory() ?? false;
  // The name of a file needs no search.
  if (hook.cacheInputs.every((pattern) => PLAIN_NAME.test(pattern) && !isFolder(pattern)))
    return new Map(hook.cacheInputs.map((name) => [name, lstatOrNothing(resolve(cwd, name)) ? [name] : []]));

  const [{ default: glob }, { patterns, negations }] = await Promise.all([import('fast-glob'), checkedPatterns(hook)]);
  const settings = { cwd, dot: true, onlyFiles: false, markDirectories: true, followSymbolicLinks: false };
  const search = async (pattern: string): Promise<[string, string[]]> => {
    // A folder stands for everything in it.
    const globs = readingsOf(isFolder(pattern) ? posix.join(pattern, '**') : pattern);
    const found = await glob(globs, { ...settings, ignore: ['**/.git/**', ...negations] });
    // Whatever characters it has, a file's own name names it.
    const named = isFile(resolve(cwd, pattern)) ? [posix.normalize(pattern)] : [];
    return [pattern, [...named, ...found.filter((path) => !path.endsWith('/'))].sort()];
  };
  return new Map(await Promise.all(patterns.map(search)));
}

/** A test for paths from the top of the work tree, which need not exist. `prefix` is where the hook runs. */
export async function declaredMatcher(hook: Hook, prefix: string): Promise<(path: string) => boolean> {
  const [{ default: picomatch }, { patterns, negations }] = await Promise.all([
    import('picomatch'),
    checkedPatterns(hook),
  ]);
  const globs = patterns.flatMap((pattern) =>
    readingsOf(posix.join(pattern, '.')).flatMap((one) => [one, `${one}/**`]),
  );
  const matches = picomatch(globs, { dot: true, ignore: negations });
  const named = new Set(patterns.map((pattern) => posix.join(prefix, pattern)));
  return (path) => named.has(path) || matches(posix.relative(`/${prefix}`, `/${path}`));
}

/** Web frameworks name folders `(shop)` and `[id]`, which a glob takes for a group and a set. It may be either. */
function readingsOf(pattern: string): string[] {
  const names = pattern.split('/');
  const literal = (brackets: RegExp): string =>
    names.map((name) => (/[\\|]|[*?]\(/.test(name) ? name : name.replace(brackets, '\\$&'))).join('/');
  return [...new Set([pattern, literal(/[()]/g), literal(/[()[\]]/g)])];
}

async function checkedPatterns(hook: Hook): Promise<{ patterns: string[]; negations: string[] }> {
  const problem = (await import('./glob-limits.ts')).globsProblem(hook.cacheInputs);
  if (problem) {
    const { errorAt } = await import('../config/source.ts');
    const message = `in \`cache_inputs\` of the hook \`${hook.id}\`, ${problem}`;
    const hint = 'Write a simpler glob, or name a folder: a wider input costs only a cache miss.';
    throw await errorAt(hook.origin, 'cache_inputs', message, hint);
  }
  const isNegation = (pattern: string): boolean => /^!(?!\()/.test(pattern);
  return {
    patterns: hook.cacheInputs.filter((pattern) => !isNegation(pattern)),
    negations: hook.cacheInputs.filter(isNegation).map((pattern) => pattern.slice(1)),
  };
}
