// What tells one build of a hook's environment from another, in a key of the cache.
import { basename, join } from 'node:path';
import { packageFoldersIn } from '../../ecosystems/installed/places.ts';
import type { Environment, ProcessAction } from '../language.ts';

/** A path, an address or a flag may bring other code under the same version. */
const FROM_A_REGISTRY = /^(@[\w.-]+\/)?\w[^/\\:]*$/;

/** Where versions cannot tell, the build's own name does, which no other machine has. */
export function identityOf(
  { folder, toolchain, dependencies }: Environment,
  packages: string | undefined,
): Pick<ProcessAction, 'identity' | 'packageFolders'> {
  return packages !== undefined && dependencies.every((dependency) => FROM_A_REGISTRY.test(dependency))
    ? { identity: toolchain.version, packageFolders: packageFoldersIn(join(folder, packages)) }
    : { identity: [toolchain.version, basename(folder)] };
}
