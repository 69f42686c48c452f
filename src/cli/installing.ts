// What the commands that write shims share. A commit needs none of it.
import type { Repository } from '../git/repository.ts';
import type { Terminal } from '../report/terminal.ts';
import type { ShimRequest } from '../workspace/shims.ts';

/** `repo` may be missing only if `gitDir` is given. */
export interface ShimTarget {
  terminal: Terminal;
  repo: Repository | undefined;
  gitDir?: string | undefined;
  /** Chain no other hook, replace a shim that covers more, and go on whoever has set `core.hooksPath`. */
  force: boolean;
}

export interface InstallRequest extends ShimRequest {
  /**
   * `--take-over`: git is to run us instead of another manager, and nothing of that one's is deleted.
   * - The repository's `core.hooksPath` is unset, and the hooks that thereby stop are named. A global one is left alone.
   * - For each type that is installed, a hook of lefthook, simple-git-hooks or husky 4 becomes `NAME.backup`. Any other,
   *   such as that of Git LFS, is chained as ever.
   * - Whatever in package.json would bring the manager back is warned of.
   */
  takeOver?: boolean;
}

export async function installShims(target: ShimTarget, request: InstallRequest): Promise<void> {
  return (await import('./shim-changes.ts')).install(target, request);
}
