// Copies of the uncommitted work that hooks overwrite, on the disk or in the index.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { rawBlobId, readBlob } from '../git/content.ts';
import { indexByPath } from '../git/index-listing.ts';
import { type Change, MODE, survivorsOf } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { fsPath } from '../support/bytes.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { reasonOf, type Warn } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { quoteSome } from '../support/wording.ts';
import { copy, isSame, makeFolder, move, remove } from './shelf/disk.ts';
import { expiringFolder, KEPT_DAYS } from './shelf/expiring.ts';

/**
 * Git has never seen these files, so they are copied before hooks run. Returns what drops the copies of those that
 * nobody has changed. After a kill they simply expire.
 */
export async function backUp(repo: Repository, paths: string[], warn: Warn, alert: Warn): Promise<() => void> {
  const indexed = await indexByPath(repo);
  const isAsIndexed = (path: string): boolean => {
    const id = indexed.get(path)?.id;
    return id !== undefined && rawBlobId(join(repo.root, path), id) === id;
  };
  const hasContent = (path: string): boolean => {
    const stats = lstatOrNothing(join(repo.root, path));
    return stats !== undefined && !stats.isDirectory() && stats.size > 0;
  };
  const unsaved = paths.filter((path) => hasContent(path) && !isAsIndexed(path));
  if (unsaved.length === 0) return () => {};

  let folder = '';
  try {
    folder = expiringFolder(repo, 'replaced', `${Date.now()}.${process.pid}`);
    for (const path of unsaved) copy(join(repo.root, path), join(`${folder}.all`, path));
  } catch (error) {
    if (folder) remove(`${folder}.all`);
    warn({ message: `cannot keep a copy of your uncommitted files while hooks run: ${reasonOf(error)}` });
    return () => {};
  }
  return () => {
    const changed = unsaved.filter((path) => !isSame(join(repo.root, path), join(`${folder}.all`, path)));
    for (const path of changed) move(join(`${folder}.all`, path), join(folder, path));
    remove(`${folder}.all`);
    const wiped = changed.filter((path) => !hasContent(path) || isAsIndexed(path));
    if (wiped.length === 0) return;
    alert({
      message: `your uncommitted changes to ${quoteSome(wiped)} were wiped out while hooks ran`,
      hint: `Your versions stay in \`${displayPath(folder)}\` for ${KEPT_DAYS} days.`,
    });
  };
}

/** A hook's `git reset --hard` or `git stash` leaves disk and index alike, so it counts as no change. */
export async function keepRevertedVersions(repo: Repository, staged: Change[], alert: Warn): Promise<void> {
  const indexed = await indexByPath(repo);
  const isReverted = ({ path, status, oldId, newId }: Change): boolean =>
    status === 'A' ? !indexed.has(path) : newId !== oldId && indexed.get(path)?.id === oldId;
  const lost = survivorsOf(staged.filter(isReverted)).filter(
    ({ mode }) => ![MODE.submodule, MODE.absent].includes(mode),
  );
  if (lost.length === 0) return;
  const message = `your staged changes to ${quoteSome(lost.map(({ path }) => path))} were undone while hooks ran`;
  try {
    const folder = expiringFolder(repo, 'replaced', `${Date.now()}.${process.pid}.staged`);
    for (const { path, id } of lost) {
      makeFolder(dirname(join(folder, path)));
      writeFileSync(fsPath(join(folder, path)), await readBlob(repo, id));
    }
    alert({ message, hint: `The staged versions stay in \`${displayPath(folder)}\` for ${KEPT_DAYS} days.` });
  } catch (error) {
    alert({ message, hint: `No copy could be kept (${reasonOf(error)}), but \`git fsck --lost-found\` finds them.` });
  }
}
