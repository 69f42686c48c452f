import { join } from 'node:path';
import { namesIn } from '../../support/disk.ts';
import type { Repository } from '../repository.ts';

/** Our own folder in the work tree's git directory. */
export function stateFolder(repo: Repository): string {
  return join(repo.gitDir, 'prek');
}

export function lockFolder(repo: Repository): string {
  return join(stateFolder(repo), 'lock');
}

/** Holds the versions of files that lost a conflict. */
export function keptFolder(repo: Repository): string {
  return join(stateFolder(repo), 'kept');
}

export function isUnlocked(repo: Repository): boolean {
  return namesIn(lockFolder(repo)).length === 0;
}
