import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import type { JournalEntry } from './journal.ts';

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

export function slotsOf(repo: Repository, folder: string, { path, absent }: JournalEntry, index: number): Slots {
  const spare = (purpose: string): string => join(folder, 'spare', `${index}.${purpose}`);
  return {
    work: join(repo.root, path),
    mine: absent ? spare('absent') : join(folder, 'mine', path),
    staged: spare('staged'),
    spare,
  };
}
