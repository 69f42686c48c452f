// Hooks that run on the disk as it is can overwrite work that git has never seen, so that is copied first.
import { join } from 'node:path';
import { rawBlobId } from '../git/content.ts';
import { indexByPath } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { reasonOf, type Warn } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { quoteSome } from '../support/wording.ts';
import { copy, isSame, move, remove } from './shelf/disk.ts';
import { expiringFolder, KEPT_DAYS } from './shelf/expiring.ts';

/** Returns what drops the copies of files that nobody has changed. After a kill they simply expire. */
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
