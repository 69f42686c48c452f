// prek's entry in git's config, `hook.prek-managed-EVENT`. The Rust prek uses the same name, so either replaces the other's.
import { dirname, join } from 'node:path';
import { PrekError } from '../../support/errors.ts';
import { toPosix } from '../../support/paths.ts';
import { quoteWord, splitWords } from '../../syntax/shell-words.ts';
import type { Repository } from '../repository.ts';
import { type ConfigHook, configHooks, type GitCaller, hookSettings } from './config-hooks.ts';
import { callsPrek, type ShimSpec } from './script.ts';

/** As git names them. */
export type EntryScope = 'global' | 'local' | 'worktree';

const OUR_START = 'test "${PREK-}" != 0 || exit 0; ';

export function entryName(hookType: string): string {
  return `prek-managed-${hookType}`;
}

/** Undefined unless this git runs it. */
export function activeEntry(hooks: ConfigHook[], hookType: string): ConfigHook | undefined {
  return hooks.find(({ name, events }) => name === entryName(hookType) && events.includes(hookType));
}

/** Whether it is prek's entry, or one of the user's that seems to call prek. */
export function runsPrekAt({ name, command, events }: ConfigHook, hookType: string): boolean {
  return events.includes(hookType) && (name === entryName(hookType) || callsPrek(command));
}

/** The events at which git's config runs prek. */
export async function typesInConfig(git: GitCaller): Promise<string[]> {
  return (await configHooks(git)).flatMap((hook) => hook.events.filter((type) => runsPrekAt(hook, type)));
}

/** By scope, whether or not this git runs them. */
export async function entryCommands(git: GitCaller, hookType: string): Promise<Map<string, string>> {
  const commands = (await hookSettings(git)).filter(
    ({ name, key }) => name === entryName(hookType) && key === 'command',
  );
  return new Map(commands.map(({ scope, value }) => [scope, value]));
}

/** The names of the hooks to which this scope gives a command. */
export async function commandNamesIn(git: GitCaller, scope: EntryScope): Promise<string[]> {
  return (await hookSettings(git)).flatMap((one) => (one.scope === scope && one.key === 'command' ? one.name : []));
}

/** One line of sh, to which git adds the hook's arguments. It needs no file, so it holds wherever git copies it. */
export function entryCommand({ node, program, command, args }: ShimSpec): string {
  const call = ['hook-impl', ...args, '--'].map(quoteWord).join(' ');
  if (command) return `${OUR_START}exec ${command.map(quoteWord).join(' ')} ${call}`;
  const [runtime, script, folder] = [node, program, dirname(node)].map((path) => quoteWord(toPosix(path)));
  const start = [
    `if test -x ${runtime} && test -f ${script}`,
    `then command -v node >/dev/null || export PATH="$PATH":${folder}`,
    `exec ${runtime} ${script} "$@"`,
    'else exec prek "$@"',
    'fi',
  ];
  return `${OUR_START}start() { ${start.join('; ')}; }; start ${call}`;
}

export function isOurEntry(command: string): boolean {
  return command.startsWith(OUR_START);
}

/** What an entry's command gives to `hook-impl`, up to git's own arguments. Undefined if that cannot be told. */
export function entryArguments(command: string): string[] | undefined {
  const words = splitWords(command) ?? [];
  const start = words.indexOf('hook-impl');
  const end = words.indexOf('--', start);
  return start < 0 || end < 0 ? undefined : words.slice(start + 1, end);
}

export async function writeEntry(git: GitCaller, scope: EntryScope, hookType: string, command: string): Promise<void> {
  // Git refuses to run any hook while one has an event and no command.
  await setKey(git, scope, `hook.${entryName(hookType)}.command`, command);
  await setKey(git, scope, `hook.${entryName(hookType)}.event`, hookType);
  // The repository may have opted out of the global entry, which has the same name.
  if (scope === 'worktree') await setKey(git, scope, `hook.${entryName(hookType)}.enabled`, 'true');
}

/** Empties the list of events, which keeps a global entry out of this repository and lets a work tree's in. */
export function maskGlobalEntry(git: GitCaller, hookType: string): Promise<void> {
  return setKey(git, 'local', `hook.${entryName(hookType)}.event`, '');
}

/** Returns whether there was one. A repository's `enabled = false` is the user's opt-out, and stays. */
export async function removeEntry(git: GitCaller, scope: EntryScope, hookType: string): Promise<boolean> {
  const name = entryName(hookType);
  const removable = ['event', 'command', ...(scope === 'local' ? [] : ['enabled'])];
  const keysLeft = async (): Promise<string[]> => {
    const settings = (await hookSettings(git)).filter((one) => one.name === name && one.scope === scope);
    return removable.filter((key) => settings.some((one) => one.key === key));
  };
  const keys = await keysLeft();
  if (keys.length === 0) return false;
  for (const key of keys) {
    const { status, stderr } = await git.tryGit(['config', `--${scope}`, '--unset-all', `hook.${name}.${key}`]);
    if (status !== 0 || (await keysLeft()).includes(key))
      throw new PrekError(`cannot remove \`hook.${name}\` from git's config${stderr && `: ${stderr}`}`, {
        hint: `\`git config --show-origin --get-regexp hook.${name}\` shows where it is.`,
      });
  }
  return keys.includes('command');
}

/** Lets each work tree have settings of its own. Two of the shared ones would then hold for all, so they move first. */
export async function enableWorkTreeConfig(repo: Repository): Promise<void> {
  const shared = async (...query: string[]): Promise<string> =>
    (await repo.tryGit(['config', '--local', '-z', ...query])).stdout.toString().replace(/\0$/, '');
  if ((await shared('--type=bool', 'extensions.worktreeConfig')) === 'true') return;
  const isBare = (await shared('--type=bool', 'core.bare')) === 'true';
  const settings = { 'core.bare': isBare ? 'true' : '', 'core.worktree': await shared('core.worktree') };
  const ofMain = Object.entries(settings).filter(([, value]) => value !== '');
  const mainFile = join(repo.commonDir, 'config.worktree');
  for (const [key, value] of ofMain) await repo.git(['config', '--file', mainFile, '--', key, value]);
  await repo.git(['config', '--local', 'extensions.worktreeConfig', 'true']);
  for (const [key] of ofMain) await repo.git(['config', '--local', '--unset-all', key]);
}

async function setKey(git: GitCaller, scope: EntryScope, key: string, value: string): Promise<void> {
  const { status, stderr } = await git.tryGit(['config', `--${scope}`, '--replace-all', key, value]);
  if (status !== 0) throw new PrekError(`cannot set \`${key}\` in git's config: ${stderr}`);
}
