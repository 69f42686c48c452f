import { join, resolve } from 'node:path';
import type { HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { ownCopy } from '../git/shims/copies.ts';
import { identifyShim, readShimSpec, type ShimSpec, scopeOf } from '../git/shims/script.ts';
import type { StoreUser } from '../store/users.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { ownProgram, pathWithin } from '../support/paths.ts';
import { splitWords } from '../syntax/shell-words.ts';
import { ConfigLoader, type LoaderOptions } from './config-loader.ts';
import { configIn, findRoot } from './root.ts';
import { selectorFromRoot } from './selector.ts';

export interface ShimRequest extends LoaderOptions {
  cwd: string;
  configFile?: string | undefined;
  hookTypes: HookType[];
  include?: string[];
  skip?: string[];
  allowMissingConfig?: boolean;
  /** The words that start prek, in the place of this copy. */
  command?: string[] | undefined;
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
  // Only the configs can tell whether `web:lint` is an id, or names a folder of `each`.
  const isUnclear = repo && root && [...include, ...skip].some((selector) => selector.includes(':'));
  const hooks = isUnclear ? await (await import('./load-each.ts')).placedHooks(repo, request) : [];
  const projects = new Set(hooks.map(({ project }) => project.path));
  const around = { root: root?.directory ?? repo?.root ?? cwd, cwd, projects };
  const fromRoot = (selector: string): string => selectorFromRoot(selector, around);
  const common = [
    ...include.map(fromRoot),
    ...skip.map((selector) => `--skip=${fromRoot(selector)}`),
    ...(root?.prefix ? [`--cd=${root.prefix.slice(0, -1)}`] : []),
    ...(config ? [`--config=${repo ? (pathWithin(repo.root, config) ?? config) : configFile}`] : []),
    ...(request.allowMissingConfig ? ['--skip-on-missing-config'] : []),
  ];
  const site = root ?? (config === undefined ? undefined : { configFile: config, directory: cwd });
  const types = request.hookTypes.length > 0 ? request.hookTypes : await defaultHookTypes(site, request, warn);
  const { command } = request;
  const copy = command ? { program: ownProgram(), command } : ownCopy(repo, cwd);
  return new Map(
    types.map((type) => [type, { node: process.execPath, ...copy, args: [`--hook-type=${type}`, ...common] }]),
  );
}

/** The folder for which the shim at `path`, ours or another runner's, has hooks to run. Undefined if it has none. */
export function installedScope(repo: Repository, path: string): string | undefined {
  const { kind, text = '' } = identifyShim(path);
  if (kind === 'missing' || kind === 'foreign') return undefined;
  return servedFolder(repo, kind === 'ours' ? readShimSpec(text)?.args : splitWords(/^exec .*/m.exec(text)?.[0] ?? ''));
}

/** The same, for any call of `hook-impl`. */
export function servedFolder(repo: Repository, args: string[] | undefined): string | undefined {
  const scope = scopeOf({ args: args ?? [] });
  const hasConfig = args?.some((arg) => arg.startsWith('--config=')) || configIn(join(repo.root, scope), () => {});
  return hasConfig ? scope : undefined;
}

/** A missing or broken config does not stand in the way of installing or uninstalling. */
async function defaultHookTypes(site: StoreUser | undefined, options: LoaderOptions, warn: Warn): Promise<HookType[]> {
  try {
    const types = site && (await new ConfigLoader(options).load(site, warn)).default_install_hook_types;
    if (types?.length) return types;
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    warn(error);
  }
  return ['pre-commit'];
}
