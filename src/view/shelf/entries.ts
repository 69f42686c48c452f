// Decides what a shelf holds. Entries are applied in order and restored in reverse, so what is in the way of a path
// comes before it.
import { join } from 'node:path';
import { remember } from '../../support/collections.ts';
import { IS_WINDOWS } from '../../support/environment.ts';
import { foldersAbove } from '../../support/paths.ts';
import type { UnstagedChange } from '../unstaged.ts';
import { namesIn, statOf } from './disk.ts';
import type { JournalEntry } from './journal.ts';
import { versionName } from './versions.ts';

/** `changes` make way for their staged versions, and nothing takes the place of the `hidden` files. */
export function planEntries(root: string, changes: UnstagedChange[], hidden: string[]): JournalEntry[] {
  const plan = new EntryPlan(root);
  for (const change of changes) plan.replace(change);
  plan.hide(hidden, new Set(changes.flatMap(({ path }) => parentsOf(path))));
  return plan.entries;
}

class EntryPlan {
  readonly entries: JournalEntry[] = [];
  private readonly movedAway = new Set<string>();
  private readonly madeFolders = new Set<string>();
  private readonly realFolders = new Map<string, boolean>();
  private versions = 0;

  constructor(private readonly root: string) {}

  replace({ path, status, marks }: UnstagedChange): void {
    const folders: string[] = [];
    const missing = parentsOf(path).filter((parent) => !this.isFolder(parent));
    for (const parent of missing.filter((parent) => !this.madeFolders.has(parent)).reverse()) {
      // The user put a file or a symlink where the index has a folder.
      if (this.exists(parent)) this.moveAway({ path: parent });
      this.madeFolders.add(parent);
      folders.unshift(parent);
    }
    if (!this.exists(path)) this.entries.push({ path, absent: true, folders, marks });
    else if (status === 'A') this.entries.push({ path, intentToAdd: true, version: versionName(++this.versions) });
    else this.moveAway({ path, marks });
  }

  /** A folder that this empties goes too, since a tool may take it for a package. Windows moves none that is in use. */
  hide(paths: string[], neededFolders: Set<string>): void {
    const files = paths.filter((path) => !this.movedAway.has(path) && this.exists(path) && !this.isFolder(path));
    for (const path of files) this.moveAway({ path });
    const deepestFirst = IS_WINDOWS ? [] : [...new Set(files.flatMap(parentsOf))].sort().reverse();
    for (const path of deepestFirst.filter((folder) => !neededFolders.has(folder)))
      if (this.childrenOf(path).every((child) => this.movedAway.has(child))) this.moveAway({ path });
  }

  /** A folder goes file by file, so that none keeps its name on the shelf. */
  private moveAway(entry: JournalEntry): void {
    if (this.movedAway.has(entry.path)) return;
    this.movedAway.add(entry.path);
    if (this.isFolder(entry.path)) {
      for (const path of this.childrenOf(entry.path)) this.moveAway({ path });
      this.entries.push({ ...entry, folder: true });
    } else this.entries.push({ ...entry, version: versionName(++this.versions) });
  }

  private childrenOf(folder: string): string[] {
    return namesIn(join(this.root, folder)).map((name) => `${folder}/${name}`);
  }

  /** Not if it is reached through a symlink. */
  private exists(path: string): boolean {
    const [parent] = parentsOf(path);
    return (parent === undefined || this.isFolder(parent)) && statOf(join(this.root, path)) !== undefined;
  }

  private isFolder(path: string): boolean {
    const look = (): boolean => this.exists(path) && Boolean(statOf(join(this.root, path))?.isDirectory());
    return remember(this.realFolders, path, look);
  }
}

/** The nearest first. */
function parentsOf(path: string): string[] {
  return foldersAbove(path).flatMap((prefix) => prefix.slice(0, -1) || []);
}
