// The row of a TypeScript compiler writes nothing and follows references. A command may say both in its tsconfig.
import { dirname, resolve } from 'node:path';
import { parseJsonc } from '../../builtins/formats/jsonc.ts';
import { valueAt } from '../../config/document.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';

/** The arguments with a `--noEmit` where the configs imply it. Undefined if the row would check more than they do. */
export function withConfiguredFlags(args: string[], folder: string): string[] | undefined {
  const isBuild = args.some((word) => /^(-b|--build)$/.test(word));
  const named = args.filter((word, i) =>
    isBuild ? !word.startsWith('-') : /^(-p|--project)$/.test(args[i - 1] ?? ''),
  );
  const configs = new Set((named.length > 0 ? named : ['.']).map((path) => configAt(folder, path)));
  let emits = false;
  for (const path of configs) {
    const config = configIn(path);
    const [references, files, include] = ['references', 'files', 'include'].map((key) => listAt(config, key));
    const hasNoSources = Boolean(files ?? include) && !files?.length && !include?.length;
    if (hasNoSources && !isBuild) return undefined;
    if (!hasNoSources && valueAt(config, ['compilerOptions', 'noEmit']) !== true) emits = true;
    for (const reference of (isBuild && references) || [])
      configs.add(configAt(dirname(path), String(valueAt(reference, ['path']))));
  }
  return emits ? args : [...args, '--noEmit'];
}

function configAt(folder: string, path: string): string {
  return isFile(resolve(folder, path)) ? resolve(folder, path) : resolve(folder, path, 'tsconfig.json');
}

function configIn(path: string): unknown {
  try {
    return parseJsonc(textOrNothing(path) ?? '');
  } catch {
    return undefined; // tsc will say what is wrong with it.
  }
}

function listAt(config: unknown, key: string): unknown[] | undefined {
  const value = valueAt(config, [key]);
  return Array.isArray(value) ? value : undefined;
}
