// What the readers of manifests take and give. They touch neither the disk nor git, and start no package manager.

import type { Diagnostic } from '../support/errors.ts';
import type { EcosystemName } from './names.ts';

/** Paths are counted from the top of the work tree. */
export interface Manifests {
  /** Every file of the tree that has one of the readers' names. */
  paths: string[];
  /** Undefined if it cannot be read. */
  read(path: string): Buffer | undefined;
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
}

export interface Ecosystem {
  name: EcosystemName;
  /** The files that it reads. */
  names: string[];
  packagesIn(manifests: Manifests): Promise<Package[]>;
}
