// Runs the hooks of `repo: tools` with the programs that the project has installed.
import { join } from 'node:path';
import { isFile } from '../support/disk.ts';
import { pathBetween, variableIn } from '../support/environment.ts';
import { foldersUpFrom, programFoldersAbove, programFoldersIn } from './kit/installed.ts';
import type { Language } from './language.ts';

export const tools: Language = {
  supports: { shell: true },
  async variables({ env }, { project, scratch, store, inWorkTree }) {
    const folders = foldersUpFrom(project);
    const map = folders.map((folder) => join(folder, '.pnp.cjs')).find(isFile);
    const yarn =
      map === undefined
        ? undefined
        : await (await import('./kit/plug-and-play.ts')).PlugAndPlay.open(map, scratch, store.options.signal);
    const installed = folders.flatMap((folder) => [...(yarn?.launchersOf(folder) ?? []), ...programFoldersIn(folder)]);
    return {
      ...env,
      ...pathBetween([...installed, ...programFoldersAbove(project, inWorkTree)], [], variableIn(env, 'PATH')),
      ...(yarn && { NODE_OPTIONS: yarn.nodeOptions(env.NODE_OPTIONS ?? process.env.NODE_OPTIONS) }),
    };
  },
};
