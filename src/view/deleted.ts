import { CandidateFile } from '../files/file.ts';
import { HEAD_BYTES } from '../files/shebang.ts';
import { tagsOf } from '../files/tags.ts';
import { readBlob } from '../git/content.ts';
import { type Change, MODE, stagedChanges } from '../git/listings.ts';
import { changesBetween } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import { KIND_BY_MODE } from './files.ts';
import type { FileSource } from './source.ts';

/** The files that these changes remove, with the tags that they had. A rename removes its old name. */
export async function deletedFiles(repo: Repository, changes: Change[]): Promise<CandidateFile[]> {
  const files: CandidateFile[] = [];
  for (const { path, status, oldMode, oldId } of changes) {
    if (status !== 'D') continue;
    const kind = KIND_BY_MODE[oldMode] ?? 'directory';
    // Any other file counts as text unless its name says otherwise, which spares reading thousands of blobs.
    const head = oldMode === MODE.executable ? (await readBlob(repo, oldId)).subarray(0, HEAD_BYTES) : Buffer.alloc(0);
    files.push(new CandidateFile(repo.root, path, kind, tagsOf(path, kind, repo.root, head)));
  }
  return files;
}

/** How the judged index or commit differs from the one that it is compared with, if there is one. */
export async function changesOf(repo: Repository, source: FileSource): Promise<Change[]> {
  if (source.kind === 'staged') return stagedChanges(repo);
  if (source.kind === 'range') return changesBetween(repo, source.from, source.to);
  return source.kind === 'pushed' && source.base ? changesBetween(repo, source.base, source.commit) : [];
}
