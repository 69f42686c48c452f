import { join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { isOlder, lstatOrNothing, namesIn } from '../../support/disk.ts';

/** Our own folder in the work tree's git directory. */
export function stateFolder(repo: Repository): string {
  return join(repo.gitDir, 'prek');
}

export function lockFolder(repo: Repository): string {
  return join(stateFolder(repo), 'lock');
}

export function shelvesFolder(repo: Repository): string {
  return join(stateFolder(repo), 'shelves');
}

/** Holds the versions of files that lost a conflict. */
export function keptFolder(repo: Repository): string {
  return join(stateFolder(repo), 'kept');
}

/** Whether no run has been at work here since that time. */
export function isIdleSince(repo: Repository, time: number): boolean {
  const lastUse = lstatOrNothing(lockFolder(repo));
  return !lastUse || (isOlder(lastUse, time) && namesIn(lockFolder(repo)).length === 0);
}
