// The store remembers which configs have used it, so that `cache gc` can ask them what they still need.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../support/digest.ts';
import { jsonOrNothing, namesIn, writeWhole } from '../support/disk.ts';
import type { Store } from './store.ts';

export interface StoreUser {
  configFile: string;
  /** The project's folder. */
  directory: string;
}

/** `inWorkTree` says where a path of a temporary checkout is in the user's work tree, which outlasts the run. */
export function rememberUser(store: Store, user: StoreUser, inWorkTree = (path: string): string => path): void {
  const [configFile, directory] = [inWorkTree(user.configFile), inWorkTree(user.directory)];
  const file = fileOf(store, configFile);
  if (store.options.throwaway || existsSync(file)) return;
  try {
    writeWhole(file, JSON.stringify({ configFile, directory }));
  } catch {
    // A read-only store serves as it is, and cannot be collected either.
  }
}

export function listUsers(store: Store): StoreUser[] {
  const folder = join(store.root, 'configs');
  return namesIn(folder).flatMap((name) => {
    const user = jsonOrNothing<StoreUser>(join(folder, name));
    return typeof user?.configFile === 'string' ? [user] : [];
  });
}

export function forgetUser(store: Store, { configFile }: StoreUser): void {
  rmSync(fileOf(store, configFile), { force: true });
}

function fileOf(store: Store, configFile: string): string {
  return join(store.root, 'configs', `${digest(configFile)}.json`);
}
