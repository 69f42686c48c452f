// Short regexes for the `files` and `exclude` of a proposal.
import { posix } from 'node:path';
import { groupBy } from '../../support/collections.ts';
import { foldersAbove } from '../../support/paths.ts';
import { escapeRegex } from '../lefthook/globs.ts';
import { FOREIGN_FOLDER } from './survey.ts';

/** Fewer files than this are named one by one. */
const CROWD = 3;
const GLOB_PART = /\*\*\/|\*\*|[?@+*]\([^()]*\)|\{[^{}]*\}|\[[^\]]+\]|[\s\S]/g;

/** Undefined if there is nothing to match. */
export function anyOf(patterns: (string | undefined)[]): string | undefined {
  return [...new Set(patterns)].filter(Boolean).join('|') || undefined;
}

/** Matches these files, and all that is in those that end in a slash. */
export function pathsPattern(paths: string[]): string | undefined {
  const outermost = [...new Set(paths)].filter((path) => !foldersAbove(path).some((above) => paths.includes(above)));
  const folders = outermost.filter((path) => path.endsWith('/')).map((path) => path.slice(0, -1));
  const files = outermost.filter((path) => !path.endsWith('/'));
  const listed = (names: string[], end: string): string | undefined =>
    names.length > 0 ? `^${group(names.sort().map(escapeRegex))}${end}` : undefined;
  return anyOf([listed(folders, '/'), listed(files, '$')]);
}

/** Matches the folders of fixtures, vendored code and the like, by the names that they have among `paths`. */
export function foreignPattern(paths: string[]): string | undefined {
  const names = new Set(paths.flatMap((path) => path.split('/').find((name) => FOREIGN_FOLDER.test(name)) ?? []));
  return names.size === 0 ? undefined : `(^|/)${group([...names].sort().map(escapeRegex))}/`;
}

/**
 * Matches all the `unwanted` files in few words. An extension or a folder stands for them where they are a good part of
 * its files among `all`. `size` counts those words.
 */
export function cover(unwanted: string[], all: string[]): { pattern: string | undefined; size: number } {
  const isMostly = (some: string[], isIn: (path: string) => boolean, share: number): boolean =>
    some.length >= CROWD && some.length >= all.filter(isIn).length * share;
  const extensions = [...groupBy(unwanted, (path) => posix.extname(path))]
    .filter(([ending, some]) => ending && isMostly(some, (path) => path.endsWith(ending), 1 / 2))
    .map(([ending]) => ending)
    // All the files that a syntax check takes have one or two extensions.
    .filter((ending) => all.filter((path) => path.endsWith(ending)).length < all.length / 4);
  const rest = unwanted.filter((path) => !extensions.includes(posix.extname(path)));
  const folders = [...new Set(rest.flatMap(foldersAbove))].filter((prefix) => {
    const isIn = (path: string): boolean => path.startsWith(prefix);
    return prefix !== '' && isMostly(rest.filter(isIn), isIn, 1 / 4);
  });
  const places = new Set(rest.map((path) => folders.findLast((prefix) => path.startsWith(prefix)) ?? path));
  const endings =
    extensions.length > 0 ? `\\.${group(extensions.map((one) => escapeRegex(one.slice(1))))}$` : undefined;
  return { pattern: anyOf([endings, pathsPattern([...places])]), size: extensions.length + places.size };
}

/** Matches files of these names in any folder. */
export function namesPattern(paths: string[]): string | undefined {
  const names = [...new Set(paths.map((path) => posix.basename(path)))].sort();
  return names.length === 0 ? undefined : `(^|/)${group(names.map(escapeRegex))}$`;
}

/** Globs that differ only in their first folder are written once. */
export function globsPattern(globs: string[]): string | undefined {
  const start = /^[\w.-]+(?=\/)/;
  const joined = [...groupBy(globs, (glob) => glob.replace(start, ''))].flatMap(([rest, some]) => {
    const folders = [...new Set(some.map((glob) => glob.slice(0, -rest.length)))];
    return folders.length > 1 && folders.every(Boolean) ? `{${folders.join()}}${rest}` : some;
  });
  return anyOf(joined.map(globPattern));
}

/** For a glob on a tool's command line, in which only `**` crosses folders. */
function globPattern(glob: string): string {
  const source = `^${globSource(glob)}$`;
  return source.replace(/^\^\(\.\*\/\)\?\[\^\/\]\*(?=[^/]*$)/, '').replace(/(\(\.\*\/\)\?\[\^\/\]|\.)\*\$$/, '');
}

function globSource(glob: string): string {
  return glob.replace(GLOB_PART, (part) => {
    const wildcard = { '**/': '(.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' }[part];
    if (wildcard || part.length === 1) return wildcard ?? escapeRegex(part);
    if (part.startsWith('[')) return part.replace(/^\[!/, '[^');
    if (part.startsWith('{')) return group(part.slice(1, -1).split(',').map(globSource));
    return `(${part.slice(2, -1).split('|').map(globSource).join('|')})${part.charAt(0).replace('@', '')}`;
  });
}

function group(sources: string[]): string {
  return sources.length === 1 ? sources.join() : `(${sources.join('|')})`;
}
