// What a tsconfig means by the name of a package.
import { isTable, MAX_DEPTH } from '../../config/document.ts';
import { pathAt } from '../layout.ts';
import { entriesAt, type Manifest, textsAt } from '../manifest.ts';

/** The packages of the repository that a name may mean in the folder `from`. */
export type PackagesNamed = (from: string, name: string) => Manifest[];

/** The package that a path through `node_modules` leads into. */
export function packageIn(path: string): { name: string; subpath: string } | undefined {
  const [, name, subpath = ''] = /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\/?(.*)/s.exec(path) ?? [];
  return name === undefined ? undefined : { name, subpath };
}

/** The files that `extends` may mean by this subpath of a package, the likeliest first. */
export function configsExportedBy({ prefix, data }: Manifest, subpath: string): string[] {
  const plain = subpath ? [subpath] : textsAt(data, 'tsconfig');
  const names = [
    ...exportedAs(data, subpath ? `./${subpath}` : '.').filter((name) => name.endsWith('.json')),
    ...plain.flatMap((name) => (name.endsWith('.json') ? name : [`${name}.json`, `${name}/tsconfig.json`])),
    ...(subpath ? [] : ['tsconfig.json']),
  ];
  return names.flatMap((name) => pathAt(prefix, name) ?? []);
}

function exportedAs(data: Manifest['data'], subpath: string): string[] {
  const entries = entriesAt(data, 'exports').filter(([key]) => key.startsWith('.'));
  if (entries.length === 0) return subpath === '.' ? textsIn(data.exports) : [];
  // The most specific key wins.
  const rank = (key: string): number => (key.includes('*') ? key.indexOf('*') : subpath.length + 1);
  return entries
    .sort(([a], [b]) => rank(b) - rank(a))
    .flatMap(([key, target]) => {
      const [start = '', end] = key.split('*');
      if (end === undefined) return key === subpath ? textsIn(target) : [];
      if (!subpath.startsWith(start) || !subpath.endsWith(end)) return [];
      const middle = subpath.slice(start.length, subpath.length - end.length);
      return textsIn(target).map((name) => name.replaceAll('*', () => middle));
    });
}

/** Under any condition. */
function textsIn(target: unknown, depth = 0): string[] {
  if (typeof target === 'string') return [target];
  const isNested = (isTable(target) || Array.isArray(target)) && depth < MAX_DEPTH;
  return isNested ? Object.values(target).flatMap((inner) => textsIn(inner, depth + 1)) : [];
}
