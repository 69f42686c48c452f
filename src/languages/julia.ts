import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commandOf } from './kit/entry.ts';
import { namesMatching } from './kit/repository.ts';
import type { Environment, Language } from './language.ts';

/** A project that is also a package cannot be loaded without its `src`. */
const PROJECT_FILES = /^(?:(?:Julia)?(?:Project|Manifest(?:-v[\d.]+)?)\.toml|src)$/;
const INSTALL = 'import Pkg; Pkg.instantiate(); isempty(ARGS) || Pkg.add(ARGS)';

export const julia: Language = {
  supports: { dependencies: true },

  environment: {
    toolchain: { name: 'Julia', programs: ['julia'] },
    landmark: 'Project.toml',

    async install(installation) {
      const { folder, dependencies, source = '', run } = installation;
      writeFileSync(join(folder, 'Project.toml'), '');
      for (const name of namesMatching(source, PROJECT_FILES))
        cpSync(join(source, name), join(folder, name), { recursive: true });
      await run([...juliaIn(installation), '-e', INSTALL, '--', ...dependencies]);
    },

    activate: ({ folder }) => ({ path: [], variables: { JULIA_PROJECT: folder, JULIA_LOAD_PATH: undefined } }),
  },

  async action(hook, context, environment) {
    const [first, ...args] = await commandOf(hook, context);
    const script = first.startsWith('-') ? first : resolve(context.hookRepo, first);
    return [...juliaIn(environment as Environment), script, ...args];
  },
};

function juliaIn({ toolchain, folder }: Environment): string[] {
  return [toolchain.program, '--startup-file=no', `--project=${folder}`];
}
