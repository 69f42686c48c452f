import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import type { JournalEntry } from './journal.ts';
import { shelfOf } from './places.ts';

/** The places that one entry of a shelf uses. */
export interface Slots {
  /** In the work tree. */
  work: string;
  /** The user's version. It exists exactly while the entry waits to be restored. */
  mine: string;
  /** The staged version, which is the base of a merge. */
  staged: string;
  spare(purpose: string): string;
}

export function slotsOf(repo: Repository, folder: string, entry: JournalEntry, index: number): Slots {
  const spare = (purpose: string): string => join(folder, 'spare', `${index}.${purpose}`);
  const mine = entry.absent ? spare('absent') : entry.folder ? spare('folder') : versionOf(repo, folder, entry, 'mine');
  return { work: join(repo.root, entry.path), mine, staged: spare('staged'), spare };
}

/** Where the user's version of an entry is. Before format 3 that was under its own path, in the folder `holder`. */
export function versionOf(repo: Repository, folder: string, entry: JournalEntry, holder: 'mine' | 'a'): string {
  return entry.version ? join(shelfOf(repo, folder), entry.version) : join(folder, holder, entry.path);
}
