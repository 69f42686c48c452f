import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { Content } from '../builtins/kit/content.ts';
import { decodeBytes, fsPath } from '../support/bytes.ts';
import { draftIn } from '../support/drafts.ts';
import { errorCode } from '../support/errors.ts';
import { mayBeHeld, whenFree } from '../support/held-files.ts';

/** A larger file is streamed, and its fixes go through temporary files. */
const MAX_MEMORY_BYTES = 8 * 2 ** 20;
/** Most files fit in here, which saves each a stat and an allocation. A thread has one file open at a time. */
const smallFileBuffer = Buffer.allocUnsafe(256 * 1024);

const DISK_BLOCK_BYTES = 512;

interface Spool {
  path: string | Buffer;
  fd: number;
}

/** One file on its way through a chain of hooks: read once, changed in turn, written once. */
export class WorkingFile {
  content: Content;
  private readonly original: Content;
  private readonly fd: number;
  private isOpen = true;
  /** Taken before a large file is read. For a small one, the bytes themselves show a later change. */
  private readonly statsAtStart: Stats | undefined;
  private spool: Spool | undefined;

  constructor(
    private readonly path: string,
    /** Where the run notes the folders of its temporary files. */
    private readonly notes: string,
    /** Called between blocks of a long write; it throws to give up. */
    private readonly checkpoint: () => void,
  ) {
    // Non-blocking, so that a named pipe is refused instead of awaited.
    this.fd = whenFree(() => openSync(fsPath(path), constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)));
    try {
      const length = readUpTo(this.fd, smallFileBuffer);
      if (length < smallFileBuffer.length) this.original = Content.of(smallFileBuffer.subarray(0, length));
      else {
        this.statsAtStart = fstatSync(this.fd);
        const onDisk = Content.onDisk(this.fd, this.statsAtStart.size);
        this.original = onDisk.size > MAX_MEMORY_BYTES ? onDisk : Content.of(onDisk.whole());
      }
      this.content = this.original;
    } catch (error) {
      closeSync(this.fd);
      throw error;
    }
  }

  get isChanged(): boolean {
    return this.content !== this.original;
  }

  replaceContent(blocks: Iterable<Buffer>): void {
    if (this.original.size <= MAX_MEMORY_BYTES) {
      this.content = Content.of(Buffer.concat([...blocks]));
      return;
    }
    const spool = this.writeSpool(blocks);
    this.dropSpool();
    this.spool = spool;
    this.content = Content.onDisk(spool.fd, fstatSync(spool.fd).size);
  }

  /** Puts the new content in place with a rename, so that a kill leaves the old file or the new one. */
  save(): void {
    // Windows does not replace an open file.
    this.closeOriginal();
    const target = realpathSync.native(fsPath(this.path), 'buffer');
    accessSync(target, constants.W_OK);
    const stats = statSync(target);
    // A rename would part hard links, and needs a writable folder.
    const isReplaced = stats.nlink === 1 && this.trySpool(stats) && this.tryRename(target);
    if (!isReplaced) this.overwrite(target);
  }

  close(): void {
    this.dropSpool();
    this.closeOriginal();
  }

  private closeOriginal(): void {
    if (this.isOpen) closeSync(this.fd);
    this.isOpen = false;
  }

  private ifUnchanged<T>(target: Buffer, write: () => T): T {
    return whenFree(() => {
      if (!this.isStillOnDisk(target)) throw new Error('something else changed it meanwhile');
      return write();
    });
  }

  /** A program that keeps the file open for good may still let others write to it. */
  private tryRename(target: Buffer): boolean {
    try {
      this.ifUnchanged(target, () => renameSync((this.spool as Spool).path, target));
      return true;
    } catch (error) {
      if (mayBeHeld(error)) return false;
      throw error;
    }
  }

  private isStillOnDisk(target: Buffer): boolean {
    const before = this.statsAtStart;
    if (!before) return readFileSync(target).equals(this.original.whole());
    const now = statSync(target);
    return now.ino === before.ino && now.mtimeMs === before.mtimeMs && now.size === before.size;
  }

  private trySpool(like: Stats): boolean {
    try {
      this.spool ??= this.writeSpool(this.content.blocks());
      const { uid, gid } = fstatSync(this.spool.fd);
      if (uid !== like.uid || gid !== like.gid) fchownSync(this.spool.fd, like.uid, like.gid);
      fchmodSync(this.spool.fd, like.mode & 0o7777);
      return true;
    } catch (error) {
      if (errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM') return false;
      throw error;
    }
  }

  private writeSpool(blocks: Iterable<Buffer>): Spool {
    const folder = dirname(decodeBytes(realpathSync.native(fsPath(this.path), 'buffer')));
    const path = fsPath(draftIn(folder, this.notes));
    const spool = { path, fd: openSync(path, 'wx+', 0o600) };
    try {
      for (const block of blocks) {
        this.checkpoint();
        writeFileSync(spool.fd, block);
      }
      return spool;
    } catch (error) {
      removeSpool(spool);
      throw error;
    }
  }

  private overwrite(target: Buffer): void {
    const fd = this.ifUnchanged(target, () => openSync(target, 'r+'));
    try {
      reserve(fd, this.content.size);
      for (const block of this.content.blocks()) writeFileSync(fd, block);
      ftruncateSync(fd, this.content.size);
    } finally {
      closeSync(fd);
    }
  }

  private dropSpool(): void {
    if (this.spool) removeSpool(this.spool);
    this.spool = undefined;
  }
}

/** On a full disk, a file that is overwritten must fail to grow before any of it is lost. */
function reserve(fd: number, size: number): void {
  const old = fstatSync(fd).size;
  try {
    for (let end = old; end < size; )
      end += writeSync(fd, Buffer.alloc(Math.min(size - end, MAX_MEMORY_BYTES)), 0, undefined, end);
  } catch (error) {
    ftruncateSync(fd, old);
    throw error;
  }
}

function removeSpool({ path, fd }: Spool): void {
  closeSync(fd);
  rmSync(path, { force: true });
}

/** Reads by position, which a pipe refuses. A short read of whole blocks may be a network's limit rather than the end. */
function readUpTo(fd: number, buffer: Buffer): number {
  let filled = 0;
  for (;;) {
    const length = readSync(fd, buffer, filled, buffer.length - filled, filled);
    filled += length;
    if (length === 0 || filled === buffer.length || length % DISK_BLOCK_BYTES !== 0) return filled;
  }
}
