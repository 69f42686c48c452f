import { dirname, relative, resolve } from 'node:path';
import { parseJsonc } from '../../builtins/formats/jsonc.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';
import { type Adapter, hasFlag } from './adapter.ts';

interface Lists {
  files?: unknown[];
  include?: unknown[];
  references: { path: unknown }[];
}

export const tsc: Adapter = (request) => {
  const { tool, directory, scratch, command } = request;
  // `--build` must come first, and follows references by itself.
  if (hasFlag(request, '-b', '--build')) return [{ argv: [...command({ form: [] }).argv, ...tool.check], files: [] }];
  // Even with `--noEmit`, an incremental project writes this file. Before 5.6, only such a project may name it.
  const quietly = (): string[] => ['--incremental', '--tsBuildInfoFile', scratch.path('tsbuildinfo')];
  const config = upward(directory).map(configAt).find(isFile);
  const configs = config === undefined || hasFlag(request, '-p', '--project') ? [] : configsBehind(config);
  if (configs.length === 0 || configs[0] === config) return [command({ flags: quietly() })];
  return configs.map((path) => command({ flags: [...quietly(), '--project', relative(directory, path)] }));
};

/** A config that has references and no files of its own passes without checking anything. They stand in for it. */
function configsBehind(config: string): string[] {
  const found = new Set([config]);
  const real: string[] = [];
  for (const path of found) {
    const references = referencesOnlyIn(path);
    if (references.length === 0) real.push(path);
    for (const reference of references) found.add(configAt(resolve(dirname(path), reference)));
  }
  return real;
}

function referencesOnlyIn(config: string): string[] {
  try {
    const { files, include, references } = parseJsonc(textOrNothing(config) ?? '') as Lists;
    const isEmpty = (files ?? include) && [...(files ?? []), ...(include ?? [])].length === 0;
    return isEmpty ? references.map(({ path }) => String(path)) : [];
  } catch {
    return []; // tsc says what is wrong with it.
  }
}

function configAt(path: string): string {
  return path.endsWith('.json') && isFile(path) ? path : resolve(path, 'tsconfig.json');
}
