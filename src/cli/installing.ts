// What the commands that write shims share.
import { resolve } from 'node:path';
import type { Repository } from '../git/repository.ts';
import type { Terminal } from '../report/terminal.ts';
import { PrekError } from '../support/errors.ts';
import { quoteWord } from '../support/shell-words.ts';
import type { ShimRequest } from '../workspace/shims.ts';

/** `repo` may be missing only if `gitDir` is given. */
export interface ShimTarget {
  terminal: Terminal;
  repo: Repository | undefined;
  gitDir?: string | undefined;
  /** Chain no other hook, and settle for the repository's own folder where git is told to use a shared one. */
  force: boolean;
}

export async function shimFolder({ terminal, repo, gitDir = '', force }: ShimTarget): Promise<string> {
  if (gitDir || !repo) return resolve(gitDir, 'hooks');
  const { hooksFolder, defaultHooksFolder } = await import('../git/shims/install.ts');
  const { path, isShared } = await hooksFolder(repo);
  if (!isShared) return path;
  const message = `\`core.hooksPath\` is set outside this repository, so git runs the hooks in \`${path}\``;
  const hint = `To use this repository's own, run \`git config core.hooksPath ${quoteWord(defaultHooksFolder(repo))}\`.`;
  if (!force) throw new PrekError(message, { hint });
  terminal.warn({ message, hint });
  return defaultHooksFolder(repo);
}

export async function installShims(target: ShimTarget, request: ShimRequest): Promise<void> {
  const { terminal, repo, force } = target;
  const [{ planShims }, { installShim }, { scopeOf }] = await Promise.all([
    import('../workspace/shims.ts'),
    import('../git/shims/install.ts'),
    import('../git/shims/script.ts'),
  ]);
  const folder = await shimFolder(target);
  const shims = await planShims(repo, request, terminal.warn);
  for (const [type, spec] of shims)
    for (const line of installShim(folder, type, spec, force)) terminal.print(`${line}\n`);
  const scope = [...shims.values()].map(scopeOf)[0];
  if (scope)
    terminal.print(`They run for \`${scope}\` only. Install from the top of the repository to cover all of it.\n`);
}
