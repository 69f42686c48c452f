// Python's requirements, after PEP 508.
import type { Pin } from '../ecosystem.ts';
import { isVersion, satisfies } from './versions.ts';

const PIN = /^(\s*([a-z\d](?:[\w.-]*[a-z\d])?)\s*(?:\[[\w\s.,-]*\]\s*)?(?:\(\s*)?==\s*)([\w.!+-]+)[\s)]*(?:;.*)?$/is;
const PYTHON_MARKER = /\bpython(_full)?_version\s*([<>]=?|[=!~]=)\s*["']([^"']+)["']/g;
const MINOR_VERSIONS = 40;

export function pythonPinIn(item: string): Pin | undefined {
  const [, before = '', name = '', version = ''] = PIN.exec(item) ?? [];
  return isVersion(version) ? { name: normalizedName(name), version, offset: before.length } : undefined;
}

export function normalizedName(name: string): string {
  return name.replace(/[-_.]+/g, '-').toLowerCase();
}

/** The Python that a pin must suit: the hook's, or the nearest to it that the item's marker is meant for. */
export function pythonFor(item: string, runtime: string | undefined): string | undefined {
  const clauses = [...item.matchAll(PYTHON_MARKER)];
  if (!runtime || clauses.length === 0) return runtime;
  const isMeant = (version: string): boolean =>
    clauses[/\bor\b/.test(item) ? 'some' : 'every'](([, isFull, operator, bound]) =>
      satisfies(isFull ? version : version.replace(/\.\d+$/, ''), `${operator}${bound}`),
    );
  const own = Number(runtime.split('.')[1]);
  const others = Array.from({ length: MINOR_VERSIONS }, (_, minor) => minor)
    .sort((a, b) => Math.abs(a - own) - Math.abs(b - own))
    .map((minor) => `3.${minor}.999`);
  return [runtime, ...others].find(isMeant) ?? runtime;
}
