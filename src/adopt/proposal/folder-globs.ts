// A short value for `each_in`. Folders are prefixes: `a/b/`, or nothing for the top.
import { groupBy } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';

/** Globs that take all of `wanted` and none of `unwanted`. */
export function folderGlobs(wanted: string[], unwanted: string[]): string[] {
  const [taking, leaving] = [globsTaking(wanted, unwanted), globsLeaving(wanted, unwanted)];
  return leaving.length < taking.length ? leaving : taking;
}

/** Siblings are named by one `*`, where that is shorter even with its exceptions. */
function globsTaking(wanted: string[], unwanted: string[]): string[] {
  const parentOf = (folder: string): string | undefined => foldersAbove(folder)[0];
  return [...groupBy(wanted.toSorted(), parentOf)].flatMap(([parent, siblings]) => {
    const exceptions = unwanted.filter((folder) => parentOf(folder) === parent).map((one) => `!${globOf(one)}`);
    const isShorter = parent !== undefined && 1 + exceptions.length < siblings.length;
    return isShorter ? [globOf(parent, '*'), ...exceptions] : siblings.map((one) => globOf(one));
  });
}

/** Several unwanted folders are named by the outermost one around them that holds no wanted one. */
function globsLeaving(wanted: string[], unwanted: string[]): string[] {
  const needed = new Set(wanted.flatMap((folder) => [folder, ...foldersAbove(folder)]));
  const around = (folder: string): string => foldersAbove(folder).findLast((one) => !needed.has(one)) ?? folder;
  return [...groupBy(unwanted.toSorted(), around)].map(
    ([outer, [first = '', second]]) => `!${second ? globOf(outer, '**') : globOf(first)}`,
  );
}

function globOf(prefix: string, below = ''): string {
  return (prefix.replace(/^!|[\\*?[\]{}]/g, '\\$&') + below).replace(/\/$/, '') || '.';
}
