// Which configs a hook's `args` name, and what else they say.
import { resolve } from 'node:path';
import { isFile, statOrNothing } from '../support/disk.ts';
import { upward } from '../support/paths.ts';
import { configAt, SOURCE } from './projects.ts';

export interface Invocation {
  configs: string[];
  /** Compiler options. */
  flags: string[];
}

/** These say how tsc works and what it writes, which is ours to choose. tsc ignores the case of a flag. */
const SWITCH = /^--?(b|build|noEmit|i|incremental|pretty|v|verbose|f|force|stopBuildOnErrors)$/i;
const WITH_VALUE = /^--?(tsBuildInfoFile|builders)$/i;

/** Undefined if tsc would use no config: there is none, or it is given files. */
export function invocationOf(args: string[], directory: string): Invocation | undefined {
  const isBuild = args.some((word) => /^--?(b|build)$/i.test(word));
  const { configs, flags }: Invocation = { configs: [], flags: [] };
  for (const words = [...args]; words.length > 0; ) {
    const word = words.shift() as string;
    const path = resolve(directory, word);
    if (SWITCH.test(word)) words.splice(0, /^(true|false)$/.test(words[0] ?? '') ? 1 : 0);
    else if (WITH_VALUE.test(word)) words.shift();
    else if (/^--?(p|project)$/i.test(word) && words[0]) configs.push(resolve(directory, words.shift() as string));
    else if (SOURCE.test(word) && isFile(path)) return undefined;
    else if (isBuild && statOrNothing(path) && isFile(configAt(path))) configs.push(path);
    else flags.push(word);
  }
  const named =
    configs.length > 0
      ? configs
      : upward(directory)
          .filter((folder) => isFile(configAt(folder)))
          .slice(0, 1);
  return named.length > 0 ? { configs: named.map(configAt), flags } : undefined;
}
