import { lstatSync } from 'node:fs';
import { fsPath } from '../support/bytes.ts';
import { errorCode } from '../support/errors.ts';
import { type FileKind, kindOf, type Tags, tagsByName, tagsOf } from './tags.ts';

/** A file that hooks may be given. The disk is consulted only when a filter needs it, and then once. */
export class CandidateFile {
  constructor(
    private readonly root: string,
    /** Relative to `root`, the top of the work tree. */
    readonly path: string,
    private knownKind?: FileKind | 'missing',
    private knownTags?: Tags,
  ) {}

  get kind(): FileKind | 'missing' {
    this.knownKind ??= kindOnDisk(`${this.root}/${this.path}`);
    return this.knownKind;
  }

  /** Undefined for a file that is not on the disk, as in a sparse checkout. */
  get tags(): Tags | undefined {
    const { kind } = this;
    if (kind !== 'missing') this.knownTags ??= tagsOf(this.path, kind, this.root);
    return this.knownTags;
  }

  /** The same file, with no tag that its content would tell. */
  knownByName(): CandidateFile {
    const { root, path, kind } = this;
    return kind === 'missing' ? this : new CandidateFile(root, path, kind, tagsByName(path, kind));
  }
}

/** A file that cannot be examined counts as present, so that hooks fail on it instead of passing it by. */
export function kindOnDisk(path: string): FileKind | 'missing' {
  try {
    const stats = lstatSync(fsPath(path), { throwIfNoEntry: false });
    return stats ? kindOf(stats) : 'missing';
  } catch (error) {
    return errorCode(error) === 'ENOTDIR' ? 'missing' : 'file';
  }
}

/** Undefined if there is no such file. */
export function identify(path: string): Tags | undefined {
  const kind = kindOnDisk(path);
  return kind === 'missing' ? undefined : tagsOf(path, kind);
}
