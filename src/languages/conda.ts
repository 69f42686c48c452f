import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { IS_WINDOWS } from '../support/environment.ts';
import { chosenPrograms } from './kit/programs.ts';
import { requireFile } from './kit/repository.ts';
import type { Installation, Language } from './language.ts';

const SPEC = 'environment.yml';

export const conda: Language = {
  supports: { shell: true, dependencies: true },

  environment: {
    toolchain: {
      name: 'Conda',
      get programs() {
        const { PREK_CONDA_INSTALLER, PRE_COMMIT_USE_MICROMAMBA, PRE_COMMIT_USE_MAMBA } = process.env;
        const legacy = PRE_COMMIT_USE_MICROMAMBA ? 'micromamba' : PRE_COMMIT_USE_MAMBA && 'mamba';
        // Pixi comes last, because it does not take conda's flags among the dependencies.
        return legacy && !PREK_CONDA_INSTALLER
          ? [legacy]
          : chosenPrograms('PREK_CONDA_INSTALLER', ['micromamba', 'mamba', 'conda', 'pixi']);
      },
    },

    async install(installation) {
      const { source, toolchain } = installation;
      if (source) requireFile(source, [SPEC]);
      const prefix = await (basename(toolchain.program).startsWith('pixi') ? withPixi : withConda)(installation);
      const folders = IS_WINDOWS ? ['', join('Library', 'bin'), 'Scripts', 'bin'] : ['bin'];
      return { path: folders.map((name) => join(prefix, name)), variables: { CONDA_PREFIX: prefix } };
    },

    activate: () => ({ path: [], variables: { PYTHONHOME: undefined, VIRTUAL_ENV: undefined } }),
  },
};

/** Returns the environment's prefix. */
async function withConda({ folder, toolchain: { program }, dependencies, source, run }: Installation): Promise<string> {
  const prefix = join(folder, 'env');
  // An older `conda env create` has no `--yes`.
  const env = { CONDA_ALWAYS_YES: 'true', MAMBA_ALWAYS_YES: 'true' };
  await run([program, ...(source ? ['env', 'create', '--file', SPEC] : ['create']), '--prefix', prefix], { env });
  if (dependencies.length > 0) await run([program, 'install', '--prefix', prefix, ...dependencies], { env });
  return prefix;
}

async function withPixi({ folder, toolchain: { program }, dependencies, source, run }: Installation): Promise<string> {
  const workspace = join(folder, 'pixi');
  const manifest = ['--manifest-path', join(workspace, 'pixi.toml')];
  await run([program, 'init', ...(source ? ['--import', SPEC] : []), workspace]);
  mkdirSync(join(workspace, '.pixi'), { recursive: true });
  writeFileSync(join(workspace, '.pixi', 'config.toml'), 'detached-environments = false\n');
  await run([program, dependencies.length > 0 ? 'add' : 'install', ...manifest, ...dependencies]);
  return join(workspace, '.pixi', 'envs', 'default');
}
