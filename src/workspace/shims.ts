import { resolve } from 'node:path';
import { loadConfig } from '../config/load.ts';
import type { HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import type { ShimSpec } from '../git/shims/script.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { ownProgram, pathWithin } from '../support/paths.ts';
import { findRoot } from './root.ts';
import { selectorFromRoot } from './selectors.ts';

export interface ShimRequest {
  cwd: string;
  configFile?: string | undefined;
  hookTypes: HookType[];
  include?: string[];
  skip?: string[];
  allowMissingConfig?: boolean;
}

/** The shims to write. Git runs them from the top of any work tree, so their paths are relative to that. */
export async function planShims(
  repo: Repository | undefined,
  request: ShimRequest,
  warn: Warn,
): Promise<Map<HookType, ShimSpec>> {
  const { cwd, configFile, include = [], skip = [] } = request;
  const root = repo && findRoot(repo, cwd, configFile, warn);
  const config = configFile === undefined ? undefined : resolve(cwd, configFile);
  const fromRoot = (selector: string): string => selectorFromRoot(selector, root?.directory ?? repo?.root ?? cwd, cwd);
  const common = [
    ...include.map(fromRoot),
    ...skip.map((selector) => `--skip=${fromRoot(selector)}`),
    ...(root?.prefix ? [`--cd=${root.prefix.slice(0, -1)}`] : []),
    ...(config ? [`--config=${repo ? (pathWithin(repo.root, config) ?? config) : configFile}`] : []),
    ...(request.allowMissingConfig ? ['--skip-on-missing-config'] : []),
  ];
  const types =
    request.hookTypes.length > 0 ? request.hookTypes : await defaultHookTypes(root?.configFile ?? config, warn);
  const program = ownProgram();
  return new Map(
    types.map((type) => [type, { node: process.execPath, program, args: [`--hook-type=${type}`, ...common] }]),
  );
}

/** A missing or broken config does not stand in the way of installing or uninstalling. */
async function defaultHookTypes(configFile: string | undefined, warn: Warn): Promise<HookType[]> {
  try {
    const types =
      configFile === undefined ? undefined : (await loadConfig(configFile, warn)).default_install_hook_types;
    if (types?.length) return types;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    warn(error);
  }
  return ['pre-commit'];
}
