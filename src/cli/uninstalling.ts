// Takes prek out of a repository's hooks, which all its work trees share.
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { HOOK_TYPES, type HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { configHooks } from '../git/shims/config-hooks.ts';
import { activeEntry, commandNamesIn, entryName, removeEntry } from '../git/shims/entry.ts';
import { forgetShim } from '../git/shims/exclude.ts';
import { uninstallShim } from '../git/shims/install.ts';
import { isShimOfConfig } from '../git/shims/script.ts';
import { isLinked, otherWorkTrees } from '../git/work-trees.ts';
import { pathWithin } from '../support/paths.ts';
import { quoteAll, quoteSome } from '../support/wording.ts';
import type { ShimTarget } from './installing.ts';
import { currentHooksFolder, say, shimFolder } from './shim-changes.ts';

/** `isMeant` says that the user has asked for the whole repository in so many words. Returns whether it was done. */
export async function uninstallShims(
  target: ShimTarget,
  types: readonly HookType[],
  isMeant: boolean,
): Promise<boolean> {
  const { terminal, repo, gitDir } = target;
  const folder = shimFolder(target, await currentHooksFolder(target));
  const own = gitDir ? undefined : repo;
  if (own && !isMeant && isLinked(own) && !(await mayTakeFromOthers(target, own, folder, types))) return false;
  for (const type of types) {
    const lines = uninstallShim(folder, type);
    if (own && (await removeEntry(own, 'local', type)))
      lines.push(`Removed \`hook.${entryName(type)}\` from git's config`);
    say(target, lines);
    if (repo) forgetShim(repo, join(folder, type));
    if (lines.length === 0 && types !== HOOK_TYPES)
      terminal.note(`\`${join(folder, type)}\` is missing or not managed by prek, skipping.\n`);
  }
  return true;
}

/** What git goes on running is of another scope. */
export async function tellWhatRemains(target: ShimTarget, repo: Repository, types: readonly HookType[]): Promise<void> {
  const [{ path }, hooks] = await Promise.all([currentHooksFolder(target), configHooks(repo)]);
  for (const type of types) {
    const entry = activeEntry(hooks, type);
    const scope = isShimOfConfig(join(path, type)) ? 'local' : entry?.scope;
    const flags = `--scope ${scope === 'local' ? 'repo' : scope} -t ${type}`;
    if (scope && scope !== 'system')
      target.terminal.note(`Git still runs prek here at ${type}. \`prek uninstall ${flags}\` stops that.\n`);
  }
}

/** A person is asked first. A script is only told, since it cannot answer. */
async function mayTakeFromOthers(
  { terminal }: ShimTarget,
  repo: Repository,
  folder: string,
  types: readonly HookType[],
): Promise<boolean> {
  // `core.hooksPath` may give each work tree a folder of its own.
  const isShared = pathWithin(repo.root, folder) === undefined && pathWithin(repo.gitDir, folder) === undefined;
  const entries = await commandNamesIn(repo, 'local');
  const shared = types.filter(
    (type) => (isShared && isShimOfConfig(join(folder, type))) || entries.includes(entryName(type)),
  );
  const others = shared.length > 0 ? await otherWorkTrees(repo) : [];
  if (others.length === 0) return true;
  terminal.complain('warning', {
    message: `all work trees share their hooks, so this takes ${quoteAll(shared)} from ${quoteSome(others)} too`,
    hint: '`prek install` gives it back to all, and `PREK=0 git commit` skips the hooks once.',
  });
  if (!process.stdin.isTTY || !process.stderr.isTTY) return true;
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  // The input may end without an answer.
  const closed = new Promise<string>((resolve) => prompt.once('close', () => resolve('')));
  const answer = await Promise.race([prompt.question('Uninstall for all work trees? [y/N] ').catch(() => ''), closed]);
  prompt.close();
  return /^y/i.test(answer.trim());
}
