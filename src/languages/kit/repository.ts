import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';

/** Refuses a hook repository that has none of these files, before an installer does so in its own words. */
export function requireFile(source: string, names: string[]): void {
  if (names.some((name) => existsSync(join(source, name)))) return;
  const wanted = names.map((name) => `\`${name}\``).join(' or ');
  throw new PrekError(`its repository is not installable, because it has no ${wanted}`, {
    hint: 'Add one that declares the entry, and `git add` it.',
  });
}

/** The names at the top of a hook repository that match. A local hook has none. */
export function namesMatching(source: string | undefined, pattern: RegExp): string[] {
  return source ? namesIn(source).filter((name) => pattern.test(name)) : [];
}

/** For dependencies that are written `NAME` or `NAME:VERSION`. */
export function nameAndVersion(dependency: string): { name: string; version: string | undefined } {
  const [name = '', ...rest] = dependency.split(':');
  return { name, version: rest.join(':') || undefined };
}
