// Installing from a nested project would switch off the hooks of all the others.
import { entryArguments, entryCommands, entryName } from '../git/shims/entry.ts';
import { type ShimSpec, scopeOf } from '../git/shims/script.ts';
import { displayPath, pathWithin } from '../support/paths.ts';
import { installedScope, servedFolder } from '../workspace/shims.ts';
import type { ShimTarget } from './installing.ts';

interface Replaced {
  hookType: string;
  shim: string;
  /** The scopes of the entries in git's config that come before the shim, the narrowest first. */
  scopes: string[];
}

/** Whether `spec` may take the place of what runs now. The user is told of any folder that is at stake. */
export async function mayReplace(
  target: ShimTarget,
  { hookType, shim, scopes }: Replaced,
  spec: ShimSpec,
): Promise<boolean> {
  const { terminal, repo, force } = target;
  if (!repo) return true;
  const commands = await entryCommands(repo, hookType);
  const entry = scopes.map((scope) => commands.get(scope)).find(Boolean);
  const before = entry ? servedFolder(repo, entryArguments(entry)) : installedScope(repo, shim);
  const after = scopeOf(spec);
  if (before === undefined || pathWithin(`/${after}`, `/${before}`) !== undefined) return true;
  const name = `\`${entry ? `hook.${entryName(hookType)}` : displayPath(shim)}\``;
  const covered = before ? `\`${before}\`` : 'the whole repository';
  if (force || pathWithin(`/${before}`, `/${after}`) === undefined) {
    terminal.complain('warning', { message: `${name} will no longer run for ${covered}` });
    return true;
  }
  terminal.warn({
    message: `${name} runs for ${covered}, so it is left as it is`,
    hint: `Install from ${before ? covered : 'the top'} to renew it, or add \`--force\` to run for \`${after}\` only.`,
  });
  return false;
}

export function tellIfNarrow({ terminal }: ShimTarget, [spec]: ShimSpec[]): void {
  const folder = spec && scopeOf(spec);
  if (folder)
    terminal.print(`They run for \`${folder}\` only. Install from the top of the repository to cover all of it.\n`);
}
