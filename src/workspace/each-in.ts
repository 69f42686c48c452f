// `each_in` narrows the folders in which `each` runs a hook.
import { compileFolderGlob } from '../files/glob.ts';
import { pathBelow } from '../support/spelling.ts';

interface Narrowed {
  folders: string[];
  /** The globs without `!` that match none of them. */
  unmatched: string[];
}

/** Folders are prefixes. The globs count from the folder `top`. */
export function narrowFolders(all: string[], globs: string[], top: string): Narrowed {
  const matching = (glob: string): string[] => {
    const path = glob.replace(/\/$/, '').replace(/^\.\//, '');
    const test = compileFolderGlob(path);
    return all.filter((prefix) => (path === '.' ? prefix === top : test(pathBelow(top, prefix))));
  };
  const wanted = globs.filter((glob) => !glob.startsWith('!'));
  const matches = wanted.map(matching);
  const taken = new Set(wanted.length > 0 ? matches.flat() : all);
  const leftOut = new Set(globs.flatMap((glob) => (glob.startsWith('!') ? matching(glob.slice(1)) : [])));
  return {
    folders: [...taken].filter((prefix) => !leftOut.has(prefix)),
    unmatched: wanted.filter((_, i) => matches[i]?.length === 0),
  };
}
