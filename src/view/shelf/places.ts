import { chmodSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { isOlder, lstatOrNothing, namesIn } from '../../support/disk.ts';

type WorkTree = Pick<Repository, 'gitDir'>;

/** Our own folder in the work tree's git directory. `git worktree remove` deletes it. */
export function stateFolder({ gitDir }: WorkTree): string {
  return join(gitDir, 'prek');
}

export function lockFolder(repo: Repository): string {
  return join(stateFolder(repo), 'lock');
}

export function journalsFolder(workTree: WorkTree): string {
  return join(stateFolder(workTree), 'journals');
}

/** Formats 1 and 2 have their journals here, with the user's versions inside. */
export function formerJournalsFolder(repo: Repository): string {
  return join(stateFolder(repo), 'shelves');
}

export type VersionKind = 'shelved' | 'kept' | 'undone' | 'replaced' | 'recovered';

/** The user's versions lie in the git directory that all work trees share, so that they outlive a linked one. */
export function versionsFolder({ commonDir }: Repository, kind: VersionKind): string {
  return join(commonDir, 'prek', kind);
}

/** With the place where earlier releases kept them: the work tree's own git directory. */
export function everyVersionsFolder(repo: Repository, kind: VersionKind): Set<string> {
  return new Set([versionsFolder(repo, kind), join(stateFolder(repo), kind)]);
}

/** Holds the versions that the journal in `folder` owes the user. */
export function shelfOf(repo: Repository, folder: string): string {
  return join(versionsFolder(repo, 'shelved'), basename(folder));
}

/** One run's folder is private. Those above it are as open as the git directory, which several users may share. */
export function makeRunFolder(repo: Repository, folder: string): void {
  for (const parent of [dirname(dirname(folder)), dirname(folder)])
    if (mkdirSync(parent, { recursive: true })) {
      const { mode } = statSync(repo.commonDir);
      if (statSync(parent).mode !== mode) chmodSync(parent, mode);
    }
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

/** Whether no run has been at work here since that time. */
export function isIdleSince(repo: Repository, time: number): boolean {
  const lastUse = lstatOrNothing(lockFolder(repo));
  return !lastUse || (isOlder(lastUse, time) && namesIn(lockFolder(repo)).length === 0);
}
