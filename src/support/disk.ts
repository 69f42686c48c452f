import { constants as buffers } from 'node:buffer';
import {
  accessSync,
  chmodSync,
  constants,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fsPath } from './bytes.ts';
import { errorCode } from './errors.ts';
import { whenFree } from './held-files.ts';
import { readRegularFile } from './read.ts';

const FINE_TICK_MS = 25;
const COARSE_TICK_MS = 2000;

/** Undefined if the file is missing or out of reach. */
export function lstatOrNothing(path: string): Stats | undefined {
  try {
    return lstatSync(fsPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The same, through any symlink. */
export function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(fsPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOrNothing(path)?.isFile() ?? false;
}

/** Whether a write at `time` or later is sure to show in the stat data. One within the same tick of the clock may not. */
export function isOlder(stats: Stats | undefined, time: number): boolean {
  return stats !== undefined && stats.ctimeMs < time - (stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
}

/** Undefined if the file is missing, out of reach, too large, or a device or pipe. */
export function bytesOrNothing(path: string, maxBytes?: number): Buffer | undefined {
  try {
    return readRegularFile(path, maxBytes);
  } catch {
    return undefined;
  }
}

/** The same, as text. */
export function textOrNothing(path: string, encoding: BufferEncoding = 'utf8'): string | undefined {
  return bytesOrNothing(path, buffers.MAX_STRING_LENGTH)?.toString(encoding);
}

/** Undefined for a missing or damaged file too. */
export function jsonOrNothing<T>(path: string): T | undefined {
  try {
    return JSON.parse(textOrNothing(path) ?? '') ?? undefined;
  } catch {
    return undefined;
  }
}

/** Empty if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A reader sees the old content or the new, never a part. */
export function writeWhole(path: string, content: string | Buffer, mode?: number): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, content);
    if (mode !== undefined) chmodSync(draft, mode);
    whenFree(() => renameSync(draft, path));
  } finally {
    removeFile(draft);
  }
}

/** Also removes folders that a tool made read-only, as Go does with its modules. */
export function removeTree(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    makeWritable(path);
    rmSync(path, { recursive: true, force: true, maxRetries: 2 });
  }
}

function makeWritable(path: string): void {
  if (!lstatOrNothing(path)?.isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of namesIn(path)) makeWritable(join(path, name));
}

export function isProgram(path: string): boolean {
  // Most folders of PATH lack the file, and an exception for each is slow.
  return isFile(path) && mayAccess(path, constants.X_OK);
}

export function mayAccess(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** `rmSync` does the same, but loads a module for it. */
export function removeFile(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}
