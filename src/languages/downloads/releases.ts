import { endianness } from 'node:os';
import { IS_WINDOWS } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import { byNewest } from '../kit/programs.ts';
import type { Request } from '../kit/request.ts';
import type { DownloadSite } from './site.ts';

/** A release is tagged before its files are there, and old ones lack some platforms. */
const MAX_RELEASES_TRIED = 3;

const RUST_PROCESSORS = {
  x64: 'x86_64',
  ia32: 'i686',
  arm64: 'aarch64',
  armv6l: 'arm',
  armv7l: 'armv7',
  ppc64: 'powerpc64',
  ppc64le: 'powerpc64le',
  riscv64: 'riscv64gc',
  loong64: 'loongarch64',
};

export const ARCHIVE = IS_WINDOWS ? 'zip' : 'tar.gz';

export interface GithubReleases {
  repo: string;
  /** What stands before the version in a tag. */
  tagPrefix: string;
  /** The names of this platform's archive and of the file with its checksum, and the program's path once unpacked. */
  files(version: string): { archive: string; checksums: string; program: string };
}

/** Returns the program's path within the site's folder. */
export async function fromGithub(
  site: DownloadSite,
  { repo, tagPrefix, files }: GithubReleases,
  request: Request = site.request,
): Promise<string> {
  const { mirror } = site;
  const home = `https://github.com/${repo}`;
  // Git's own listing of the tags has no rate limit, unlike the API. A mirror's front page names them too.
  const listing = request.exact
    ? tagPrefix + request.exact
    : await site.text(mirror ? `${mirror}/` : `${home}.git/info/refs?service=git-upload-pack`);
  const tags = listing.matchAll(new RegExp(String.raw`(?<![\w.-]|heads/)${tagPrefix}(\d+\.\d+\.\d+)(?![\w.-])`, 'g'));
  const versions = newestFirst([...tags].map(([, version = '']) => version)).filter(request.allows);
  for (const version of versions.slice(0, MAX_RELEASES_TRIED)) {
    const { archive, checksums, program } = files(version);
    const release = `${mirror ?? `${home}/releases/download`}/${tagPrefix}${version}`;
    if (await site.unpack(`${release}/${archive}`, { url: `${release}/${checksums}` })) return program;
  }
  throw noRelease();
}

export function noRelease(): PrekError {
  return new PrekError(`no such release is published for ${process.platform}-${processor()}`, {
    hint: 'Check `language_version`.',
  });
}

export function newestFirst(versions: string[]): string[] {
  return [...new Set(versions)].sort(byNewest);
}

/** This machine's system and processor, under a publisher's own names where they differ from Node's. */
export function platformAs(names: Record<string, string>): { os: string; cpu: string } {
  return { os: names[process.platform] ?? process.platform, cpu: names[processor()] ?? processor() };
}

/** As Node's releases name it. `process.arch` tells neither the byte order nor the generation of ARM. */
function processor(): string {
  if (process.arch === 'ppc64' && endianness() === 'LE') return 'ppc64le';
  if (process.arch !== 'arm') return process.arch;
  return Number((process.config.variables as { arm_version?: string }).arm_version) < 7 ? 'armv6l' : 'armv7l';
}

/** As Rust names this machine. */
export function targetTriple(): string {
  const linux = `unknown-linux-${isMusl() ? 'musl' : 'gnu'}${process.arch === 'arm' ? 'eabihf' : ''}`;
  const systems = { linux, darwin: 'apple-darwin', win32: 'pc-windows-msvc' };
  const { os, cpu } = platformAs({ ...systems, ...RUST_PROCESSORS });
  return `${cpu}-${os}`;
}

export function isMusl(): boolean {
  if (process.platform !== 'linux') return false;
  return !(process.report.getReport() as { header: { glibcVersionRuntime?: string } }).header.glibcVersionRuntime;
}
