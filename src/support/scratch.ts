import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from './disk.ts';
import { PrekError, reasonOf } from './errors.ts';

/** A private temporary folder, made on first use. */
export class Scratch {
  private folder: string | undefined;
  private count = 0;

  /** A path that nothing has used yet. */
  path(name: string): string {
    try {
      this.folder ??= mkdtempSync(join(tmpdir(), 'prek-'));
    } catch (error) {
      throw new PrekError(`cannot create a folder in \`${tmpdir()}\`: ${reasonOf(error)}`, {
        hint: 'Point TMPDIR at a writable folder.',
      });
    }
    return join(this.folder, `${this.count++}-${name}`);
  }

  write(name: string, content: string | Buffer): string {
    const path = this.path(name);
    writeFileSync(path, content);
    return path;
  }

  remove(): void {
    if (this.folder) removeTree(this.folder);
    this.folder = undefined;
  }
}
