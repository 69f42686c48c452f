// Installing shims: where they go, what stands in their way, and what the user is told.
import { join, resolve } from 'node:path';
import type { HookType } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { entryCommands, entryName, isOurEntry, maskGlobalEntry, removeEntry } from '../git/shims/entry.ts';
import { excludeShim, forgetShim } from '../git/shims/exclude.ts';
import { defaultHooksFolder, type HooksFolder, hooksFolder, resetHooksPath } from '../git/shims/folder.ts';
import { installShim, retireManagers, uninstallShim } from '../git/shims/install.ts';
import { activeHooks, describeHooksPath, needsTakeOver } from '../git/shims/managers.ts';
import { identifyShim, type ShimSpec } from '../git/shims/script.ts';
import { sharingOf } from '../git/shims/sharing.ts';
import { PrekError } from '../support/errors.ts';
import { displayPath, pathWithin } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { comebacks } from '../workspace/comebacks.ts';
import { planShims } from '../workspace/shims.ts';
import type { InstallRequest, ShimTarget } from './installing.ts';
import { mayReplace, tellIfNarrow } from './narrowing.ts';

export async function install(target: ShimTarget, request: InstallRequest): Promise<void> {
  const { terminal, repo, gitDir, force } = target;
  const current = await currentHooksFolder(target);
  const resets = repo && request.takeOver && current.setting && !current.isShared;
  const folder = resets ? defaultHooksFolder(repo) : shimFolder(target, current);
  const planned = await planShims(repo, request, terminal.warn);
  if (!resets) refuseOthersFolder(target, current, [...planned.keys()]);
  const shims: [HookType, ShimSpec][] = [];
  for (const [hookType, spec] of planned) {
    const replaced = { hookType, shim: join(folder, hookType), scopes: gitDir ? [] : ['local'] };
    if (await mayReplace(target, replaced, spec)) shims.push([hookType, spec]);
  }
  const sharing = await sharingOf(gitDir || (repo?.gitDir ?? '.'));

  const lines: string[] = [];
  if (current.setting && folder === current.path) lines.push(`${describeHooksPath(current)}; installing there`);
  for (const [type] of shims) {
    if (repo && (await excludeShim(repo, join(folder, type))))
      lines.push(`Told git to ignore \`${displayPath(join(folder, type))}\`, which names paths of this machine`);
  }
  say(target, lines);
  for (const [type, spec] of shims) {
    if (request.takeOver) say(target, retireManagers(folder, type));
    say(target, installShim(folder, type, spec, force, sharing));
  }
  // Last, so that git always has someone's hooks to run.
  if (resets) await leave(target, repo, current.path, [...planned.keys()]);
  // With `--force`, the shims may be where git does not look.
  if (repo && !gitDir && (resets || folder === current.path))
    for (const [type] of shims) await supersedeEntry(target, repo, type);
  if (repo && request.takeOver) for (const warning of await comebacks(repo, request.cwd)) terminal.warn(warning);
  tellIfNarrow(
    target,
    shims.map(([, spec]) => spec),
  );
}

/** The shim takes the place of prek's entry in git's config, so that no hook runs twice. */
async function supersedeEntry(target: ShimTarget, repo: Repository, type: HookType): Promise<void> {
  const name = `\`hook.${entryName(type)}\``;
  const commands = await entryCommands(repo, type);
  if (commands.size === 0) return;
  if (await removeEntry(repo, 'local', type))
    say(target, [`Removed ${name} from git's config; the shim takes its place`]);
  // Ours gives way to a shim by itself.
  const global = commands.get('global') ?? commands.get('system');
  if (global !== undefined && !isOurEntry(global)) {
    await maskGlobalEntry(repo, type);
    say(target, [`The global ${name} no longer runs in this repository`]);
  }
  if (commands.has('worktree')) say(target, [`This work tree has its own ${name}, which runs here instead`]);
}

export async function currentHooksFolder({ repo, gitDir = '' }: ShimTarget): Promise<HooksFolder> {
  return gitDir || !repo ? { path: resolve(gitDir, 'hooks'), setting: undefined, isShared: false } : hooksFolder(repo);
}

export function shimFolder({ terminal, repo, force }: ShimTarget, { path, isShared }: HooksFolder): string {
  if (!isShared || !repo) return path;
  const message = `\`core.hooksPath\` is set outside this repository, so git runs the hooks in \`${path}\``;
  const hint = `To use this repository's own, run \`git config core.hooksPath ${quoteWord(defaultHooksFolder(repo))}\`.`;
  if (!force) throw new PrekError(message, { hint });
  terminal.warn({ message, hint });
  return defaultHooksFolder(repo);
}

function refuseOthersFolder({ terminal, force }: ShimTarget, folder: HooksFolder, types: HookType[]): void {
  if (!needsTakeOver(folder)) return;
  const { path } = folder;
  const message = describeHooksPath(folder);
  const hints = ['Run `prek install --take-over` to unset it and have git run prek instead.'];
  if (activeHooks(path).length > 0)
    hints.push("That stops husky's checks; `prek init` imports them first, if there is no config yet.");
  const hint = hints.join('\n');
  if (force || types.some((type) => identifyShim(join(path, type)).kind === 'ours')) terminal.warn({ message, hint });
  else throw new PrekError(message, { hint });
}

async function leave(target: ShimTarget, repo: Repository, folder: string, types: HookType[]): Promise<void> {
  say(target, [await resetHooksPath(repo)]);
  // Our old shims there give way to what they had chained. A folder elsewhere may serve other repositories too.
  for (const type of pathWithin(repo.root, folder) === undefined ? [] : types) {
    if (identifyShim(join(folder, type)).kind === 'ours') uninstallShim(folder, type);
    forgetShim(repo, join(folder, type));
  }
  const stopped = activeHooks(folder).map(displayPath);
  if (stopped.length > 0) target.terminal.warn({ message: `git no longer runs ${quoteAll(stopped)}` });
}

export function say({ terminal }: ShimTarget, lines: string[]): void {
  for (const line of lines) terminal.print(`${line}\n`);
}
