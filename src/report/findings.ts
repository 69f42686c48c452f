// Finds the places that a hook's output is about. A name counts only if there is such a file in the repository.
import { resolve } from 'node:path';
import { lstatOrNothing } from '../support/disk.ts';
import { pathWithin } from '../support/paths.ts';
import type { Project } from '../workspace/workspace.ts';
import type { RecordedHook } from './record.ts';

export interface Finding {
  /** Relative to the top of the repository. */
  file: string;
  line?: string | undefined;
  column?: string | undefined;
  message: string;
}

/** Each costs a look at the disk. */
const MAX_LINES = 100_000;
const MAX_LINE_LENGTH = 2000;
const MAX_SEPARATORS = 8;

/** All that a failed hook is blamed for, and at least one thing. One with no `file` is about the hook as a whole. */
export function findingsOf({ project, record }: RecordedHook, limit: number): Partial<Finding>[] {
  const printed: Finding[] = [];
  for (const finding of findingsIn(record.output, project)) if (printed.push(finding) === limit) break;
  const named = new Set(printed.map(({ file }) => file));
  const unnamed = record.modified_files.filter((file) => !named.has(file));
  const placed = [...printed, ...unnamed.map((file) => ({ file, message: 'modified by this hook' }))];
  return (placed.length === 0 || record.timed_out ? [{}, ...placed] : placed).slice(0, limit);
}

/** The lists take turns, so that a noisy hook cannot crowd out the others. */
export function inTurns<T>(lists: T[][], places: number): T[] {
  const ranked = lists.flatMap((list) => list.map((item, round) => ({ item, round })));
  return ranked
    .sort((a, b) => a.round - b.round)
    .slice(0, places)
    .map(({ item }) => item);
}

/** The top of the tree in which the project's hooks ran. */
export function topOf({ directory, prefix }: Project): string {
  return resolve(directory, prefix.replace(/[^/]+/g, '..'));
}

function* findingsIn(output: string, project: Project): Generator<Finding> {
  const root = topOf(project);
  const fileAt = (name: string): string | undefined => {
    const path = resolve(project.directory, name);
    const stats = lstatOrNothing(path);
    return stats && !stats.isDirectory() ? pathWithin(root, path) : undefined;
  };
  for (const line of output.split('\n', MAX_LINES)) {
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
