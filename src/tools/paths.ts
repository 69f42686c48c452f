// The paths among a hook's `args`, which start at the hook's folder.
import { existsSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import type { Argument } from './flags.ts';
import type { Tool } from './tool.ts';

/** The words that name what to judge. Only a row with a table of flags can tell them from the values of flags. */
export function targetsAmong({ flags }: Tool, given: Argument[], directory: string): Argument[] {
  return given.filter(({ words: [word = ''] }, at) => {
    if (word.startsWith('-')) return false;
    return !flags || at === 0 || /[*{]|\.{3}$/.test(word) || existsSync(resolve(directory, word));
  });
}

/** The same words for a program that starts higher up, from where the hook's folder is `below`. */
export function wordsFromAbove(tool: Tool, given: Argument[], directory: string, below: string): string[] {
  const targets = targetsAmong(tool, given, directory);
  return given.flatMap((it) => {
    const { roles, value, words } = it;
    if (targets.includes(it)) return words.map((word) => pathFromAbove(word, below));
    if (value === undefined) return words;
    let moved = value;
    if (roles.includes('reports')) moved = pathFromAbove(value, below);
    if (roles.includes('paths')) moved = value.replace(/[^,]+/g, (path) => pathFromAbove(path, below));
    if (roles.includes('patterns'))
      moved = value.replace(/[^,\s]+/g, (glob) => (/^[^*].*\//.test(glob) ? pathFromAbove(glob, below) : glob));
    return [...words.slice(0, -1), (words.at(-1) ?? '').slice(0, -value.length) + moved];
  });
}

/** A leading `./` stays, since some tools match their patterns against it. */
export function pathFromAbove(path: string, below: string): string {
  if (isAbsolute(path) || path === '-') return path;
  const moved = posix.join(below, path);
  return /^\.(\/|$)/.test(path) || /^[-@]/.test(moved) ? `./${moved}` : moved;
}
