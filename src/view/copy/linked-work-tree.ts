// A work tree as gitrepository-layout describes a linked one, but not registered: a killed run leaves no branch
// "checked out elsewhere".
import { mkdirSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { Repository } from '../../git/repository.ts';
import { CONFIG_HOOK_NAMES, variablesAgainstGitHooks } from '../../process/git-hooks-off.ts';
import { toPosix } from '../../support/paths.ts';

const OWN_SETTINGS = ['core.sparseCheckout=false', 'core.fsmonitor=false', `core.hooksPath=${devNull}`].flatMap(
  (setting) => ['-c', setting],
);

export function linkWorkTree(source: Pick<Repository, 'commonDir' | 'env'>, root: string, gitDir: string): Repository {
  // The last is where git keeps HEAD if the repository's refs are in that format.
  for (const folder of [root, gitDir, join(gitDir, 'reftable')]) mkdirSync(folder, { recursive: true });
  writeFileSync(join(root, '.git'), `gitdir: ${toPosix(gitDir)}\n`);
  writeFileSync(join(gitDir, 'gitdir'), `${toPosix(root)}/.git\n`);
  writeFileSync(join(gitDir, 'commondir'), `${toPosix(source.commonDir)}\n`);
  writeFileSync(join(gitDir, 'HEAD'), 'ref: refs/heads/unborn\n');
  const env = { ...source.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  return new Repository(root, gitDir, source.commonDir, env);
}

/** Makes its tracked files those of `tree`, whatever they were. HEAD is on `branch`, or else detached at `commit`. */
export async function switchTo(
  repo: Repository,
  { tree, commit, branch }: { tree: string; commit: string | undefined; branch?: string | undefined },
): Promise<void> {
  const env = variablesAgainstGitHooks(repo.env, (await repo.tryGit(CONFIG_HOOK_NAMES)).stdout.toString());
  const git = (...args: string[]) => repo.git([...OWN_SETTINGS, ...args], { env });
  if (branch) await git('symbolic-ref', 'HEAD', branch);
  else if (commit) await git('update-ref', '--no-deref', 'HEAD', commit);
  await git('read-tree', '--reset', '-u', '--no-recurse-submodules', tree);
}
