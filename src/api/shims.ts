import { HOOK_TYPES } from '../config/names.ts';
import type { HookType } from './config-types.ts';
import { repositoryAt } from './repository.ts';

export interface ShimStatus {
  hookType: HookType;
  /** Where git looks for it. */
  path: string;
  /** `outdated` is a shim of prek-ts that `prek install` should write again; `foreign`, a hook of no known runner. */
  state: 'installed' | 'outdated' | 'missing' | 'foreign' | 'prek' | 'pre-commit' | 'autohooks';
}

/** What git would run for each of the ten hook types, in the repository that holds `cwd`. */
export async function shimStatus(options: { cwd?: string } = {}): Promise<ShimStatus[]> {
  const [{ hooksFolder }, { inspectShim }] = await Promise.all([
    import('../git/shims/folder.ts'),
    import('../git/shims/status.ts'),
  ]);
  const { repo } = await repositoryAt(options.cwd);
  const folder = await hooksFolder(repo);
  return HOOK_TYPES.map((hookType) => {
    const { path, kind, defect } = inspectShim(repo, folder.path, hookType);
    return { hookType, path, state: kind !== 'ours' ? kind : defect ? 'outdated' : 'installed' };
  });
}
