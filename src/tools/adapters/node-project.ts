import { join } from 'node:path';
import { findProgram } from '../../process/find.ts';
import { isFile, jsonOrNothing } from '../../support/disk.ts';
import { type Adapter, hasFlag } from './adapter.ts';
import { foldersOver } from './folders.ts';

const KNIP_CONFIGS = ['knip.json', 'knip.jsonc', '.knip.json', '.knip.jsonc'].concat(
  ['js', 'ts'].flatMap((extension) => [`knip.${extension}`, `knip.config.${extension}`]),
);

interface Manifest {
  knip?: unknown;
  workspaces?: unknown;
  dependencies?: object;
  devDependencies?: object;
}

/** What a package exports is unused only if no other package uses it, so a member's run judges its whole workspace. */
export const knip: Adapter = (request) => {
  if (hasFlag(request, '--config', '--directory')) return [request.command()];
  const isTop = (folder: string): unknown => {
    const { knip: settings, workspaces } = manifestIn(folder);
    return settings ?? workspaces ?? [...KNIP_CONFIGS, 'pnpm-workspace.yaml'].some((it) => isFile(join(folder, it)));
  };
  const folders = foldersOver(request).filter((folder) => isFile(join(folder, 'package.json')));
  return [{ ...request.command(), directory: folders.find(isTop) ?? folders[0] ?? request.directory }];
};

/** A SvelteKit app's tsconfig and the types of its routes are generated, so they may be missing or stale. */
export const svelteCheck: Adapter = ({ directory, env, command }) => {
  const { dependencies, devDependencies } = manifestIn(directory);
  const isApp = '@sveltejs/kit' in { ...dependencies, ...devDependencies };
  const kit = isApp && findProgram('svelte-kit', directory, env);
  return kit ? [{ argv: [kit, 'sync'], files: [] }, command()] : [command()];
};

function manifestIn(folder: string): Manifest {
  return jsonOrNothing<Manifest>(join(folder, 'package.json')) ?? {};
}
