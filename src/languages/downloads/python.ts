import { join } from 'node:path';
import { namesIn } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { runTool } from '../../support/tool.ts';
import { EXE } from '../kit/programs.ts';
import { anyToolchain, type ToolchainSpec } from '../kit/toolchain.ts';
import { ARCHIVE, fromGithub, noRelease, targetTriple } from './releases.ts';
import type { DownloadSite } from './site.ts';

const uv: ToolchainSpec = {
  name: 'uv',
  programs: ['uv'],
  download: {
    key: 'uv',
    async fetch(site) {
      if (process.env.PREK_UV_SOURCE === 'none') throw new PrekError('PREK_UV_SOURCE is `none`');
      const name = `uv-${targetTriple()}`;
      const archive = `${name}.${ARCHIVE}`;
      const program = IS_WINDOWS ? `uv${EXE}` : `${name}/uv`;
      const files = () => ({ archive, checksums: `${archive}.sha256`, program });
      return fromGithub(site, { repo: 'astral-sh/uv', tagPrefix: '', files });
    },
  },
};

interface Offer {
  key: string;
  version: string;
  implementation: string;
  variant: string;
}

/** uv knows the checksum of each build that it offers. */
export async function downloadPython({ request, folder, mirror, store }: DownloadSite): Promise<string> {
  const { program } = await anyToolchain(uv, store);
  const env = {
    UV_PYTHON_INSTALL_DIR: folder,
    UV_PYTHON_INSTALL_BIN: '0',
    UV_PYTHON_INSTALL_REGISTRY: '0',
    ...(mirror && { UV_PYTHON_INSTALL_MIRROR: mirror }),
  };
  const ask = (...args: string[]): Promise<string> =>
    runTool([program, 'python', ...args], { cwd: folder, env, signal: store.options.signal });
  const offers: Offer[] = JSON.parse(await ask('list', '--only-downloads', '--all-versions', '--output-format=json'));
  const suits = ({ implementation, variant, version }: Offer): boolean =>
    implementation === 'cpython' && variant === 'default' && /^[\d.]+$/.test(version) && request.allows(version);
  const wanted = request.label?.replace(/^python/, '') ?? offers.find(suits)?.key;
  if (!wanted) throw noRelease();
  await ask('install', wanted);
  // Beside it may stand a link that is named for its minor version.
  const build = namesIn(folder).find((name) => /^\w+-\d+\.\d+\.\d+/.test(name)) ?? '';
  return join(build, IS_WINDOWS ? 'python.exe' : join('bin', 'python3'));
}
