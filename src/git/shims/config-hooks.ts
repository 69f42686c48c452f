// From version 2.54, git also runs the hooks that its config defines, before the one in the hooks folder.
import { decodeBytes } from '../../support/bytes.ts';
import type { GitResult } from '../command.ts';

/** A repository, or git outside any. */
export interface GitCaller {
  tryGit(args: string[]): Promise<GitResult>;
}

export interface HookSetting {
  /** As git names it: `system`, `global`, `local`, `worktree` or `command`. */
  scope: string;
  name: string;
  key: string;
  value: string;
}

export interface ConfigHook {
  name: string;
  command: string;
  /** Of the command. Where several scopes give one, the narrowest wins. */
  scope: string;
  /** Those at which this git runs it. */
  events: string[];
}

/** In the order in which git reads them. An older git lists them too, though it runs none. */
export async function hookSettings(git: GitCaller): Promise<HookSetting[]> {
  const { stdout } = await git.tryGit(['config', '-z', '--show-scope', '--get-regexp', '^hook\\..+\\.']);
  return [...decodeBytes(stdout).matchAll(/(\w+)\0hook\.([^\n\0]+)\.(\w+)\n([^\0]*)\0/g)].map(
    ([, scope = '', name = '', key = '', value = '']) => ({ scope, name, key, value }),
  );
}

export async function configHooks(git: GitCaller): Promise<ConfigHook[]> {
  const settings = await hookSettings(git);
  const commands = new Map(settings.filter(({ key }) => key === 'command').map((one) => [one.name, one]));
  // Git itself knows which are switched off, and an older one lists none.
  const active = new Map<string, string[]>();
  for (const event of new Set(settings.flatMap(({ key, value }) => (key === 'event' && value) || []))) {
    const listing = await git.tryGit(['hook', 'list', '-z', '--end-of-options', event]);
    active.set(event, listing.status === 0 ? decodeBytes(listing.stdout).split('\0') : []);
  }
  return [...commands.values()].map(({ name, value: command, scope }) => ({
    name,
    command,
    scope,
    events: [...active.keys()].filter((event) => active.get(event)?.includes(name)),
  }));
}

export async function runsConfigHooks(git: GitCaller): Promise<boolean> {
  // The status is 1 if there are none, and higher if git lacks the command.
  const { status, stderr } = await git.tryGit(['hook', 'list', 'pre-commit']);
  return status === 0 || (status === 1 && !stderr.includes("'hook'"));
}
