// What a hook's `args` tell a tool that takes folders.
import { resolve } from 'node:path';
import { isFile } from '../../support/disk.ts';
import type { Request } from './adapter.ts';
import { isDirectory } from './own-part.ts';

/** The folders and sources that they name to be checked. `takesPath` matches the flags whose value may look like one. */
export function targetsInArgs({ args, directory }: Request, source: RegExp, takesPath: RegExp): string[] {
  return args
    .filter((word, i) => word !== '' && !takesPath.test(args[i - 1] ?? ''))
    .map((word) => resolve(directory, word))
    .filter((path) => isDirectory(path) || (source.test(path) && isFile(path)));
}

/** Each value that they give a long flag, after `=` or as the next word. */
export function valuesInArgs({ args }: Request, flag: string): string[] {
  return args.flatMap((word, i) => {
    if (word === flag) return args[i + 1] ?? [];
    return word.startsWith(`${flag}=`) ? word.slice(flag.length + 1) : [];
  });
}
