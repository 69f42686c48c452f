// The dependencies that the manifests and settings of JavaScript's package managers declare.
import { isTable, textOf } from '../config/document.ts';
import { groupBy } from '../support/collections.ts';
import { entriesAt, valuesAt } from './manifest.ts';

const KINDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

export interface Dependency {
  name: string;
  spec: string;
}

/** What `packageExtensions` adds to the manifest of a package. */
export interface Extension {
  name: string;
  dependencies: Dependency[];
}

export function dependenciesIn(manifest: unknown): Dependency[] {
  return KINDS.flatMap((kind) => dependenciesAt(manifest, kind));
}

export function extensionsIn(settings: unknown): Extension[] {
  return entriesAt(settings, 'packageExtensions').map(([selector, added]) => ({
    name: selectedName(selector),
    dependencies: dependenciesIn(added),
  }));
}

export function redirectsIn(tables: unknown[]): Map<string, Dependency[]> {
  const redirects = tables
    .flatMap((table) => [
      ...['catalog', 'overrides', 'resolutions'].flatMap((key) => dependenciesAt(table, key)),
      ...['catalogs', 'overrides'].flatMap((key) => dependenciesAt(table, key, '*')),
    ])
    .map(({ name, spec }) => ({ name: selectedName(name), spec }));
  return groupBy(redirects, ({ name }) => name);
}

/** The `b` of `a>b@1`, `a/b` or `b@>1`. */
function selectedName(selector: string): string {
  const last = selector.split(/(?<![@ |])>(?!=)/).at(-1) as string;
  return /(?:^|\/)((?:@[^/@]+\/)?[^/@]+)(?:@[^/]*)?$/.exec(last)?.[1] ?? last;
}

function dependenciesAt(data: unknown, ...keys: string[]): Dependency[] {
  const dependencies: Dependency[] = [];
  for (const table of valuesAt(data, ...keys))
    if (isTable(table)) for (const name in table) dependencies.push({ name, spec: textOf(table[name]) ?? '' });
  return dependencies;
}
