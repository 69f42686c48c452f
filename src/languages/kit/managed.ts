// The toolchains that we download into the store.

import { join } from 'node:path';
import type { Build, Store } from '../../store/store.ts';
import { isProgram } from '../../support/disk.ts';
import { isSwitchedOn } from '../../support/environment.ts';
import { PrekError } from '../../support/errors.ts';
import type { DownloadSite } from '../downloads/site.ts';
import { byNewest } from './programs.ts';
import type { Request } from './request.ts';

export interface Toolchain {
  program: string;
  /** Three numbers. */
  version: string;
  /** Other names that a request may call it by. */
  labels?: string[];
  /** We downloaded it. */
  managed?: boolean;
}

export interface Download {
  /** Names its entry in the store, and its mirror's variable. */
  key: string;
  /** Returns the program's path within the site's folder. */
  fetch(site: DownloadSite): Promise<string>;
}

/** `program` is relative to the build, so that a store which has moved keeps its toolchains. */
type ToolchainInfo = Toolchain & { label: string };

interface Order {
  name: string;
  download: Download;
  request: Request;
  serves(toolchain: Toolchain): boolean;
  probe(program: string): Promise<Toolchain[]>;
}

/** Hooks that want the same download share one try, and so one wait for a dead network. */
const tries = new WeakMap<Store, Map<string, Promise<Toolchain>>>();

export function mirrorVariable({ key }: Download): string {
  return `PREK_${key.toUpperCase()}_MIRROR`;
}

/** Newest first. */
export function managedToolchains({ key }: Download, store: Store): Toolchain[] {
  return store
    .builds<ToolchainInfo>('toolchains', key)
    .filter(isWhole)
    .map(toolchainOf)
    .sort((a, b) => byNewest(a.version, b.version));
}

export function downloadToolchain(order: Order, store: Store): Promise<Toolchain> {
  const own = tries.get(store) ?? new Map<string, Promise<Toolchain>>();
  const name = `${order.download.key} ${order.request.text}`;
  const pending = own.get(name) ?? obtain(order, store);
  tries.set(store, own.set(name, pending));
  return pending;
}

async function obtain({ name, download, request, serves, probe }: Order, store: Store): Promise<Toolchain> {
  if (isSwitchedOn('PREK_NO_DOWNLOAD')) throw new PrekError('PREK_NO_DOWNLOAD is set');
  const { DownloadSite } = await import('../downloads/site.ts');
  const mirror = process.env[mirrorVariable(download)]?.replace(/\/+$/, '') || undefined;
  const build = await store.obtain<ToolchainInfo>({
    kind: 'toolchains',
    key: download.key,
    activity: `downloading ${name}`,
    accepts: (other) => isWhole(other) && serves(toolchainOf(other)),
    async make(folder, activity) {
      const program = await download.fetch(new DownloadSite(request, folder, mirror, store, activity));
      const [found] = await probe(join(folder, program));
      if (!found) throw new PrekError('the downloaded one does not run on this machine');
      const labels = [...(found.labels ?? []), ...(request.label ? [request.label.toLowerCase()] : [])];
      const info = { program, version: found.version, labels, managed: true, label: `${name} ${found.version}` };
      if (!serves(info)) throw new PrekError(`the server sent ${found.version} instead`);
      return info;
    },
  });
  return toolchainOf(build);
}

function isWhole({ folder, info: { program, version } }: Build<ToolchainInfo>): boolean {
  return typeof program === 'string' && typeof version === 'string' && isProgram(join(folder, program));
}

function toolchainOf({ folder, info: { program, version, labels = [] } }: Build<ToolchainInfo>): Toolchain {
  return { program: join(folder, program), version, labels, managed: true };
}
