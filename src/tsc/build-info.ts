// What tsc notes in a `.tsbuildinfo` file.
import { dirname, resolve } from 'node:path';
import { jsonOrNothing } from '../support/disk.ts';

interface BuildInfo {
  fileNames?: string[];
  latestChangedDtsFile?: string;
  affectedFilesPendingEmit?: unknown[];
}

/** Every file of the program. Undefined if tsc has left no list. */
export function filesRead(path: string): string[] | undefined {
  // TypeScript 7 names its built-in libraries without a folder.
  return read(path)
    ?.fileNames?.filter((name) => name.includes('/'))
    .map((name) => resolve(dirname(path), name));
}

/** Whether it stems from a build that wrote declarations, and not from a mere check. */
export function hasEmitted(path: string): boolean {
  const info = read(path);
  return info?.latestChangedDtsFile !== undefined && !info.affectedFilesPendingEmit?.length;
}

/** Before 5.6, all of it stands under `program`. */
function read(path: string): BuildInfo | undefined {
  const info = jsonOrNothing<BuildInfo & { program?: BuildInfo }>(path);
  return info?.program ?? info;
}
