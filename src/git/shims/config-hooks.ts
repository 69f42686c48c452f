// From version 2.54, git also runs the hooks that its config defines, before the one in the hooks folder.
import { decodeBytes } from '../../support/bytes.ts';
import type { Repository } from '../repository.ts';

export interface ConfigHook {
  name: string;
  command: string;
  events: string[];
}

/** Those that this git runs. */
export async function configHooks(repo: Repository): Promise<ConfigHook[]> {
  const { stdout } = await repo.tryGit(['config', '-z', '--get-regexp', '^hook\\..+\\.(command|event)$']);
  const settings = [...decodeBytes(stdout).matchAll(/hook\.([^\n\0]+)\.(command|event)\n([^\0]*)\0/g)];
  const valuesOf = (key: string) => settings.filter((setting) => setting[2] === key);
  const commands = new Map(valuesOf('command').map(([, name = '', , command = '']) => [name, command]));
  // Git itself knows which are switched off, and an older one lists none.
  const active = new Map<string, string[]>();
  for (const event of new Set(valuesOf('event').map((setting) => setting[3] ?? ''))) {
    const listing = await repo.tryGit(['hook', 'list', '-z', '--end-of-options', event]);
    active.set(event, listing.status === 0 ? decodeBytes(listing.stdout).split('\0') : []);
  }
  return [...commands].map(([name, command]) => ({
    name,
    command,
    events: [...active.keys()].filter((event) => active.get(event)?.includes(name)),
  }));
}
