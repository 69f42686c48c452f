// The configs that a known tool may read, tracked or not. One that does not exist yet changes the list when it does.
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isFile } from '../support/disk.ts';
import type { Tool } from '../tools/tool.ts';
import { homeFinder } from './account.ts';
import type { Snapshot } from './snapshot.ts';

/** Those in the folder and above it. Tools do not stop at the top of the work tree. Equal lists are one list. */
export function configsAbove(snapshot: Snapshot, tool: Pick<Tool, 'id' | 'configs'>, folder: string): string[] {
  return snapshot.once(`configs ${tool.id} ${folder}`, () => {
    const outer = folder === dirname(folder) ? [] : configsAbove(snapshot, tool, dirname(folder));
    const own = tool.configs.flatMap((config) => matchesOf(snapshot, join(folder, config)));
    return own.length > 0 ? [...outer, ...own] : outer;
  });
}

/** Those of the tree that lie below a folder, which is given as a prefix. */
export async function configsBelow(snapshot: Snapshot, tool: Tool, prefix: string): Promise<string[]> {
  const all = await snapshot.once(`configs in tree ${tool.id}`, async () => {
    const homeOf = homeFinder(tool.configs);
    return (await snapshot.tree()).files.labels.filter((path) => homeOf(path) !== undefined);
  });
  return all.flatMap((path) => (path.startsWith(prefix) ? join(snapshot.root, path) : []));
}

/** `~/.config` stands for each folder that some system or variable makes of it. */
export function configsOfUser(snapshot: Snapshot, { userConfigs = [] }: Tool, env: NodeJS.ProcessEnv): string[] {
  const home = env.HOME ?? homedir();
  const ofSystems = ['.config', 'Library/Application Support'].map((folder) => join(home, folder));
  const folders = [env.XDG_CONFIG_HOME, env.APPDATA, ...ofSystems].flatMap((folder) => folder || []);
  return userConfigs
    .flatMap((name) =>
      name.startsWith('~/.config/')
        ? folders.map((folder) => join(folder, name.slice('~/.config/'.length)))
        : name.replace(/^~/, () => home),
    )
    .flatMap((pattern) => matchesOf(snapshot, pattern));
}

/** Case is ignored, as some disks ignore it. */
function matchesOf(snapshot: Snapshot, pattern: string): string[] {
  const folder = dirname(pattern);
  const [start = '', end] = basename(pattern).toLowerCase().split('*');
  const matches = (name: string): boolean =>
    end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
  return snapshot
    .namesIn(folder)
    .flatMap((name) => (matches(name.toLowerCase()) ? join(folder, name) : []))
    .filter(isFile);
}
