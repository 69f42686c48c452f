// Versions that stay behind after a run. Those that lost a conflict are never deleted by us. The other kinds are most
// likely worthless, but might be the user's only copy, and expire.

import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { DAY_MS } from '../../support/clock.ts';
import { namesIn, removeTree, writeWhole } from '../../support/disk.ts';
import { displayPath } from '../../support/paths.ts';
import { copy, filesBelow, move, remove } from './disk.ts';
import { everyVersionsFolder, makeRunFolder, type VersionKind, versionsFolder } from './places.ts';
import { seal, sealOf } from './seal.ts';
import { addToList, LIST, listOf, type Version, versionName } from './versions.ts';

/** As long as git keeps an unreachable object. */
const KEPT_DAYS = 14;

let serial = 0;

/** Fills one new folder, which it makes on first use. */
export class Keeper {
  readonly folder: string;
  versions: Version[] = [];
  private isMade = false;

  constructor(
    private readonly repo: Repository,
    private readonly kind: Exclude<VersionKind, 'shelved'>,
  ) {
    this.folder = join(versionsFolder(repo, kind), `${Date.now()}.${process.pid}.${serial++}`);
  }

  /** Moves a file here, or each file of a folder. Returns where the user finds it. */
  take(from: string, path: string): string {
    const files = this.add(from, path, move);
    remove(from);
    return displayPath(files.length === 1 ? (files[0] as string) : this.folder);
  }

  copy(from: string, path: string): void {
    this.add(from, path, copy);
  }

  /** Deletes these versions, and the folder with the last of them. */
  drop(unwanted: Set<Version>): void {
    this.versions = this.versions.filter((version) => !unwanted.has(version));
    for (const { file } of unwanted) for (const one of [file, sealOf(file)]) remove(one);
    if (this.versions.length === 0) remove(this.folder);
    else if (unwanted.size > 0) ifPossible(() => writeWhole(join(this.folder, LIST), listOf(this.versions)));
  }

  /** The end of a sentence that starts with what they are. */
  get whereabouts(): string {
    return `stay in \`${displayPath(this.folder)}\` for ${KEPT_DAYS} days, listed in its \`${LIST}\`.`;
  }

  open(): string {
    if (this.isMade) return this.folder;
    if (this.kind !== 'kept') this.removeExpired();
    makeRunFolder(this.repo, this.folder);
    this.isMade = true;
    return this.folder;
  }

  private add(from: string, path: string, transfer: (from: string, to: string) => void): string[] {
    return filesBelow(from).map((inner) => {
      const version = { file: join(this.open(), versionName(this.versions.length + 1)), path: path + inner };
      this.versions.push(version);
      ifPossible(() => addToList(this.folder, [version]));
      transfer(from + inner, version.file);
      ifPossible(() => seal(version.file));
      return version.file;
    });
  }

  private removeExpired(): void {
    for (const parent of everyVersionsFolder(this.repo, this.kind))
      for (const name of namesIn(parent)) {
        const time = /^(\d{13})\./.exec(name)?.[1];
        if (time && Number(time) < Date.now() - KEPT_DAYS * DAY_MS) ifPossible(() => removeTree(join(parent, name)));
      }
  }
}

/** On a full disk a version can still be moved here, which must not fail for the sake of the bookkeeping. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // The version itself is safe.
  }
}
