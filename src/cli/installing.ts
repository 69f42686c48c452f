// What the commands that write shims share. A commit needs none of it.
import { HOOK_TYPES, type HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import type { Terminal } from '../report/terminal.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import type { ShimRequest } from '../workspace/shims.ts';

export const SCOPES = ['repo', 'worktree', 'global'] as const;
type Scope = (typeof SCOPES)[number];

/** `repo` may be missing only if `gitDir` is given, or the scope is `global`. */
export interface ShimTarget {
  terminal: Terminal;
  repo: Repository | undefined;
  gitDir?: string | undefined;
  /** By default the repository, unless the work tree has an entry of its own already. */
  scope?: Scope | undefined;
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
  const scope = request.takeOver
    ? (target.scope ?? 'repo')
    : await scopeFor(target, () => hookTypesOf(target, request, () => {}));
  if (scope === 'repo') return (await import('./shim-changes.ts')).install(target, request);
  if (request.takeOver) throw new PrekError(`\`--take-over\` cannot be used with \`--scope ${scope}\``);
  const repo = scope === 'global' ? undefined : target.repo;
  return (await import('./entry-changes.ts')).installEntries({ ...target, repo }, request);
}

/** Returns whether it was done. */
export async function uninstall(target: ShimTarget, request: ShimRequest, all: boolean): Promise<boolean> {
  const [{ uninstallEntries }, { tellWhatRemains, uninstallShims }] = await Promise.all([
    import('./entry-changes.ts'),
    import('./uninstalling.ts'),
  ]);
  const { terminal, repo, gitDir } = target;
  const types = all ? HOOK_TYPES : await hookTypesOf(target, request, terminal.warn);
  const scope = await scopeFor(target, async () => types);
  if (scope !== 'repo') await uninstallEntries({ ...target, repo: scope === 'global' ? undefined : repo }, types);
  else if (!(await uninstallShims(target, types, target.scope !== undefined))) return false;
  if (repo && !gitDir && scope !== 'global') await tellWhatRemains(target, repo, types);
  return true;
}

async function scopeFor(
  { repo, gitDir, scope }: ShimTarget,
  types: () => Promise<readonly HookType[]>,
): Promise<Scope> {
  if (gitDir && scope && scope !== 'repo')
    throw new PrekError(`\`--git-dir\` cannot be used with \`--scope ${scope}\``);
  if (scope || gitDir || !repo) return scope ?? 'repo';
  return (await (await import('./entry-changes.ts')).hasOwnEntry(repo, types)) ? 'worktree' : 'repo';
}

async function hookTypesOf({ repo, scope }: ShimTarget, request: ShimRequest, warn: Warn): Promise<HookType[]> {
  if (scope === 'global') return (await import('./entry-changes.ts')).globalHookTypes(request);
  return [...(await (await import('../workspace/shims.ts')).planShims(repo, request, warn)).keys()];
}
