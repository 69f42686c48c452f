// Installing and uninstalling through git's config, for one work tree or for all repositories.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HOOK_TYPES, type HookType } from '../config/names.ts';
import { tryGit } from '../git/command.ts';
import type { Repository } from '../git/repository.ts';
import { type GitCaller, runsConfigHooks } from '../git/shims/config-hooks.ts';
import {
  commandNamesIn,
  enableWorkTreeConfig,
  entryCommand,
  entryName,
  removeEntry,
  writeEntry,
} from '../git/shims/entry.ts';
import { hooksFolder } from '../git/shims/folder.ts';
import type { ShimSpec } from '../git/shims/script.ts';
import { PrekError } from '../support/errors.ts';
import { currentFolder } from '../support/paths.ts';
import { planShims, type ShimRequest } from '../workspace/shims.ts';
import type { ShimTarget } from './installing.ts';
import { mayReplace, tellIfNarrow } from './narrowing.ts';

const OUTSIDE_REPOSITORY: GitCaller = { tryGit: (args) => tryGit(args, { cwd: currentFolder(), env: process.env }) };

/** Here and below, a target with no repository is the user's global config. */
export async function installEntries(target: ShimTarget, request: ShimRequest): Promise<void> {
  const { terminal, repo } = target;
  const [git, scope] = repo ? [repo, 'worktree' as const] : [OUTSIDE_REPOSITORY, 'global' as const];
  if (!(await runsConfigHooks(git))) {
    const version = (await git.tryGit(['--version'])).stdout.toString().trim();
    const other = repo ? '`prek install --scope repo`, which serves all work trees' : '`prek util init-template-dir`';
    throw new PrekError(`\`--scope ${scope}\` needs git 2.54 or later, and this is ${version}`, {
      hint: `Upgrade git, or use ${other}.`,
    });
  }
  const planned = await planShims(repo, repo ? request : forAllRepositories(request), terminal.warn);
  const folder = repo ? (await hooksFolder(repo)).path : '';
  const installed: ShimSpec[] = [];
  for (const [type, spec] of planned) {
    const replaced = { hookType: type, shim: join(folder, type), scopes: ['worktree', 'local'] };
    if (!(await mayReplace(target, replaced, spec))) continue;
    if (repo) await enableWorkTreeConfig(repo);
    await writeEntry(git, scope, type, entryCommand(spec));
    installed.push(spec);
    terminal.print(`Installed \`hook.${entryName(type)}\` in git's config, ${reachOf(repo)}\n`);
  }
  tellIfNarrow(target, installed);
}

export async function uninstallEntries(target: ShimTarget, types: readonly HookType[]): Promise<void> {
  const { terminal, repo } = target;
  for (const type of types) {
    if (await removeEntry(repo ?? OUTSIDE_REPOSITORY, repo ? 'worktree' : 'global', type))
      terminal.print(`Uninstalled \`${type}\` ${reachOf(repo)}\n`);
    else if (types !== HOOK_TYPES) terminal.note(`\`${type}\` is not installed ${reachOf(repo)}, skipping.\n`);
  }
}

/** Whether the work tree has an entry of its own for any of `types`, which are asked for only if it may. */
export async function hasOwnEntry(repo: Repository, types: () => Promise<readonly HookType[]>): Promise<boolean> {
  const names = await commandNamesIn(repo, 'worktree');
  return names.length > 0 && (await types()).some((type) => names.includes(entryName(type))) && runsConfigHooks(repo);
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
