// Tells which versions a folder of packages holds, in a way that is equal wherever the folder lies.

import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { digest } from '../../support/digest.ts';
import { isOlder, lstatOrNothing, namesIn, statOrNothing, textOrNothing } from '../../support/disk.ts';
import { pathWithin, trueFolder } from '../../support/paths.ts';

/** Where pnpm, Bun and Yarn keep every version under its own name. */
const VERSION_STORES = ['.pnpm', '.bun', '.store'];
/** Each installer writes one of these, even if it changes only a nested package. */
const INSTALLER_MARKS = ['.', '.bin', '.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
/** Prisma generates its client among the packages. */
const GENERATED = '.prisma';

export interface PackageList {
  /** Undefined if the folder holds no package. */
  id: string | undefined;
  /** One for each package, which starts with its name. */
  lines: string[];
  /** The names of those that are links to sources: of this work tree, or of another, such as the main one. */
  members: string[];
  /** By name, the folders whose code changes under one version: generated, or linked from outside the work tree. */
  unversioned: [name: string, folder: string][];
}

/** Reads each `node_modules` once in a run, and again only if something is installed meanwhile. */
export class PackageLists {
  private readonly known = new Map<string, { marks: string[]; stamp: string; list: PackageList }>();

  constructor(
    /** The top of the work tree. */
    private readonly root: string,
    /** Undefined if there is no such file. */
    private readonly idOfFile: (file: string) => string | undefined,
  ) {}

  /** Of a `node_modules`, a `conda-meta` or a Python's folder of packages. */
  of(folder: string): PackageList {
    const last = this.known.get(folder);
    if (last && last.stamp === stampOf(last.marks)) return last.list;

    const list: PackageList = { id: undefined, lines: [], members: [], unversioned: [] };
    if (basename(folder) === 'node_modules') {
      const scopes = namesIn(folder).filter((name) => name.startsWith('@'));
      const marks = [...INSTALLER_MARKS, ...VERSION_STORES, ...scopes].map((name) => join(folder, name));
      this.known.set(folder, { marks, stamp: stampOf(marks), list });
      this.addNodePackages(list, trueFolder(folder), '');
    } else list.lines = this.packageRecords(folder);
    list.id = list.lines.length > 0 ? digest(list.lines.sort()) : undefined;
    return list;
  }

  /** Python and conda keep one for each package, named by its version. An editable one also says where its code is. */
  private packageRecords(folder: string): string[] {
    if (basename(folder) === 'conda-meta') return namesIn(folder).filter((name) => name.endsWith('.json'));
    return namesIn(folder).flatMap((name) => {
      if (/\.(dist-info|egg-info|egg)$/.test(name)) return name;
      const isPointer = /\.pth$|^__editable__.*\.py$/.test(name);
      return isPointer ? `${name} ${digest(textOrNothing(join(folder, name))?.replaceAll(this.root, '') ?? '')}` : [];
    });
  }

  private addNodePackages(list: PackageList, folder: string, above: string): void {
    for (const entry of entriesOf(folder)) {
      const [name, path] = [above + entry.name, `${folder}/${entry.name}`];
      if (VERSION_STORES.includes(entry.name)) addStore(list, path);
      else if (entry.name.startsWith('@')) this.addNodePackages(list, trueFolder(path), `${name}/`);
      else if (entry.name.startsWith('.') && entry.name !== GENERATED) continue;
      else if (entry.isSymbolicLink()) this.addLink(list, name, trueFolder(path));
      else if (entry.isDirectory()) this.addFolder(list, name, path);
    }
  }

  private addFolder(list: PackageList, name: string, folder: string): void {
    const id = this.idOfFile(`${folder}/package.json`);
    if (id === undefined) list.unversioned.push([name, folder]);
    else list.lines.push(`${name} ${id}`);
    if (lstatOrNothing(`${folder}/node_modules`)) this.addNodePackages(list, `${folder}/node_modules`, `${name}/`);
  }

  /** Links are not entered, since packages may link to one another. */
  private addLink(list: PackageList, name: string, target: string): void {
    const inner = pathWithin(this.root, target);
    const isInstalled = (inner ?? target).split(/[/\\]/).includes('node_modules');
    const member = isInstalled ? undefined : inner;
    if (!isInstalled) list.members.push(name);
    if (!isInstalled && member === undefined) list.unversioned.push([name, target]);
    list.lines.push(`${name} ${this.idOfFile(`${target}/package.json`)}${member === undefined ? '' : ` ${member}`}`);
  }
}

function addStore(list: PackageList, store: string): void {
  for (const name of namesIn(store)) {
    list.lines.push(name);
    if (name.startsWith('@prisma+client')) list.unversioned.push([name, join(store, name, 'node_modules', GENERATED)]);
  }
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A write too recent to be told from a later one gives a stamp that matches none. */
function stampOf(paths: string[]): string {
  const now = Date.now();
  return paths
    .map(statOrNothing)
    .map((stats) => stats && (isOlder(stats, now) ? `${stats.ino} ${stats.ctimeMs}` : Math.random()))
    .join();
}
