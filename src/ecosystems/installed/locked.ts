// Which versions of a package a lock file pins. Only the few lines about that package are read.
import { basename } from 'node:path';
import { jsonOrNothing, textOrNothing } from '../../support/disk.ts';

type Versioned = Record<string, { version?: unknown } | null> | undefined;

/** Empty if the file does not have the package, is damaged, or is binary as `bun.lockb` is. */
export function versionsLocked(lockFile: string, name: string): string[] {
  const kind = basename(lockFile);
  const versions =
    kind === 'Pipfile.lock' || kind.endsWith('.json')
      ? versionsInJson(lockFile, name)
      : [...(textOrNothing(lockFile) ?? '').matchAll(patternFor(kind, name))].map((match) => match[1]);
  return [...new Set(versions.flatMap((it) => (typeof it === 'string' ? it.replace(/^==/, '') : [])))];
}

/** npm names a package by its path, and before version 7 by its name, as Pipenv does. */
function versionsInJson(lockFile: string, name: string): unknown[] {
  const lock = jsonOrNothing<Record<string, Versioned>>(lockFile);
  return ['packages', 'dependencies', 'default', 'develop']
    .flatMap((section) => Object.entries(lock?.[section] ?? {}))
    .filter(([key]) => key === name || `/${key}`.endsWith(`/node_modules/${name}`))
    .map(([, entry]) => entry?.version);
}

function patternFor(kind: string, name: string): RegExp {
  const literal = name.replace(/\W/g, '\\$&');
  const version = String.raw`(\d[\w.+!-]*)`;
  const sources: Record<string, string> = {
    // Older versions write `/name/1.0.0_peer@2`, where newer ones write `name@1.0.0(peer@2)`.
    'pnpm-lock.yaml': String.raw`^  '?/?${literal}[@/](\d[a-z\d.+-]*)`,
    'yarn.lock': String.raw`^"?${literal}@.*\r?\n  version:? "?${version}`,
    'bun.lock': String.raw`: \["${literal}@${version}"`,
  };
  return new RegExp(sources[kind] ?? String.raw`^name = "${literal}"\r?\nversion = "${version}"`, 'gim');
}
