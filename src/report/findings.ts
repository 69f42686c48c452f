// Finds the places that a hook's output is about. A name counts only if there is such a file in the repository.
import { resolve } from 'node:path';
import { lstatOrNothing } from '../support/disk.ts';
import { pathWithin } from '../support/paths.ts';
import type { Project } from '../workspace/workspace.ts';

export interface Finding {
  /** Relative to the top of the repository. */
  file: string;
  line?: string | undefined;
  column?: string | undefined;
  message: string;
}

const MAX_LINE_LENGTH = 2000;
const MAX_SEPARATORS = 8;

export function* findingsIn(output: string, { directory, prefix }: Project): Generator<Finding> {
  const root = resolve(directory, prefix.replace(/[^/]+/g, '..'));
  const fileAt = (name: string): string | undefined => {
    const path = resolve(directory, name);
    const stats = lstatOrNothing(path);
    return stats && !stats.isDirectory() ? pathWithin(root, path) : undefined;
  };
  for (const line of output.split('\n')) {
    const finding = findingIn(line.trim().replace(/^--> /, '').slice(0, MAX_LINE_LENGTH), fileAt);
    if (finding) yield finding;
  }
}

function findingIn(text: string, fileAt: (name: string) => string | undefined): Finding | undefined {
  // A file's name may hold any of these itself.
  for (const { index } of [...text.matchAll(/:| ?\(|$/g)].slice(0, MAX_SEPARATORS)) {
    const file = fileAt(text.slice(0, index));
    if (!file) continue;
    const rest = text.slice(index);
    const place = /^:(\d+)(?::(\d+)(?=:| |$))?:?/.exec(rest) ?? /^\((\d+),(\d+)\):?/.exec(rest);
    const [, line, column] = place ?? / at line (\d+) column (\d+)\)$/.exec(rest) ?? [];
    return { file, line, column, message: rest.slice(place?.[0].length).replace(/^:?\s*/, '') };
  }
  const [, message = '', name] = /^([^:]+): (.+)$/.exec(text) ?? [];
  const file = name && fileAt(name);
  return file ? { file, message } : undefined;
}
