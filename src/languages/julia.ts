import { appendFileSync, cpSync, existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { removeTree } from '../support/disk.ts';
import { commandOf } from './kit/entry.ts';
import type { Environment, Language } from './language.ts';

/** A copy of the whole repository, since Pkg writes to the project's files, and those may name any of its folders. */
const PROJECT = 'project';
const DEPOT = 'depot';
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
      const registries = join(folder, DEPOT, 'registries');
      // A private registry is known only from the user's depot. Pkg updates what it reads, so it gets a copy.
      for (const own of userRegistries()) cpSync(own, registries, { recursive: true, dereference: true, force: false });
      mkdirSync(registries, { recursive: true });
      await run([...juliaIn(installation), '-e', INSTALL, '--', ...dependencies]);
      removeTree(registries);
    },

    activate: ({ folder }) => ({
      path: [],
      variables: {
        JULIA_PROJECT: join(folder, PROJECT),
        JULIA_LOAD_PATH: undefined,
        // The empty entry stands for Julia's bundled depots, without which it would compile its standard library.
        ...(!usesUsersDepot(folder) && { JULIA_DEPOT_PATH: join(folder, DEPOT) + delimiter }),
      },
    }),
  },

  async action(hook, context, environment) {
    const [first, ...args] = await commandOf(hook, context);
    const script = first.startsWith('-') ? first : resolve(context.hookRepo, first);
    return [...juliaIn(environment as Environment), script, ...args];
  },
};

/** A stored build may have no depot, and then its packages are in the user's. */
function usesUsersDepot(folder: string): boolean {
  return existsSync(join(folder, PROJECT)) && !existsSync(join(folder, DEPOT));
}

function userRegistries(): string[] {
  const depots = (process.env.JULIA_DEPOT_PATH ?? '').split(delimiter);
  return depots.map((depot) => join(depot || join(homedir(), '.julia'), 'registries')).filter(existsSync);
}

function juliaIn({ toolchain, folder }: Environment): string[] {
  return [toolchain.program, '--startup-file=no', `--project=${join(folder, PROJECT)}`];
}
