import { delimiter, join } from 'node:path';
import { fromGithub, isMusl, platformAs } from './downloads/releases.ts';
import { EXE, folderToExpose } from './kit/programs.ts';
import { requireFile } from './kit/repository.ts';
import type { Language } from './language.ts';

export const bun: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'Bun',
      programs: ['bun'],
      prefix: /^(?:bun@?)?v?/,
      download: { key: 'bun', fetch: (site) => fromGithub(site, { repo: 'oven-sh/bun', tagPrefix: 'bun-v', files }) },
    },

    async install({ folder, toolchain: { program }, dependencies, source, copyOfSource, run }) {
      const packages = [...dependencies];
      if (source) {
        requireFile(source, ['package.json']);
        // A folder would only be linked, without its dependencies.
        const tarball = join(folder, 'hook.tgz');
        await run([program, 'pm', 'pack', '--filename', tarball], { cwd: copyOfSource() });
        packages.unshift(tarball);
      }
      if (packages.length > 0) await run([program, 'add', '--global', ...packages]);
    },

    activate({ folder, toolchain }) {
      const [bin, packages] = [join(folder, 'bin'), join(folder, 'install', 'global')];
      return {
        path: [bin, ...folderToExpose(toolchain.program)],
        variables: {
          BUN_INSTALL: folder,
          BUN_INSTALL_BIN: bin,
          BUN_INSTALL_GLOBAL_DIR: packages,
          NODE_PATH: [join(packages, 'node_modules'), process.env.NODE_PATH].filter(Boolean).join(delimiter),
        },
      };
    },
  },
};

function files(): { archive: string; checksums: string; program: string } {
  const { os, cpu } = platformAs({ win32: 'windows', arm64: 'aarch64' });
  const name = `bun-${os}-${cpu}${isMusl() ? '-musl' : ''}`;
  return { archive: `${name}.zip`, checksums: 'SHASUMS256.txt', program: `${name}/bun${EXE}` };
}
