import { basename, dirname, resolve } from 'node:path';
import { PERSONAL_CONFIG } from '../config/names.ts';
import type { Store } from '../store/store.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { ConfigLoader } from './config-loader.ts';
import { configIn } from './root.ts';

/** A shared config must be valid by itself. A personal one is valid only over the config beside it. */
export async function validateConfig(name: string, store: Store, warn: Warn): Promise<void> {
  const file = resolve(name);
  const directory = dirname(file);
  const personal = basename(file) === PERSONAL_CONFIG ? { file } : undefined;
  const configFile = personal ? configIn(directory, () => {}) : file;
  if (!configFile) {
    throw new PrekError(`\`${name}\` has no config beside it, so it is never read`, {
      hint: 'Move it to the folder of the config that it should change.',
    });
  }
  await new ConfigLoader({ store }).loadWith({ configFile, directory }, personal, warn);
}
