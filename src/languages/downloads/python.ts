import { join } from 'node:path';
import { runTool } from '../../process/tool.ts';
import { namesIn } from '../../support/disk.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { anyToolchain } from '../kit/toolchain.ts';
import { noRelease } from './releases.ts';
import type { DownloadSite } from './site.ts';
import { uv } from './uv.ts';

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
