// A hook's `cache_inputs`.
import { resolve } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { statOrNothing } from '../support/disk.ts';

/** The files that they name, relative to `cwd`. */
export async function declaredInputs(hook: Hook, cwd: string): Promise<string[]> {
  // A folder stands for everything in it.
  const patterns = hook.cacheInputs.flatMap((pattern) => [
    pattern,
    ...(statOrNothing(resolve(cwd, pattern))?.isDirectory() ? [`${pattern.replace(/\/+$/, '')}/**`] : []),
  ]);
  // The name of a file needs no search.
  if (patterns.every((pattern) => /^[\w./-]+$/.test(pattern))) return patterns;
  const [{ default: glob }, { globsProblem }] = await Promise.all([import('fast-glob'), import('./glob-limits.ts')]);
  const problem = globsProblem(hook.cacheInputs);
  if (problem) {
    const { errorAt } = await import('../config/source.ts');
    const hint = 'Write a simpler glob, or name a folder: a wider input costs only a cache miss.';
    throw await errorAt(
      hook.origin,
      'cache_inputs',
      `in \`cache_inputs\` of the hook \`${hook.id}\`, ${problem}`,
      hint,
    );
  }
  const found = await glob(patterns, {
    cwd,
    dot: true,
    onlyFiles: false,
    markDirectories: true,
    followSymbolicLinks: false,
    ignore: ['**/.git/**'],
  });
  return found.filter((path) => !path.endsWith('/')).sort();
}
