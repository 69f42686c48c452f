import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from './disk.ts';
import { PrekError, reasonOf } from './errors.ts';
import { systemTemporaryFolder } from './tmpdir.ts';

/** A private temporary folder, made on first use. */
export class Scratch {
  private folder: string | undefined;
  private count = 0;

  /** A path that nothing has used yet. */
  path(name: string): string {
    this.folder ??= makeTemporaryFolder();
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

function makeTemporaryFolder(): string {
  let failure: unknown;
  for (const parent of [tmpdir(), systemTemporaryFolder()]) {
    try {
      return mkdtempSync(join(parent, 'prek-'));
    } catch (error) {
      failure ??= error;
    }
  }
  throw new PrekError(`cannot create a folder in \`${tmpdir()}\`: ${reasonOf(failure)}`, {
    hint: 'Point TMPDIR at a writable folder.',
  });
}
