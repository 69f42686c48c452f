// To mypy, another member of the workspace is an installed package, and without a `py.typed` all that it exports is `Any`.
// One run at the top would read its sources. So does a member's run, once they are on its search path.
import { dirname, join, relative, sep } from 'node:path';
import { groupBy, remember } from '../../support/collections.ts';
import { isFile, textOrNothing } from '../../support/disk.ts';
import { upward } from '../../support/paths.ts';
import type { Request } from './adapter.ts';
import { holds, isNested } from './folders.ts';
import { isPackage } from './mypy-twins.ts';
import { filesOfTree, PYTHON, type Search } from './own-part.ts';

/** Where a member keeps its packages, if not at its top. */
const SOURCE_FOLDERS = ['src', 'lib', 'python'];
const IMPORT = /\bfrom[ \t]+(\w+)[\w.]*[ \t]+import\b|(?:^|[:;])[ \t]*import[ \t]+([\w., \t]+)/gm;

interface Source {
  path: string;
  /** The folder from which it is imported. */
  base: string;
  /** The first part of its module's name. */
  name: string;
}

/**
 * The folders from which the hook's part imports other members, directly or not. Any further folder might hide an
 * installed package, or mix another member's `app` into this one's.
 */
export async function importedMembers(request: Request, search: Search): Promise<string[]> {
  const { directory, each } = request;
  if (each.length === 0) return [];
  const all = await sourcesOfMembers(request, search);
  const isOwn = ({ path }: Source): boolean => holds(directory, path) && !isNested(request, path);
  const own = all.filter(isOwn);
  // Several members may fill one namespace package.
  const ownNames = new Set(own.filter((it) => !isInNamespace(it)).map(({ name }) => name));
  const unused = groupBy(
    all.filter((it) => !isOwn(it) && !ownNames.has(it.name)),
    ({ name }) => name,
  );
  const reached = new Set(own);
  for (const { path } of reached) {
    if (unused.size === 0) break;
    for (const name of namesImportedBy(path)) {
      for (const source of unused.get(name) ?? []) reached.add(source);
      unused.delete(name);
    }
  }
  return [...new Set([...reached].slice(own.length).map(({ base }) => base))];
}

async function sourcesOfMembers(request: Request, search: Search): Promise<Source[]> {
  const { root, each } = request;
  const known = new Map<string, string | undefined>();
  const memberAround = (folder: string): string | undefined =>
    remember(known, folder, () => {
      const folders = upward(folder).filter((it) => it !== root && holds(root, it));
      if (folders.some((it) => search.skips(it, true))) return undefined;
      return folders.find((it) => each.some((name) => isFile(join(it, name)))) ?? root;
    });
  return (await filesOfTree(request, '*.py', '*.pyi')).flatMap((path) => {
    const member = memberAround(dirname(path));
    if (member === undefined) return [];
    const inner = SOURCE_FOLDERS.map((name) => join(member, name)).find((it) => holds(it, path) && !isPackage(it));
    const base = inner ?? member;
    const [top = ''] = relative(base, path).split(sep);
    return { path, base, name: top.replace(PYTHON.source, '') };
  });
}

function namesImportedBy(path: string): string[] {
  const text = (textOrNothing(path) ?? '').replace(/\\\r?\n/g, ' ');
  return [...text.matchAll(IMPORT)].flatMap(
    ([, from, list = '']) => from ?? list.split(',').flatMap((item) => /\w+/.exec(item)?.[0] ?? []),
  );
}

function isInNamespace({ path, base, name }: Source): boolean {
  return dirname(path) !== base && !isPackage(join(base, name));
}
