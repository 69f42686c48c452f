import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { jsonOrNothing, namesIn, removeTree } from '../support/disk.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import { PrekError } from '../support/errors.ts';
import { ARCHIVE, noRelease, platformAs } from './downloads/releases.ts';
import type { DownloadSite } from './downloads/site.ts';
import { RESOLVER_FILES, RESOLVER_PRELOAD } from './kit/node-resolver.ts';
import { keptByManagers, programsOnPath } from './kit/programs.ts';
import type { ToolchainSpec } from './kit/toolchain.ts';
import type { Installation, Language } from './language.ts';

const MODULES = IS_WINDOWS ? 'node_modules' : join('lib', 'node_modules');
const QUIET = ['--no-fund', '--no-audit', '--no-progress', '--no-update-notifier'];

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
    install,

    activate({ folder, toolchain: { program } }) {
      const { NODE_PATH, NODE_OPTIONS = '' } = process.env;
      const preload = join(folder, RESOLVER_PRELOAD);
      return {
        path: IS_WINDOWS ? [folder, dirname(program)] : [join(folder, 'bin')],
        variables: {
          NODE_PATH: [join(folder, MODULES), NODE_PATH].filter(Boolean).join(delimiter),
          NPM_CONFIG_PREFIX: folder,
          npm_config_prefix: folder,
          ...(existsSync(preload) && { NODE_OPTIONS: `${NODE_OPTIONS} --require ${JSON.stringify(preload)}`.trim() }),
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
    run,
  } = installation;
  for (const name of ['bin', MODULES]) mkdirSync(join(folder, name), { recursive: true });
  // Links, because putting the toolchain's own folder first on PATH could hide other programs of the user's.
  const tools = managed ? ['node', 'npm', 'npx'] : ['node'];
  if (!IS_WINDOWS)
    for (const name of tools)
      symlinkSync(name === 'node' ? program : join(dirname(program), name), join(folder, 'bin', name));
  if (!source && dependencies.length === 0) return;

  const [npm = 'npm'] = programsOnPath('npm', `${dirname(program)}${delimiter}${process.env.PATH}`);
  const packages = [...(source ? [await pack(npm, source, installation)] : []), ...dependencies];
  if (dependencies.includes('node')) removeTree(join(folder, 'bin', 'node'));
  await run([npm, 'install', '--global', '--prefix', folder, '--install-links', ...QUIET, ...packages]);
  if (dependencies.length > 0)
    for (const [name, text] of Object.entries(RESOLVER_FILES)) writeFileSync(join(folder, name), text);
}

/** Returns the path of a tarball of the repository. */
async function pack(npm: string, source: string, { folder, copyOfSource, run }: Installation): Promise<string> {
  const manifest = jsonOrNothing<{ scripts?: Record<string, string> }>(join(source, 'package.json'));
  if (!manifest) {
    throw new PrekError('its repository is not installable, because it has no valid `package.json`', {
      hint: 'Add one that declares the entry under `bin`, and `git add` it.',
    });
  }
  const work = join(folder, 'work');
  const needsBuilding = ['prepare', 'prepack', 'prepublish'].some((name) => manifest.scripts?.[name]);
  const cwd = needsBuilding ? copyOfSource() : source;
  mkdirSync(work, { recursive: true });
  if (needsBuilding) await run([npm, 'install', '--include=dev', '--global=false', ...QUIET], { cwd });
  await run([npm, 'pack', '--pack-destination', work], { cwd });
  return join(work, namesIn(work).find((name) => name.endsWith('.tgz')) ?? '');
}

async function download(site: DownloadSite): Promise<string> {
  const server = site.mirror ?? 'https://nodejs.org/dist';
  const { label, allows } = site.request;
  const releases = (await site.list<{ version: string; lts: string | false }>(`${server}/index.json`)).filter(
    ({ version, lts }) => allows(version.slice(1)) && (!label || labelsOf(lts).includes(label.toLowerCase())),
  );
  // The index has the newest first. One with long-term support is the safer guess at what a hook was written for.
  const { version } = (site.request.text !== 'latest' && releases.find(({ lts }) => lts)) || releases[0] || {};
  const { os, cpu } = platformAs({ win32: 'win', ia32: 'x86', arm: 'armv7l' });
  const name = `node-${version}-${os}-${cpu}`;
  const folder = `${server}/${version}`;
  if (!version || !(await site.unpack(`${folder}/${name}.${ARCHIVE}`, { url: `${folder}/SHASUMS256.txt` })))
    throw noRelease();
  return join(name, IS_WINDOWS ? 'node.exe' : join('bin', 'node'));
}

function labelsOf(lts: string | false | null | undefined): string[] {
  return lts ? ['lts', 'lts/*', `lts/${lts.toLowerCase()}`] : [];
}
