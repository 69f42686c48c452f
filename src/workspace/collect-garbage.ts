import { existsSync } from 'node:fs';
import { configFormatOf } from '../config/embedded.ts';
import type { LoadedConfig } from '../config/extends.ts';
import { existingEnvironment } from '../languages/index.ts';
import type { Store } from '../store/store.ts';
import { type Removal, sweep, sweepState } from '../store/sweep.ts';
import { holdingBackRuns } from '../store/use.ts';
import { forgetUser, listUsers, type StoreUser } from '../store/users.ts';
import { namesIn } from '../support/disk.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import { Scratch } from '../support/scratch.ts';
import { ConfigLoader } from './config-loader.ts';
import { configuredHooks, HookResolver } from './hooks.ts';

/** Removes the clones, environments and toolchains that no config which has used the store needs any more. */
export async function collectGarbage(store: Store, dryRun: boolean, warn: Warn): Promise<Removal[]> {
  if (!existsSync(store.root)) return [];
  const kept = new Set<string>();
  const loader = new ConfigLoader({ store, isOffline: true });
  for (const user of listUsers(store)) {
    if (!existsSync(user.configFile) || !configFormatOf(user.configFile)) {
      if (!dryRun) forgetUser(store, user);
      continue;
    }
    // Runs with the personal config and runs without it may each need what the others do not.
    for (const personal of new Set([undefined, loader.personalBeside(user.configFile)])) {
      try {
        const config = await loader.loadWith(user, personal, () => {});
        for (const folder of await foldersUsedBy(user, config, store)) kept.add(folder);
      } catch (error) {
        if (!(error instanceof PrekError)) throw error;
        warn({
          message: `cannot tell what \`${personal?.file ?? user.configFile}\` needs, so it keeps nothing: ${error.message}`,
          location: error.location,
        });
        break;
      }
    }
  }
  return holdingBackRuns(store.root, store.options.signal, (running) => {
    // A run tells which environments it uses, but not which toolchains they need.
    const inUse = running.flatMap(({ folders }) => (folders.length > 0 ? [...folders, ...toolchainsIn(store)] : []));
    return [...sweep(store, new Set([...kept, ...inUse]), dryRun), ...sweepState(dryRun)];
  });
}

async function foldersUsedBy(user: StoreUser, config: LoadedConfig, store: Store): Promise<string[]> {
  const project = { ...user, path: '.', prefix: '', config };
  const resolver = new HookResolver(store, () => {});
  const toolchains = toolchainsIn(store);
  const folders = (config.provenance?.remotes ?? []).flatMap(({ clone }) => clone?.folder ?? []);
  for (const entry of configuredHooks(project)) {
    const hook = await resolver.resolveIfCloned(entry);
    if (hook?.source.kind === 'remote') folders.push(hook.source.folder);
    // A hook that cannot be installed has no environment to keep.
    const build =
      hook && (await existingEnvironment(hook, { project, store, scratch: new Scratch() }).catch(() => undefined));
    if (build)
      folders.push(build.folder, ...toolchains.filter((folder) => build.info.toolchain.program.startsWith(folder)));
  }
  return folders;
}

function toolchainsIn(store: Store): string[] {
  return namesIn(store.folderOf('toolchains')).flatMap((key) =>
    store.builds('toolchains', key).map(({ folder }) => folder),
  );
}
