import { rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Activity, Store } from '../../store/store.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { quoteAll } from '../../support/wording.ts';
import type { Request } from '../kit/request.ts';
import { getFile, getText } from './http.ts';

const POLICIES = ['required', 'warn-missing', 'disabled'];
const SHA256 = /\b[\da-f]{64}\b/gi;

/** Where a file's checksum is published, or the checksum itself. */
export type Checksum = { url: string } | { sha256: string | undefined };

/** An empty folder for one toolchain, and the means to fill it. */
export class DownloadSite {
  constructor(
    readonly request: Request,
    readonly folder: string,
    /** What replaces the release server's address, with no final slash. */
    readonly mirror: string | undefined,
    readonly store: Store,
    private readonly activity: Activity | undefined,
  ) {}

  async text(url: string): Promise<string> {
    const text = await getText(url, this.store.options.signal);
    if (text === undefined) throw new PrekError(`${url} does not exist`);
    return text;
  }

  async list<T>(url: string): Promise<T[]> {
    const text = await this.text(url);
    try {
      return [...JSON.parse(text)];
    } catch {
      throw new PrekError(`${url} is not a list of releases`);
    }
  }

  /** Returns the path of the checked file, or undefined if the server has no such file. */
  async file(url: string, checksum: Checksum): Promise<string | undefined> {
    const name = posix.basename(url);
    const path = join(this.folder, name);
    const actual = await getFile(url, path, this.store.options.signal, (received, total) => {
      const share = total > 0 ? `${Math.floor((100 * received) / total)}%` : `${received >> 20} MiB`;
      this.activity?.update(`downloading ${name} (${share})`);
    });
    if (actual === undefined) return undefined;
    await this.verify(url, actual, checksum);
    return path;
  }

  /** Returns whether the server has such a file. */
  async unpack(url: string, checksum: Checksum): Promise<boolean> {
    const file = await this.file(url, checksum);
    if (!file) return false;
    const { signal } = this.store.options;
    this.activity?.update(`unpacking ${posix.basename(url)}`);
    try {
      await (await import('./archive.ts')).unpackArchive(file, this.folder, signal);
    } catch (error) {
      signal?.throwIfAborted();
      throw new PrekError(`cannot unpack ${url}: ${reasonOf(error)}`);
    }
    rmSync(file);
    return true;
  }

  private async verify(url: string, actual: string, checksum: Checksum): Promise<void> {
    const policy = process.env.PREK_DOWNLOAD_CHECKSUM_POLICY || 'required';
    if (!POLICIES.includes(policy))
      throw new PrekError(`PREK_DOWNLOAD_CHECKSUM_POLICY must be one of ${quoteAll(POLICIES)}`);
    if (policy === 'disabled') return;
    const { signal, warn } = this.store.options;
    const expected =
      'url' in checksum
        ? checksumIn((await getText(checksum.url, signal)) ?? '', posix.basename(url))
        : checksum.sha256;
    if (expected?.toLowerCase() === actual) return;
    if (expected) throw new PrekError(`${url} has the checksum ${actual}, not the published ${expected}`);
    const message = `no checksum is published for ${url}`;
    if (policy === 'warn-missing') warn?.({ message });
    else throw new PrekError(message, { hint: 'PREK_DOWNLOAD_CHECKSUM_POLICY=warn-missing takes it unchecked.' });
  }
}

/** From a list of checksums and names, or from a file that holds just one. */
function checksumIn(text: string, name: string): string | undefined {
  const line = text.split('\n').find(
    (row) =>
      row
        .trim()
        .split(/[\s*/]/)
        .at(-1) === name,
  );
  const [only, second] = line?.match(SHA256) ?? text.match(SHA256) ?? [];
  return second ? undefined : only;
}
