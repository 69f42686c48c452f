import { chmodSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '../../process/tool.ts';
import { namesIn } from '../../support/disk.ts';
import { whenFree } from '../../support/held-files.ts';
import { EXE, programsOnPath } from '../kit/programs.ts';
import { noRelease, targetTriple } from './releases.ts';
import type { DownloadSite } from './site.ts';

/** rustup checks what it fetches. It gets a home of its own, so the user's toolchains stay as they are. */
export async function downloadRust(site: DownloadSite): Promise<string> {
  const { folder, mirror, store } = site;
  const server = mirror ?? (process.env.RUSTUP_DIST_SERVER || 'https://static.rust-lang.org');
  const channel = await channelFor(site, server);
  const rustup = programsOnPath('rustup')[0] ?? (await downloadRustup(site, server));
  const env = { RUSTUP_HOME: folder, CARGO_HOME: folder, RUSTUP_DIST_SERVER: server, RUSTUP_TOOLCHAIN: undefined };
  const profile = process.env.PREK_RUST_PROFILE || 'minimal';
  await runTool([rustup, 'toolchain', 'install', '--no-self-update', `--profile=${profile}`, channel], {
    cwd: folder,
    env,
    signal: store.options.signal,
  });
  return join('toolchains', namesIn(join(folder, 'toolchains'))[0] ?? '', 'bin', `rustc${EXE}`);
}

/** rustup takes no ranges, but every minor version up to the stable one exists. */
async function channelFor(site: DownloadSite, server: string): Promise<string> {
  const { label, exact, allows } = site.request;
  if (label ?? exact) return String(label ?? exact);
  const manifest = await site.text(`${server}/dist/channel-rust-stable.toml`);
  const [, stable = '', newest = 0] = /^\[pkg\.rustc\]\s+version = "(1\.(\d+)\.\d+)/m.exec(manifest) ?? [];
  if (allows(stable)) return 'stable';
  for (let minor = Number(newest); minor >= 0; minor--) {
    if (allows(`1.${minor}.99`)) return `1.${minor}`;
    const patch = [0, 1, 2].find((number) => allows(`1.${minor}.${number}`));
    if (patch !== undefined) return `1.${minor}.${patch}`;
  }
  throw noRelease();
}

async function downloadRustup(site: DownloadSite, server: string): Promise<string> {
  const root = (!site.mirror && process.env.RUSTUP_UPDATE_ROOT) || `${server}/rustup`;
  const url = `${root}/dist/${targetTriple()}/rustup-init${EXE}`;
  const installer = await site.file(url, { url: `${url}.sha256` });
  if (!installer) throw noRelease();
  // The installer is rustup itself, and behaves by its name.
  const rustup = join(site.folder, `rustup${EXE}`);
  whenFree(() => renameSync(installer, rustup));
  chmodSync(rustup, 0o755);
  return rustup;
}
