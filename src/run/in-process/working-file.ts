import * as fs from 'node:fs';
import { threadId } from 'node:worker_threads';
import { Content } from '../../builtins/kit/content.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { errorCode } from '../../support/errors.ts';

/** A larger file is streamed, and its fixes go through temporary files. */
const MAX_MEMORY_BYTES = 8 * 2 ** 20;
/** Most files fit in here, which saves each a stat and an allocation. A thread has one file open at a time. */
const smallFileBuffer = Buffer.allocUnsafe(256 * 1024);

const DISK_BLOCK_BYTES = 512;

let spoolCount = 0;

interface Spool {
  path: string | Buffer;
  fd: number;
}

/** One file on its way through a chain of hooks: read once, changed in turn, written once. */
export class WorkingFile {
  content: Content;
  private readonly original: Content;
  private readonly fd: number;
  /** Taken before a large file is read. For a small one, the bytes themselves show a later change. */
  private readonly statsAtStart: fs.Stats | undefined;
  private spool: Spool | undefined;

  constructor(
    private readonly path: string,
    /** Called between blocks of a long write; it throws to give up. */
    private readonly checkpoint: () => void,
  ) {
    // Non-blocking, so that a named pipe is refused instead of awaited.
    this.fd = fs.openSync(fsPath(path), fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    try {
      const length = readUpTo(this.fd, smallFileBuffer);
      if (length < smallFileBuffer.length) this.original = Content.of(smallFileBuffer.subarray(0, length));
      else {
        this.statsAtStart = fs.fstatSync(this.fd);
        const onDisk = Content.onDisk(this.fd, this.statsAtStart.size);
        this.original = onDisk.size > MAX_MEMORY_BYTES ? onDisk : Content.of(onDisk.whole());
      }
      this.content = this.original;
    } catch (error) {
      fs.closeSync(this.fd);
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
    this.content = Content.onDisk(spool.fd, fs.fstatSync(spool.fd).size);
  }

  /** Puts the new content in place with a rename, so that a kill leaves the old file or the new one. */
  save(): void {
    const target = fs.realpathSync.native(fsPath(this.path), 'buffer');
    fs.accessSync(target, fs.constants.W_OK);
    const stats = fs.statSync(target);
    // A rename would part hard links, and needs a writable folder.
    const byRename = stats.nlink === 1 && this.trySpool(stats);
    if (!this.isStillOnDisk(target)) throw new Error('something else changed it meanwhile');
    if (byRename && this.spool) fs.renameSync(this.spool.path, target);
    else this.overwrite(target);
  }

  close(): void {
    this.dropSpool();
    fs.closeSync(this.fd);
  }

  private isStillOnDisk(target: Buffer): boolean {
    const before = this.statsAtStart;
    if (!before) return fs.readFileSync(target).equals(this.original.whole());
    const now = fs.statSync(target);
    return now.ino === before.ino && now.mtimeMs === before.mtimeMs && now.size === before.size;
  }

  private trySpool(like: fs.Stats): boolean {
    try {
      this.spool ??= this.writeSpool(this.content.blocks());
      const { uid, gid } = fs.fstatSync(this.spool.fd);
      if (uid !== like.uid || gid !== like.gid) fs.fchownSync(this.spool.fd, like.uid, like.gid);
      fs.fchmodSync(this.spool.fd, like.mode & 0o7777);
      return true;
    } catch (error) {
      if (errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM') return false;
      throw error;
    }
  }

  private writeSpool(blocks: Iterable<Buffer>): Spool {
    const folder = decodeBytes(fs.realpathSync.native(fsPath(this.path), 'buffer')).replace(/[^/\\]*$/, '');
    const path = fsPath(`${folder}.prek-${process.pid}-${threadId}-${spoolCount++}.tmp`);
    const spool = { path, fd: fs.openSync(path, 'wx+', 0o600) };
    try {
      for (const block of blocks) {
        this.checkpoint();
        fs.writeFileSync(spool.fd, block);
      }
      return spool;
    } catch (error) {
      removeSpool(spool);
      throw error;
    }
  }

  private overwrite(target: Buffer): void {
    const fd = fs.openSync(target, 'r+');
    try {
      for (const block of this.content.blocks()) fs.writeFileSync(fd, block);
      fs.ftruncateSync(fd, this.content.size);
    } finally {
      fs.closeSync(fd);
    }
  }

  private dropSpool(): void {
    if (this.spool) removeSpool(this.spool);
    this.spool = undefined;
  }
}

function removeSpool({ path, fd }: Spool): void {
  fs.closeSync(fd);
  fs.rmSync(path, { force: true });
}

/** Reads by position, which a pipe refuses. A short read of whole blocks may be a network's limit rather than the end. */
function readUpTo(fd: number, buffer: Buffer): number {
  let filled = 0;
  for (;;) {
    const length = fs.readSync(fd, buffer, filled, buffer.length - filled, filled);
    filled += length;
    if (length === 0 || filled === buffer.length || length % DISK_BLOCK_BYTES !== 0) return filled;
  }
}
