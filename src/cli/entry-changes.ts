// Installing and uninstalling through git's config, for one work tree or for all repositories.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { HOOK_TYPES, type HookType } from '../config/names.ts';
import { tryGit } from '../git/command.ts';
import type { Repository } from '../git/repository.ts';
import { type GitCaller, runsConfigHooks } from '../git/shims/config-hooks.ts';
import {
  enableWorkTreeConfig,
  entryCommand,
  entryCommands,
  entryName,
  removeEntry,
  writeEntry,
} from '../git/shims/entry.ts';
import type { Terminal } from '../report/terminal.ts';
import { PrekError } from '../support/errors.ts';
import { currentFolder } from '../support/paths.ts';
import { planShims, type ShimRequest } from '../workspace/shims.ts';

/** With no repository, it is the user's global config. */
export interface EntryTarget {
  terminal: Terminal;
  repo: Repository | undefined;
}

const OUTSIDE_REPOSITORY: GitCaller = { tryGit: (args) => tryGit(args, { cwd: currentFolder(), env: process.env }) };

export async function installEntries({ terminal, repo }: EntryTarget, request: ShimRequest): Promise<void> {
  const [git, scope] = repo ? [repo, 'worktree' as const] : [OUTSIDE_REPOSITORY, 'global' as const];
  if (!(await runsConfigHooks(git))) {
    const version = (await git.tryGit(['--version'])).stdout.toString().trim();
    const other = repo ? '`prek install --scope repo`, which serves all work trees' : '`prek util init-template-dir`';
    throw new PrekError(`\`--scope ${scope}\` needs git 2.54 or later, and this is ${version}`, {
      hint: `Upgrade git, or use ${other}.`,
    });
  }
  const planned = await planShims(repo, repo ? request : forAllRepositories(request), terminal.warn);
  if (repo) await enableWorkTreeConfig(repo);
  for (const [type, spec] of planned) {
    await writeEntry(git, scope, type, entryCommand(spec));
    terminal.print(`Installed \`hook.${entryName(type)}\` in git's config, ${reachOf(repo)}\n`);
  }
}

export async function uninstallEntries(target: EntryTarget, types: readonly HookType[]): Promise<void> {
  const { terminal, repo } = target;
  for (const type of types) {
    if (await removeEntry(repo ?? OUTSIDE_REPOSITORY, repo ? 'worktree' : 'global', type))
      terminal.print(`Uninstalled \`${type}\` ${reachOf(repo)}\n`);
    else if (types !== HOOK_TYPES) terminal.note(`\`${type}\` is not installed ${reachOf(repo)}, skipping.\n`);
  }
}

/** Whether the work tree has an entry of its own for any of these. */
export async function hasOwnEntry(repo: Repository, types: readonly HookType[]): Promise<boolean> {
  const commands = await Promise.all(types.map((type) => entryCommands(repo, type)));
  return commands.some((byScope) => byScope.has('worktree')) && runsConfigHooks(repo);
}

export function globalHookTypes({ hookTypes }: ShimRequest): HookType[] {
  return hookTypes.length > 0 ? hookTypes : ['pre-commit'];
}

/** A config that is named must be there, or its checks would stop unnoticed. */
function forAllRepositories(request: ShimRequest): ShimRequest {
  const configFile = request.configFile && resolve(request.cwd, request.configFile);
  const allowMissingConfig = request.allowMissingConfig || !configFile;
  if (configFile && !allowMissingConfig && !existsSync(configFile))
    throw new PrekError(`\`${configFile}\` does not exist, so every commit would fail`, { hint: 'Create it first.' });
  return { ...request, configFile, allowMissingConfig, hookTypes: globalHookTypes(request) };
}

function reachOf(repo: Repository | undefined): string {
  return repo ? 'for this work tree alone' : 'for all your repositories';
}
