// A package's manifest holds much besides a config, so most changes to one leave the hooks as they are.
import { join } from 'node:path';
import { hasSameConfig, isPackageManifest, readManifest } from '../config/embedded.ts';
import { readBlobs } from '../git/content.ts';
import type { Repository } from '../git/repository.ts';

interface Edit {
  path: string;
  /** Git's id for a missing file is all zeros. */
  oldId: string;
}

/** Leaves out each change to a manifest that keeps its config. The new version is on the disk, or else in `newIdOf`. */
export async function withoutPackageEdits<T extends Edit>(
  repo: Repository,
  edits: T[],
  newIdOf?: (edit: T) => string,
): Promise<T[]> {
  const manifests = edits.filter(({ path }) => isPackageManifest(path));
  const before = await contentsOf(
    repo,
    manifests.map(({ oldId }) => oldId),
  );
  const after = newIdOf
    ? await contentsOf(repo, manifests.map(newIdOf))
    : manifests.map(({ path }) => readManifest(join(repo.root, path)));
  const harmless = new Set(
    manifests.filter(({ path }, i) => before[i] && after[i] && hasSameConfig(path, before[i], after[i])),
  );
  return edits.filter((edit) => !harmless.has(edit));
}

/** Undefined for a blob that git lacks. */
async function contentsOf(repo: Repository, ids: string[]): Promise<(Buffer | undefined)[]> {
  return (await readBlobs(repo, ids)).map((blob, i) => (/^0+$/.test(ids[i] ?? '') ? Buffer.alloc(0) : blob));
}
