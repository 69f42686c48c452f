// A copy of the work tree's sources in the store, with links to the installed packages. `tsc -b` writes there, so it
// finds no old output, and the user's own stays as it is.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../support/digest.ts';
import {
  bytesOrNothing,
  isOlder,
  jsonOrNothing,
  lstatOrNothing,
  removeTree,
  statOrNothing,
  textOrNothing,
  writeWhole,
} from '../support/disk.ts';
import { pathWithin, toPosix } from '../support/paths.ts';
import { contentsOf } from './mirror-contents.ts';
import type { Outputs } from './outputs.ts';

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

  /** Whether another hook has since begun to put copies in place of links, perhaps under a running tsc. */
  isOvertaken(): boolean {
    return (jsonOrNothing<Ledger>(this.ledgerFile)?.packages ?? []).some((one) => !this.ledger.packages.includes(one));
  }

  /** False if the work tree has too many files to copy. */
  update(outputs: Outputs): boolean {
    const { root, top, ledger } = this;
    const contents = contentsOf(root, ledger.packages, outputs, this.place);
    if (!contents) return false;
    const { files, links } = contents;
    // An update that is killed halfway leaves no key, so the next starts afresh.
    writeWhole(this.ledgerFile, JSON.stringify({ packages: ledger.packages }));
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
    return true;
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

function replace(path: string, make: (path: string) => void): void {
  mkdirSync(dirname(path), { recursive: true });
  if (lstatOrNothing(path)) removeTree(path);
  make(path);
}
