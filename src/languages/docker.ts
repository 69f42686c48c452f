import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runTool, tryTool } from '../process/tool.ts';
import { digest } from '../support/digest.ts';
import { PrekError } from '../support/errors.ts';
import { containerCommand, containerRuntime, runtimeFor } from './kit/containers.ts';
import { commandOf } from './kit/entry.ts';
import type { Language } from './language.ts';

export const docker: Language = {
  supports: {},
  isContained: true,

  environment: {
    toolchain: containerRuntime,
    activate: () => ({ path: [] }),

    async install({ folder, toolchain, source, run }) {
      if (!source || !existsSync(join(source, 'Dockerfile'))) {
        throw new PrekError('it needs a hook repository with a `Dockerfile`', {
          hint: 'To run an image that exists, set `language` to `docker_image`.',
        });
      }
      await run(buildCommand(toolchain.program, folder));
    },
  },

  async action(hook, context, environment) {
    const { hookRepo, signal } = context;
    const [runtime, folder] = [await runtimeFor(hook), environment?.folder ?? ''];
    // Images get pruned behind the store's back.
    if (!(await tryTool([runtime, 'image', 'inspect', imageOf(folder)], { signal })).ok)
      await runTool(buildCommand(runtime, folder), { cwd: hookRepo, signal });
    const [program, ...args] = await commandOf(hook, context);
    return [...(await containerCommand(runtime, hook, context)), '--entrypoint', program, imageOf(folder), ...args];
  },
};

function buildCommand(runtime: string, folder: string): string[] {
  return [runtime, 'build', '--pull', '--tag', imageOf(folder), '--label', 'prek.managed=true', '.'];
}

function imageOf(folder: string): string {
  return `prek-${digest(folder)}`;
}
