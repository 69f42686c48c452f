// Hooks walk the work tree, `.git` included, and choose files by name. So the versions that we hold for the user have
// numbers for names, and a plain list beside them says whose each is.
import { appendFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { encodeText, fromByteString } from '../../support/bytes.ts';
import { namesIn, textOrNothing } from '../../support/disk.ts';

export const LIST = 'PATHS';

export interface Version {
  /** Where we hold it. */
  file: string;
  /** Where it belongs, from the top of the work tree. */
  path: string;
}

export function versionName(number: number): string {
  return `${number}.prek`;
}

/** A line is a name, a space and the path, which is a JSON string if it could be misread. */
export function listOf(versions: Version[]): Buffer {
  const written = (path: string): string => (/[\0-\x1f]|^[" ]| $/.test(path) ? JSON.stringify(path) : path);
  return encodeText(versions.map(({ file, path }) => `${basename(file)} ${written(path)}\n`).join(''));
}

export function addToList(folder: string, versions: Version[]): void {
  appendFileSync(join(folder, LIST), listOf(versions));
}

/** Those that are there, or can be made again from a seal. A quoted path stays quoted, since it is only shown. */
export function versionsIn(folder: string): Version[] {
  const lines = fromByteString(textOrNothing(join(folder, LIST), 'latin1') ?? '').matchAll(/^(\S+) ([^\n]+)/gm);
  const paths = new Map([...lines].map(([, name, path]) => [name, path]));
  const names = new Set(namesIn(folder).flatMap((name) => /^\d+\.prek/.exec(name)?.[0] ?? []));
  return [...names].map((name) => ({ file: join(folder, name), path: paths.get(name) ?? name }));
}
