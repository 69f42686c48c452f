// Copies of the uncommitted work that hooks overwrite, on the disk or in the index.
import { statfsSync } from 'node:fs';
import { join } from 'node:path';
import { rawBlobId, readBlob } from '../git/content.ts';
import { indexByPath } from '../git/index-listing.ts';
import { type Change, MODE, survivorsOf } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { fsPath } from '../support/bytes.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { PrekError, reasonOf, type Warn } from '../support/errors.ts';
import type { Scratch } from '../support/scratch.ts';
import { quoteSome } from '../support/wording.ts';
import { Keeper } from './shelf/keeper.ts';
import { mend } from './shelf/seal.ts';

/**
 * Git has never seen these files, so they are copied before hooks run. Returns what drops the copies of those that
 * nobody has changed. After a kill they simply expire.
 */
export async function backUp(repo: Repository, paths: string[], alert: Warn): Promise<() => void> {
  const indexed = await indexByPath(repo);
  const isAsIndexed = (path: string): boolean => {
    const id = indexed.get(path)?.id;
    return id !== undefined && rawBlobId(join(repo.root, path), id) === id;
  };
  const hasContent = (path: string): boolean => {
    const stats = lstatOrNothing(join(repo.root, path));
    return stats !== undefined && (stats.isFile() || stats.isSymbolicLink()) && stats.size > 0;
  };
  const unsaved = paths.filter((path) => hasContent(path) && !isAsIndexed(path));
  if (unsaved.length === 0) return () => {};

  const backups = new Keeper(repo, 'replaced');
  for (const path of unsaved) {
    try {
      backups.copy(join(repo.root, path), path);
    } catch (error) {
      backups.drop(new Set(backups.versions));
      throw new PrekError(
        `cannot keep a copy of your uncommitted \`${path}\`, so no hook that may write is started: ${reasonOf(error)}`,
        {
          hint: 'The copy goes to the git directory. Mend the cause, or stage the file. Hooks with `read_only` need no copy.',
        },
      );
    }
  }
  const ids = new Map(backups.versions.map(({ file, path }) => [path, rawBlobId(file)]));
  return () => {
    backups.drop(new Set(backups.versions.filter(({ path }) => rawBlobId(join(repo.root, path)) === ids.get(path))));
    // Asked before anything is mended, which takes space.
    const mayBeCut = backups.versions.length > 0 && statfsSync(fsPath(repo.root)).bavail === 0;
    const damaged = backups.versions.filter(({ file }) => mend(file) === 'damaged').map(({ path }) => path);
    if (damaged.length > 0)
      alert({ message: `something changed the copy that was kept of your ${quoteSome(damaged)}` });
    const wiped = backups.versions
      .map(({ path }) => path)
      .filter((path) => mayBeCut || !hasContent(path) || isAsIndexed(path));
    if (wiped.length === 0) return;
    alert({
      message: `your uncommitted changes to ${quoteSome(wiped)} ${mayBeCut ? 'may be cut short, since the disk is full' : 'were wiped out while hooks ran'}`,
      hint: `Your versions ${backups.whereabouts}`,
    });
  };
}

/** A hook's `git reset --hard` or `git stash` leaves disk and index alike, so it counts as no change. */
export async function keepRevertedVersions(
  repo: Repository,
  staged: Change[],
  scratch: Scratch,
  alert: Warn,
): Promise<void> {
  const indexed = await indexByPath(repo);
  const isReverted = ({ path, status, oldId, newId }: Change): boolean =>
    status === 'A' ? !indexed.has(path) : newId !== oldId && indexed.get(path)?.id === oldId;
  const lost = survivorsOf(staged.filter(isReverted)).filter(
    ({ mode }) => ![MODE.submodule, MODE.absent].includes(mode),
  );
  if (lost.length === 0) return;
  const message = `your staged changes to ${quoteSome(lost.map(({ path }) => path))} were undone while hooks ran`;
  try {
    const backups = new Keeper(repo, 'replaced');
    for (const { path, id } of lost) backups.take(scratch.write('blob', await readBlob(repo, id)), path);
    alert({ message, hint: `The staged versions ${backups.whereabouts}` });
  } catch (error) {
    alert({ message, hint: `No copy could be kept (${reasonOf(error)}), but \`git fsck --lost-found\` finds them.` });
  }
}
