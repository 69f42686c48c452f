import { copyFileSync } from 'node:fs';
import { isFile } from '../support/disk.ts';
import { splitNul } from './command.ts';
import { blobIdOf } from './content.ts';
import { indexByPath } from './index-listing.ts';
import { MODE } from './listings.ts';
import type { Repository } from './repository.ts';

/** How the names on the disk differ from those of a tree. */
export interface Moves {
  added: Set<string>;
  /** The old names of renamed files too. */
  deleted: string[];
  /** The new name by the old. */
  renames: Map<string, string>;
}

/** Git's usual half would miss a short file that was edited as well. */
const RENAMES = ['-M30%', '-l5000'];

/** Writing a split index makes a file in the git directory, and writing a sparse one makes trees. */
const WHOLE_INDEX = ['-c', 'core.splitIndex=false', '-c', 'index.sparse=false'];

/** Those of `paths` that git does not track count too. For them it writes to `spareIndex`, and to nothing else. */
export async function movesSince(repo: Repository, tree: string, paths: string[], spareIndex: string): Promise<Moves> {
  const indexed = await indexByPath(repo);
  const untracked = paths.filter((path) => !indexed.has(path));
  const asked = untracked.length > 0 ? repo.withIndex(spareIndex) : repo;
  if (untracked.length > 0) {
    if (isFile(repo.indexPath)) copyFileSync(repo.indexPath, spareIndex);
    // As with `git add -N`, they get the empty blob. An entry without stat data is read from the disk.
    const id = blobIdOf(Buffer.alloc(0), tree.length > 40 ? 'sha256' : 'sha1');
    const input = untracked.map((path) => `${MODE.file} ${id}\t${path}\0`).join('');
    await asked.git([...WHOLE_INDEX, 'update-index', '-z', '--index-info'], { input });
  }
  const options = ['-z', '--name-status', '--diff-filter=ADR', '--ignore-submodules', ...RENAMES];
  const fields = splitNul(await asked.git(['diff-index', ...options, tree, '--'])).values();
  const moves: Moves = { added: new Set(), deleted: [], renames: new Map() };
  for (const status of fields) {
    const path = fields.next().value as string;
    if (status === 'A') moves.added.add(path);
    else moves.deleted.push(path);
    if (status.startsWith('R')) moves.renames.set(path, fields.next().value as string);
  }
  return moves;
}

/** Undefined if the tree has nothing at that path. */
export async function objectIn(repo: Repository, tree: string, path: string): Promise<string | undefined> {
  const [entry] = splitNul(await repo.git(['--literal-pathspecs', 'ls-tree', '-z', tree, '--', path]));
  return entry?.split(/[ \t]/)[2];
}
