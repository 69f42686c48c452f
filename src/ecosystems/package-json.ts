// The one reader of a package.json on the disk.
import { join } from 'node:path';
import { decodeConfig } from '../config/decode.ts';
import { isTable, MAX_MANIFEST_BYTES } from '../config/document.ts';
import { bytesOrNothing } from '../support/disk.ts';

/** Undefined if the folder has none, or one that no package manager could use either. */
export function packageJsonIn(folder: string): Record<string, unknown> | undefined {
  const file = join(folder, 'package.json');
  const bytes = bytesOrNothing(file, MAX_MANIFEST_BYTES);
  try {
    const data: unknown = bytes && JSON.parse(decodeConfig(file, bytes));
    return isTable(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

export function packageScripts(folder: string): Map<string, string> {
  return new Map(textsIn(packageJsonIn(folder)?.scripts));
}

/** The version range of each package that it needs to run or to be developed. */
export function packageDependencies(folder: string): Map<string, string> {
  const manifest = packageJsonIn(folder);
  return new Map([...textsIn(manifest?.dependencies), ...textsIn(manifest?.devDependencies)]);
}

function textsIn(table: unknown): [string, string][] {
  const pairs = isTable(table) ? Object.entries(table) : [];
  return pairs.filter((pair): pair is [string, string] => typeof pair[1] === 'string');
}
