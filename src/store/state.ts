// What tools keep between runs to make the next one shorter, in a folder for each work tree.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { digest } from '../support/digest.ts';
import { lstatOrNothing, namesIn, textOrNothing } from '../support/disk.ts';
import { pathWithin, trueFolder } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { storeRoot } from './home.ts';

const OWNER = 'work-tree';
const MAX_IDLE_MS = 30 * 24 * 3600 * 1000;
const throwaway = new WeakMap<Scratch, string>();

/** It lasts only for this run if there is no `root` to keep it for, or the store is closed to us. */
export function stateFolderOf(root: string | undefined, scratch: Scratch): string {
  const kept = root === undefined ? undefined : keptFor(root);
  if (kept) return kept;
  const folder = throwaway.get(scratch) ?? scratch.path('state');
  throwaway.set(scratch, folder);
  mkdirSync(folder, { recursive: true });
  return trueFolder(folder);
}

function keptFor(root: string): string | undefined {
  try {
    const folder = join(storeRoot(), 'state', digest(root));
    mkdirSync(folder, { recursive: true });
    // Copies of sources inside the work tree would be found by other tools.
    if (pathWithin(root, trueFolder(folder)) !== undefined) return undefined;
    writeFileSync(join(folder, OWNER), root);
    return trueFolder(folder);
  } catch {
    return undefined;
  }
}

/** All that is kept for a work tree that is gone, and for the others what has long gone unused. */
export function abandonedState(): { folder: string; root: string }[] {
  const inside = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const isIdle = (path: string): boolean => Date.now() - (lstatOrNothing(path)?.mtimeMs ?? 0) > MAX_IDLE_MS;
  return inside(join(storeRoot(), 'state')).flatMap((whole) => {
    const root = textOrNothing(join(whole, OWNER)) ?? '';
    const isAbandoned = !existsSync(root) || isIdle(join(whole, OWNER));
    const parts = inside(whole).filter((part) => basename(part) !== 'locks' && isIdle(part));
    return (isAbandoned ? [whole] : parts).map((folder) => ({ folder, root }));
  });
}
