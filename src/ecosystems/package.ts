// What the readers of manifests take and give. They touch neither the disk nor git, and start no package manager.

import type { Diagnostic } from '../support/errors.ts';
import type { EcosystemName } from './names.ts';

/** Paths are counted from the top of the work tree. */
export interface Manifests {
  /** Every file of the tree that has one of the readers' names. */
  paths: string[];
  /** Undefined if it cannot be read. */
  read(path: string): Buffer | undefined;
  /** The same for a file of any name, such as one that a tsconfig extends. */
  readOther(path: string): Promise<Buffer | undefined>;
  kindOf(path: string): 'file' | 'folder' | undefined;
  /** By file, the lines that match a POSIX extended regex. It reads every file that the glob matches. */
  search(glob: string, pattern: string): Promise<Map<string, string[]>>;
}

export interface Package {
  /** Its folder, as the start of its files' paths: `a/b/`, or nothing for the top. */
  prefix: string;
  /** The folders of the repository that it depends on, as prefixes. */
  dependencies: string[];
  /** Its manifest, and the lock file and other files of its workspace that decide what it gets. They may not exist. */
  pins: string[];
  /** Set if its manifest, or its workspace's, cannot be understood. */
  fault?: Diagnostic | undefined;
  /** It is mainly there for the projects in it, as the root of a workspace is. */
  holdsProjects?: boolean;
  /** It is what a folder's tsconfigs declare, which makes that folder no package. */
  isTsconfig?: boolean;
  /** The folders below it that have a tsconfig.json, and whose files its own may take in too. */
  included?: string[];
}

export interface Ecosystem {
  name: EcosystemName;
  /** The files that it reads. */
  names: string[];
  packagesIn(manifests: Manifests): Promise<Package[]>;
}
