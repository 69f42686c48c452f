// The packages that Node finds above a work tree, as when that lies inside the main one or is a submodule.
import { dirname, join } from 'node:path';
import { lstatOrNothing, statOrNothing } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';

/** The nearest first. Anyone can make one in a folder such as /tmp, so it must belong to root or to the work tree's owner. */
export function modulesAbove(top: string): string[] {
  const owners = [0, statOrNothing(top)?.uid];
  return upward(dirname(top))
    .map((folder) => join(folder, 'node_modules'))
    .filter((modules) => owners.includes(lstatOrNothing(modules)?.uid ?? -1));
}
