// The members of a workspace, by the names that others ask for them by.
import { posix } from 'node:path';
import { remember } from '../support/collections.ts';
import type { Manifest } from './manifest.ts';

export class Members {
  private readonly byName = new Map<string, string[]>();
  /** Their manifests are so broken that not even a name is left. */
  private readonly nameless: string[] = [];
  private readonly namelessByFolder = new Map<string, string[]>();

  constructor(manifests: Iterable<Manifest>, namesOf: (manifest: Manifest) => string[]) {
    for (const manifest of manifests) {
      const { prefix, fault } = manifest;
      const names = namesOf(manifest);
      for (const name of names) remember(this.byName, name, () => []).push(prefix);
      if (names.length > 0 || !fault) continue;
      this.nameless.push(prefix);
      remember(this.namelessByFolder, lastWord(prefix), () => []).push(prefix);
    }
  }

  /**
   * Their folders. A name that nobody has means a nameless member if it ends as that one's folder does, or if the way
   * in which it is asked for `looksLocal`.
   */
  named(name: string, looksLocal = false): string[] {
    const known = this.byName.get(name);
    if (known || this.nameless.length === 0) return known ?? [];
    return looksLocal ? this.nameless : (this.namelessByFolder.get(lastWord(name)) ?? []);
  }
}

/**
 * Gives what a folder depends on, in each workspace that decides what its names mean. A package that a member takes in
 * by a path is installed along with the members, so it gets them too, though it is not one.
 */
export function targetsAcross<Workspace>(
  byMember: Map<string, Workspace[]>,
  targetsIn: (prefix: string, workspace?: Workspace) => string[],
): (prefix: string) => string[] {
  const folders = new Map<Workspace, Set<string>>();
  for (const [prefix, workspaces] of byMember)
    for (const workspace of workspaces) remember(folders, workspace, () => new Set<string>()).add(prefix);
  const byFolder = new Map<string, string[]>();
  for (const [workspace, reached] of folders)
    for (const prefix of reached) {
      const targets = targetsIn(prefix, workspace);
      byFolder.set(prefix, byFolder.get(prefix)?.concat(targets) ?? targets);
      for (const target of targets) reached.add(target);
    }
  return (prefix) => byFolder.get(prefix) ?? targetsIn(prefix);
}

function lastWord(name: string): string {
  return posix.basename(name).toLowerCase().split(/[-_.]/).at(-1) as string;
}
