import { lstatSync, type Stats } from 'node:fs';
import { fsPath } from './bytes.ts';

/** Undefined if the file is missing or out of reach. */
export function lstatOrNothing(path: string): Stats | undefined {
  try {
    return lstatSync(fsPath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
