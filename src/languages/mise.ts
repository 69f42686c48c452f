import { delimiter, join } from 'node:path';
import { ARCHIVE, fromGithub, isMusl, platformAs } from './downloads/releases.ts';
import { EXE, folderToExpose } from './kit/programs.ts';
import type { Language } from './language.ts';

const FOLDERS = ['DATA', 'CACHE', 'CONFIG', 'STATE', 'SYSTEM_CONFIG', 'SYSTEM_DATA', 'TMP'];
/** The user's own choice of tools and places. Other settings, such as tokens and mirrors, still apply. */
const PERSONAL = /^(?:__MISE_.*|MISE_(?:\w+_(?:VERSION|DIR|FILE)|ENV|DISABLE_TOOLS|ENABLE_TOOLS))$/;

export const mise: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain: {
      name: 'mise',
      programs: ['mise'],
      versionEnv: { MISE_OFFLINE: '1', CI: '1' },
      prefix: /^(?:mise@?)?v?/,
      download: { key: 'mise', fetch: (site) => fromGithub(site, { repo: 'jdx/mise', tagPrefix: 'v', files }) },
    },

    async install({ toolchain: { program }, dependencies, run }) {
      if (dependencies.length === 0) return undefined;
      // With no config to give one, a tool needs its version spelt out. `npm:@scope/name` has none yet.
      const tools = dependencies.map((tool) => (/[^:]@[^/]+$/.test(tool) ? tool : `${tool}@latest`));
      await run([program, '--yes', 'install', '--', ...tools]);
      // Asked once, so that a run starts no mise.
      const answer: Record<string, string> = JSON.parse(await run([program, 'env', '--json', '--', ...tools]));
      const { PATH, Path, ...variables } = answer;
      const inherited = process.env.PATH?.split(delimiter) ?? [];
      return { path: (PATH ?? Path ?? '').split(delimiter).filter((folder) => !inherited.includes(folder)), variables };
    },

    activate: ({ folder, toolchain }) => ({
      path: folderToExpose(toolchain.program),
      variables: Object.fromEntries([
        ...Object.keys(process.env).flatMap((name) => (PERSONAL.test(name) ? [[name, undefined]] : [])),
        ...FOLDERS.map((name) => [`MISE_${name}_DIR`, join(folder, name.toLowerCase())]),
        ['MISE_NO_CONFIG', '1'],
      ]),
    }),
  },
};

function files(version: string): { archive: string; checksums: string; program: string } {
  const { os, cpu } = platformAs({ win32: 'windows', darwin: 'macos', armv7l: 'armv7' });
  const archive = `mise-v${version}-${os}-${cpu}${isMusl() ? '-musl' : ''}.${ARCHIVE}`;
  return { archive, checksums: 'SHASUMS256.txt', program: `mise/bin/mise${EXE}` };
}
