import { join, resolve } from 'node:path';
import { fromGithub, targetTriple } from './downloads/releases.ts';
import { EXE, folderToExpose } from './kit/programs.ts';
import type { Language } from './language.ts';

/** `SPECIFIER:NAME`. In `npm:semver` the last word is the package, not a name. */
const NAMED = /^(.+[:/\\].*|\..*):([a-z\d][\w-]*)$/i;

export const deno: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'Deno',
      programs: ['deno'],
      prefix: /^(?:deno@?)?v?/,
      download: { key: 'deno', fetch: (site) => fromGithub(site, { repo: 'denoland/deno', tagPrefix: 'v', files }) },
    },

    // An installed script is run from where it lies, so two projects must not share a relative one.
    refine: (needs, _, { hookRepo }) => ({
      ...needs,
      dependencies: needs.dependencies.map((item) => (item.startsWith('.') ? resolve(hookRepo, item) : item)),
    }),

    async install({ folder, toolchain: { program }, dependencies, run }) {
      for (const dependency of dependencies) {
        const [, specifier = dependency, name] = NAMED.exec(dependency) ?? [];
        const flags = ['--global', '--allow-all', '--force', '--root', folder, ...(name ? ['--name', name] : [])];
        await run([program, 'install', ...flags, specifier]);
      }
    },

    activate: ({ folder, toolchain }) => ({
      path: [join(folder, 'bin'), ...folderToExpose(toolchain.program)],
      variables: { DENO_DIR: join(folder, 'cache'), DENO_NO_UPDATE_CHECK: '1' },
    }),
  },
};

function files(): { archive: string; checksums: string; program: string } {
  const archive = `deno-${targetTriple()}.zip`;
  return { archive, checksums: `${archive}.sha256sum`, program: `deno${EXE}` };
}
