import { appendFileSync, cpSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { commandOf } from './kit/entry.ts';
import type { Environment, Language } from './language.ts';

/** A copy of the whole repository, since Pkg writes to the project's files, and those may name any of its folders. */
const PROJECT = 'project';
const PROJECT_FILE = join(PROJECT, 'Project.toml');
/** `Pkg.add` takes only names. The package prompt's `add` also reads `Name@1.2`, `Name#branch` and URLs. */
const INSTALL = `import Pkg; Pkg.instantiate(); isempty(ARGS) || Pkg.REPLMode.pkgstr(join(["add"; ARGS], ' '))`;

export const julia: Language = {
  supports: { dependencies: true },

  environment: {
    toolchain: { name: 'Julia', programs: ['julia'] },
    landmark: PROJECT_FILE,

    async install(installation) {
      const { folder, dependencies, source, run } = installation;
      const project = join(folder, PROJECT);
      mkdirSync(project);
      if (source)
        cpSync(source, project, {
          recursive: true,
          verbatimSymlinks: true,
          filter: (path) => basename(path) !== '.git',
        });
      appendFileSync(join(folder, PROJECT_FILE), '');
      await run([...juliaIn(installation), '-e', INSTALL, '--', ...dependencies]);
    },

    activate: ({ folder }) => ({
      path: [],
      variables: { JULIA_PROJECT: join(folder, PROJECT), JULIA_LOAD_PATH: undefined },
    }),
  },

  async action(hook, context, environment) {
    const [first, ...args] = await commandOf(hook, context);
    const script = first.startsWith('-') ? first : resolve(context.hookRepo, first);
    return [...juliaIn(environment as Environment), script, ...args];
  },
};

function juliaIn({ toolchain, folder }: Environment): string[] {
  return [toolchain.program, '--startup-file=no', `--project=${join(folder, PROJECT)}`];
}
