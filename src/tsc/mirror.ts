// A copy of the work tree's sources in the store, with links to the installed packages. `tsc -b` writes there, so it
// finds no old output, and the user's own stays as it is.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { walk } from '../inputs/walk.ts';
import { digest } from '../support/digest.ts';
import {
  bytesOrNothing,
  isOlder,
  jsonOrNothing,
  lstatOrNothing,
  removeFile,
  removeTree,
  statOrNothing,
  textOrNothing,
  writeWhole,
} from '../support/disk.ts';
import { pathWithin, toPosix, trueFolder, upward } from '../support/paths.ts';
import type { Outputs } from './outputs.ts';
import { isOwn, packagesIn } from './packages.ts';

const READ_BY_TSC = /\.([cm]?[jt]s|[jt]sx|json|vue|svelte|astro|mdx?)$/;
const INSTALLED_PACKAGE = /^((?:[^.].*\/)?node_modules\/(?:@[^/]+\/)?[^/.][^/]*\/)(?!lib\/lib\.)/;

interface Ledger {
  key: string;
  /** The stat data that each file had when it was copied. */
  files: Record<string, string>;
  /** The target of each link. */
  links: Record<string, string>;
  /** The installed packages that are copied, and not linked. */
  packages: string[];
}

/** Paths are absolute, and those of the work tree unless they come from `place`. Its user holds a lock. */
export class Mirror {
  /** It is written whenever an import may have come to mean another file. */
  readonly layout: string;
  private readonly top: string;
  private readonly ledgerFile: string;
  private ledger: Ledger;

  /** It starts empty if it was made under another `key`. */
  constructor(
    private readonly root: string,
    folder: string,
    key: string,
  ) {
    [this.top, this.layout, this.ledgerFile] = [
      join(folder, 'tree'),
      join(folder, 'layout'),
      join(folder, 'ledger.json'),
    ];
    const ledger = jsonOrNothing<Ledger>(this.ledgerFile);
    this.ledger = ledger?.key === key ? ledger : { key, files: {}, links: {}, packages: [] };
    if (this.ledger !== ledger) removeTree(folder);
  }

  place = (path: string): string => join(this.top, pathWithin(this.root, path) ?? '');

  /** The way back, for a path or for text that has some. */
  restore = (text: string): string =>
    text.replaceAll(this.top, () => this.root).replaceAll(toPosix(this.top), () => toPosix(this.root));

  /** Whether this path of the mirror was made there. */
  isOutput(placed: string): boolean {
    const path = pathWithin(this.top, placed);
    return path !== undefined && !Object.hasOwn(this.ledger.files, path);
  }

  /** From the next `update` on, the installed packages that hold these files are copied. Says whether any is new. */
  takeIn(files: string[]): boolean {
    const before = this.ledger.packages;
    const packages = files.flatMap((file) => INSTALLED_PACKAGE.exec(pathWithin(this.root, file) ?? '')?.[1] ?? []);
    // What pnpm links is out of reach in the work tree too.
    this.ledger.packages = [...new Set([...before, ...packages.filter((path) => !path.includes('node_modules/.'))])];
    return this.ledger.packages.length > before.length;
  }

  update(outputs: Outputs): void {
    const { root, top, ledger } = this;
    const { files, links } = this.wanted(outputs);
    // An update that is killed halfway leaves no ledger, so the next starts afresh.
    removeFile(this.ledgerFile);
    for (const [path, target] of Object.entries(ledger.links)) if (links[path] !== target) removeTree(join(top, path));
    for (const path of Object.keys(ledger.files).filter((one) => !files.has(one)))
      for (const gone of [join(root, path), ...outputs.of(join(root, path))]) removeTree(this.place(gone));

    const now = Date.now();
    const copied = [...files].map((path) => [path, this.copy(path, now)] as const);
    for (const [path, target] of Object.entries(links))
      if (ledger.links[path] !== target) replace(join(top, path), (link) => symlinkSync(target, link, 'junction'));

    const manifests = [...files].filter((path) => /(^|\/)package\.json$/.test(path));
    const layout = digest([[...files], links, manifests.map((path) => textOrNothing(join(top, path)))]);
    if (textOrNothing(this.layout) !== layout) writeWhole(this.layout, layout);
    this.ledger = { ...ledger, files: Object.fromEntries(copied), links };
    writeWhole(this.ledgerFile, JSON.stringify(this.ledger));
  }

  private wanted(outputs: Outputs): { files: Set<string>; links: Record<string, string> } {
    const { root, ledger } = this;
    const walks = ['', ...ledger.packages].map((start) => walk(root, [start]));
    const linked = new Set(walks.flatMap(({ links }) => links).filter((path) => isFolder(join(root, path))));
    const installations = [...walks.flatMap((one) => one.installations), ...[...linked].map((path) => `${path}/`)];
    const modules = installations.filter((path) => /(^|\/)node_modules\/$/.test(path));
    const installed = modules.flatMap((folder) => packagesIn(join(root, folder)).map((name) => folder + name));
    const folders = [...installed, ...linked].filter((path) => ![...modules, ...ledger.packages].includes(`${path}/`));
    // As for a work tree that lies inside the main one.
    const outer = upward(dirname(root)).find((folder) => isFolder(join(folder, 'node_modules')));
    const links = folders.filter((path) => isFolder(join(root, path))).map((path) => [path, this.targetOf(path)]);

    const found = walks.flatMap(({ files }) => files).filter((path) => READ_BY_TSC.test(path) && !linked.has(path));
    const made = outputs.among(found.map((path) => resolve(root, path)));
    return {
      files: new Set(found.filter((path) => !made.has(resolve(root, path))).sort()),
      links: Object.fromEntries([...links, ...(outer ? [['../node_modules', join(outer, 'node_modules')]] : [])]),
    };
  }

  /** A link to a package of the work tree leads to its copy. */
  private targetOf(path: string): string {
    const target = trueFolder(join(this.root, path));
    return isOwn(this.root, target) ? this.place(target) : target;
  }

  /** A copy keeps its times as long as it keeps its content. Returns the stat data to compare next time. */
  private copy(path: string, now: number): string {
    const [from, to] = [join(this.root, path), join(this.top, path)];
    const stats = statOrNothing(from);
    const stamp = isOlder(stats, now) ? [stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs].join() : '';
    if (stamp && stamp === this.ledger.files[path] && lstatOrNothing(to)) return stamp;
    const bytes = bytesOrNothing(from);
    if (!bytes) removeTree(to);
    else if (!bytesOrNothing(to)?.equals(bytes)) replace(to, () => writeFileSync(to, bytes));
    return stamp;
  }
}

function isFolder(path: string): boolean {
  return statOrNothing(path)?.isDirectory() ?? false;
}

function replace(path: string, make: (path: string) => void): void {
  mkdirSync(dirname(path), { recursive: true });
  if (lstatOrNothing(path)) removeTree(path);
  make(path);
}
