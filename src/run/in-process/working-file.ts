import * as fs from 'node:fs';
import { threadId } from 'node:worker_threads';
import { Content } from '../../builtins/kit/content.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { errorCode } from '../../support/errors.ts';

/** A larger file is streamed, and its fixes go through temporary files. */
export const MAX_MEMORY_BYTES = 8 * 2 ** 20;

let spoolCount = 0;

interface Spool {
  path: string | Buffer;
  fd: number;
}

/** One file on its way through a chain of hooks: read once, changed in turn, written once. */
export class WorkingFile {
  content: Content;
  private readonly fd: number;
  private readonly stats: fs.Stats;
  private spool: Spool | undefined;

  constructor(
    private readonly path: string,
    /** Called between blocks of a long write; it throws to give up. */
    private readonly checkpoint: () => void,
  ) {
    // Non-blocking, so that a named pipe is refused instead of awaited.
    this.fd = fs.openSync(fsPath(path), fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    try {
      this.stats = fs.fstatSync(this.fd);
      if (!this.stats.isFile()) throw new Error('not a regular file');
      const onDisk = Content.onDisk(this.fd, this.stats.size);
      this.content = onDisk.size > MAX_MEMORY_BYTES ? onDisk : Content.of(onDisk.whole());
    } catch (error) {
      fs.closeSync(this.fd);
      throw error;
    }
  }

  replaceContent(blocks: Iterable<Buffer>): void {
    if (this.stats.size <= MAX_MEMORY_BYTES) {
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
    // A rename would part hard links, and needs a writable folder.
    const byRename = this.stats.nlink === 1 && this.trySpool();
    const now = fs.statSync(target);
    if (now.ino !== this.stats.ino || now.mtimeMs !== this.stats.mtimeMs || now.size !== this.stats.size) {
      throw new Error('something else changed it meanwhile');
    }
    if (byRename && this.spool) fs.renameSync(this.spool.path, target);
    else this.overwrite(target);
  }

  close(): void {
    this.dropSpool();
    fs.closeSync(this.fd);
  }

  private trySpool(): boolean {
    try {
      this.spool ??= this.writeSpool(this.content.blocks());
      const { uid, gid } = fs.fstatSync(this.spool.fd);
      if (uid !== this.stats.uid || gid !== this.stats.gid)
        fs.fchownSync(this.spool.fd, this.stats.uid, this.stats.gid);
      fs.fchmodSync(this.spool.fd, this.stats.mode & 0o7777);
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
