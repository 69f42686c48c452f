// Tells which versions a folder of packages holds, in a way that is equal wherever the folder lies.

import { basename, join } from 'node:path';
import { digest, hashOf } from '../support/digest.ts';
import { isOlder, lstatOrNothing, namesIn, statOrNothing, textOrNothing } from '../support/disk.ts';

/** Where pnpm, Bun and Yarn keep every version under its own name. */
const VERSION_STORES = ['.pnpm', '.bun', '.store'];
/** Each installer writes one of these, even if it changes only a nested package. */
const INSTALLER_MARKS = ['.', '.bin', '.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

/** Reads each `node_modules` once in a run, and again only if something is installed meanwhile. */
export class PackageLists {
  private readonly known = new Map<string, { marks: string[]; stamp: string; id: string | undefined }>();

  /** Of a `node_modules`, a `conda-meta` or a Python's folder of packages. Undefined if it holds none. */
  idOf(folder: string): string | undefined {
    if (basename(folder) !== 'node_modules') return digestOfAny(packageRecords(folder));
    const last = this.known.get(folder);
    if (last && last.stamp === stampOf(last.marks)) return last.id;

    const scopes = namesIn(folder).filter((name) => name.startsWith('@'));
    const marks = [...INSTALLER_MARKS, ...VERSION_STORES, ...scopes].map((name) => join(folder, name));
    const stamp = stampOf(marks);
    const id = digestOfAny(nodePackages(folder));
    this.known.set(folder, { marks, stamp, id });
    return id;
  }
}

/** Python and conda keep one for each package, with its name and version as the record's own name. */
export function packageRecords(folder: string): string[] {
  const record = basename(folder) === 'conda-meta' ? /\.json$/ : /\.(dist-info|egg-info|egg)$/;
  return namesIn(folder).filter((name) => record.test(name));
}

function nodePackages(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    if (name.startsWith('.')) return VERSION_STORES.includes(name) ? namesIn(path) : [];
    if (name.startsWith('@')) return nodePackages(path).map((line) => `${name}/${line}`);
    const manifest = textOrNothing(`${path}/package.json`);
    if (manifest === undefined) return [];
    // Links are not entered, since packages may link to one another.
    const hasOwn = lstatOrNothing(`${path}/node_modules`) && lstatOrNothing(path)?.isDirectory();
    const nested = hasOwn ? nodePackages(`${path}/node_modules`) : [];
    return [`${name} ${hashOf('sha1', manifest, 'hex')}`, ...nested.map((line) => `${name}/${line}`)];
  });
}

/** A write too recent to be told from a later one gives a stamp that matches none. */
function stampOf(paths: string[]): string {
  const now = Date.now();
  return paths
    .map(statOrNothing)
    .map((stats) => stats && (isOlder(stats, now) ? `${stats.ino} ${stats.ctimeMs}` : Math.random()))
    .join();
}

function digestOfAny(lines: string[]): string | undefined {
  return lines.length > 0 ? digest(lines) : undefined;
}
