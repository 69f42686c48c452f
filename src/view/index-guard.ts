// Under `git commit -a` or `git commit PATH`, hooks must be told of git's temporary index. Their git then writes to
// that file in any other repository too.
import { join } from 'node:path';
import { hasObjects, reallyChanged } from '../git/content.ts';
import { copyIndex, replaceIndex, restoreMarks } from '../git/index-file.ts';
import { differingEntries, indexByPath, markedEntries } from '../git/index-listing.ts';
import { MODE, touchedFiles } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { lstatOrNothing, removeFile, textOrNothing } from '../support/disk.ts';
import { type Diagnostic, PrekError } from '../support/errors.ts';
import type { Scratch } from '../support/scratch.ts';

const DAMAGE: Diagnostic = {
  message: "a hook overwrote this commit's index, most likely by running git in another repository; it is put back",
  hint: 'Commit with `git add` and a plain `git commit`, or have the hook unset GIT_INDEX_FILE, GIT_DIR and GIT_WORK_TREE there.',
};

export class IndexGuard {
  /** A copy of the last index that was sound. */
  private sound: Repository;

  constructor(
    repo: Repository,
    private readonly scratch: Scratch,
  ) {
    this.sound = copyOf(repo, scratch);
  }

  /** Whether the index is still this repository's. */
  async accepts(repo: Repository): Promise<boolean> {
    // Judged in a copy, since hooks of other projects may still be writing.
    const now = copyOf(repo, this.scratch);
    if (textOrNothing(now.indexPath, 'latin1') === textOrNothing(this.sound.indexPath, 'latin1')) {
      removeFile(now.indexPath);
      return true;
    }
    const isSound = await holdsOnlyOwnFiles(this.sound, now).catch((error: unknown) => {
      if (error instanceof PrekError) return false;
      throw error;
    });
    if (!isSound) return false;
    // A clone's index may have the very same files, but not their marks.
    const marked = await markedEntries(this.sound);
    for (const index of [repo, now]) await restoreMarks(index, marked);
    this.sound = now.refreshed();
    return true;
  }

  /** Returns what to tell the user. */
  async putBack(repo: Repository): Promise<Diagnostic> {
    await replaceIndex(repo, this.sound.indexPath);
    return DAMAGE;
  }
}

function copyOf(repo: Repository, scratch: Scratch): Repository {
  const file = scratch.path('index');
  copyIndex(repo.indexPath, file);
  return repo.withIndex(file);
}

/** What a hook stages in this repository is as it is on the disk, and its blobs are here. */
async function holdsOnlyOwnFiles(before: Repository, now: Repository): Promise<boolean> {
  const paths = new Set(await differingEntries(before, now));
  if (paths.size === 0) return true;
  const indexed = await indexByPath(now);
  if ([...paths].some((path) => !indexed.has(path) && lstatOrNothing(join(now.root, path)))) return false;
  const entries = [...paths].flatMap((path) => indexed.get(path) ?? []).filter(({ mode }) => mode !== MODE.submodule);
  const touched = (await touchedFiles(now)).filter(({ path }) => paths.has(path));
  const ids = entries.map(({ id }) => id);
  return (await hasObjects(now, ids)) && (await reallyChanged(now, touched)).length === 0;
}
