import type { Repository } from '../git/repository.ts';
import type { Store } from '../store/store.ts';
import { checkConfigs } from './configs.ts';
import { Findings } from './findings.ts';
import { checkHooks } from './hooks.ts';
import { checkShelf } from './shelf.ts';
import { checkShims } from './shims.ts';

export interface DoctorOptions {
  cwd: string;
  configFile: string | undefined;
  store: Store;
  noLocal: boolean;
}

/** Checks a set-up, part by part. It runs no hook and builds no environment. */
export async function* examine(repo: Repository, options: DoctorOptions): AsyncGenerator<Findings> {
  // The shelf comes first, because it may hold the configs.
  const shelf = new Findings('shelf');
  await shelf.attempt(() => checkShelf(repo, shelf));
  yield shelf;

  const configs = new Findings('configs');
  const loaded = await configs.attempt(() => checkConfigs(repo, options, configs));
  yield configs;
  if (!loaded) return;

  const hooks = new Findings('hooks');
  const resolved = await checkHooks(repo, loaded, options.store, hooks);
  options.store.options.signal?.throwIfAborted();
  yield hooks;

  const shims = new Findings('shims');
  await shims.attempt(() => checkShims(repo, loaded, resolved, shims));
  yield shims;
}
