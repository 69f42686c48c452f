import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { removeTree } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { ARCHIVE, noRelease, platformAs } from './downloads/releases.ts';
import type { DownloadSite } from './downloads/site.ts';
import { currentResolver, writeResolver } from './kit/node-resolver.ts';
import { keptByManagers } from './kit/programs.ts';
import type { ToolchainSpec } from './kit/toolchain.ts';
import type { Installation, Language } from './language.ts';

const MODULES = IS_WINDOWS ? 'node_modules' : join('lib', 'node_modules');

interface Release {
  version: string;
  lts: string | false;
  /** Its builds. A mirror may leave this out. */
  files?: string[];
}

const toolchain: ToolchainSpec = {
  name: 'Node.js',
  programs: ['node'],
  elsewhere: () => keptByManagers(['.nvm/versions/node', '.local/share/mise/installs/node'], 'bin/node'),
  versionArgs: ['-p', 'JSON.stringify([process.versions.node, process.execPath, process.release.lts])'],
  describe(_, output) {
    const [version = '', program = '', lts] = JSON.parse(output.trim().split('\n').at(-1) ?? '') as (string | null)[];
    return version && program ? [{ version, program, labels: labelsOf(lts) }] : [];
  },
  prefix: /^(?:node@?)?v?/,
  labels: /^lts(?:\/[\w*]+)?$/i,
  download: { key: 'node', fetch: download },
};

export const node: Language = {
  supports: { shell: true, dependencies: true, version: true },

  environment: {
    toolchain,
    landmark: MODULES,
    packages: MODULES,
    install,

    activate({ folder, toolchain: { program } }) {
      const { NODE_PATH, NODE_OPTIONS = '' } = process.env;
      const preload = currentResolver(folder);
      return {
        path: IS_WINDOWS ? [folder, dirname(program)] : [join(folder, 'bin')],
        variables: {
          NODE_PATH: [join(folder, MODULES), NODE_PATH].filter(Boolean).join(delimiter),
          NPM_CONFIG_PREFIX: folder,
          npm_config_prefix: folder,
          ...(preload && { NODE_OPTIONS: `${NODE_OPTIONS} --require ${JSON.stringify(preload)}`.trim() }),
        },
      };
    },
  },
};

async function install(installation: Installation): Promise<void> {
  const {
    folder,
    toolchain: { program, managed },
    dependencies,
    source,
  } = installation;
  for (const name of ['bin', MODULES]) mkdirSync(join(folder, name), { recursive: true });
  // Links, because putting the toolchain's own folder first on PATH could hide other programs of the user's.
  const tools = managed ? ['node', 'npm', 'npx'] : ['node'];
  if (!IS_WINDOWS)
    for (const name of tools)
      symlinkSync(name === 'node' ? program : join(dirname(program), name), join(folder, 'bin', name));
  if (!source && dependencies.length === 0) return;

  if (dependencies.includes('node')) removeTree(join(folder, 'bin', 'node'));
  await (await import('./kit/npm.ts')).installWithNpm(installation);
  if (dependencies.length > 0) writeResolver(folder);
}

async function download(site: DownloadSite): Promise<string> {
  const server = site.mirror ?? 'https://nodejs.org/dist';
  const { label, allows } = site.request;
  const releases = (await site.list<Release>(`${server}/index.json`)).filter(
    (release) =>
      allows(release.version.slice(1)) &&
      (!label || labelsOf(release.lts).includes(label.toLowerCase())) &&
      platformIn(release),
  );
  // The index has the newest first. One with long-term support is the safer guess at what a hook was written for.
  const release = (site.request.text !== 'latest' && releases.find(({ lts }) => lts)) || releases[0];
  if (!release) throw noRelease();
  const { version } = release;
  const name = `node-${version}-${platformIn(release)}`;
  const folder = `${server}/${version}`;
  if (!(await site.unpack(`${folder}/${name}.${ARCHIVE}`, { url: `${folder}/SHASUMS256.txt` }))) throw noRelease();
  return join(name, IS_WINDOWS ? 'node.exe' : join('bin', 'node'));
}

/** Which build of a release runs here, if any. Old ones have none for ARM on macOS and Windows, which emulate x64. */
function platformIn({ files }: Release): string | undefined {
  const { os, cpu } = platformAs({ win32: 'win', ia32: 'x86' });
  const listedAs = (name: string): string =>
    ({ darwin: `osx-${name}-tar`, win: `win-${name}-zip` })[os] ?? `${os}-${name}`;
  const choices = cpu === 'arm64' && ['darwin', 'win'].includes(os) ? [cpu, 'x64'] : [cpu];
  const chosen = choices.find((name) => !files || files.includes(listedAs(name)));
  return chosen && `${os}-${chosen}`;
}

function labelsOf(lts: string | false | null | undefined): string[] {
  return lts ? ['lts', 'lts/*', `lts/${lts.toLowerCase()}`] : [];
}
