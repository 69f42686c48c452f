// What tools keep between runs to make the next one shorter, in a folder for each work tree.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../support/digest.ts';
import { namesIn, textOrNothing } from '../support/disk.ts';
import { pathWithin, trueFolder } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { storeRoot } from './home.ts';

const OWNER = 'work-tree';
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

/** The folders whose work trees are gone. */
export function abandonedState(): { folder: string; root: string }[] {
  const parent = join(storeRoot(), 'state');
  return namesIn(parent)
    .map((name) => ({ folder: join(parent, name), root: textOrNothing(join(parent, name, OWNER)) ?? '' }))
    .filter(({ root }) => !existsSync(root));
}
