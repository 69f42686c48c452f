import { currentStageName } from '../../config/names.ts';
import { resolveRevision } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { PrekError, type Warn } from '../../support/errors.ts';
import type { FileSource } from '../../view/source.ts';
import { configuredHooks } from '../../workspace/hooks.ts';
import type { SelectedHook } from '../../workspace/selection.ts';
import { loadWorkspace, type WorkspaceOptions } from '../../workspace/workspace.ts';

/**
 * One push or rewrite, as git told of it. It may call for several runs, or for none. A hook with `stdin` belongs to the
 * first run whose config has it, and the work tree's config comes after those of the pushed commits.
 */
export class GitEvent {
  private readonly claimed = new Set<string>();
  private runs = 0;

  constructor(
    readonly args: string[],
    readonly input: Buffer,
  ) {}

  /** All that a push would move or delete. */
  get refs(): { localRef: string; remoteRef: string }[] {
    const updates = this.input.toString().matchAll(/^(.+) [\da-f]{40,64} (\S+) [\da-f]{40,64}\r?$/gm);
    return [...updates].map(([, localRef = '', remoteRef = '']) => ({ localRef, remoteRef }));
  }

  /** Leaves out the hooks with `stdin` that an earlier run has had. */
  claim(hooks: SelectedHook[]): SelectedHook[] {
    const fresh = hooks.filter(({ owner, hook }) => !hook.stdin || !this.claimed.has(keyOf(owner, hook)));
    for (const { owner, hook } of fresh) if (hook.stdin) this.claimed.add(keyOf(owner, hook));
    this.runs++;
    return fresh;
  }

  /** Where to find the hooks with `stdin` that no pushed commit had. Undefined if there are none. */
  async sourceOfHooksLeft(repo: Repository, options: WorkspaceOptions, warn: Warn): Promise<FileSource | undefined> {
    try {
      return (await this.hasHooksLeft(repo, options)) ? { kind: 'none' } : undefined;
    } catch (error) {
      // A half-written config must not stop a push. If no commit was judged, HEAD's guards and uploads still run.
      const commit = await resolveRevision(repo, 'HEAD');
      if (!(error instanceof PrekError) || (this.runs === 0 && !commit)) throw error;
      const message = `any hooks with \`stdin\` that only the work tree has are left out: ${error.message}`;
      warn({ message, location: error.location, hint: error.hint });
      if (this.runs > 0 || !commit) return undefined;
      return { kind: 'pushed', files: [], base: undefined, commit, commits: [], localRef: 'HEAD' };
    }
  }

  /** It clones no hook repository. */
  private async hasHooksLeft(repo: Repository, options: WorkspaceOptions): Promise<boolean> {
    const workspace = await loadWorkspace(repo, { ...options, allowMissingConfig: true }, () => {});
    return (workspace?.projects ?? [])
      .flatMap(configuredHooks)
      .filter(({ settings: { stages } }) => !stages?.length || stages.map(currentStageName).includes('pre-push'))
      .some(({ project, settings }) => settings.stdin && !this.claimed.has(keyOf(project, settings)));
  }
}

function keyOf({ prefix }: { prefix: string }, { id }: { id: string }): string {
  return `${prefix}\0${id}`;
}
