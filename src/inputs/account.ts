// What a hook rests on, as far as its definition tells. The plan, the cache and `--explain` all start from this.

import type { Hook } from '../config/hook.ts';
import { type EcosystemName, LOCK_FILES } from '../ecosystems/names.ts';
import type { Tool } from '../tools/tool.ts';

/** How much a pass rests on: each file alone, the project with all that it depends on, or the whole work tree. */
export type Width = 'file' | 'project' | 'tree';

export interface Account {
  /** Undefined for a hook that is not cached. A tool's configs may still widen `file` to `tree`. */
  width: Width | undefined;
  /** Why it is that wide, or not cached. */
  reason: string;
  /** The row of a known id, even if the hook has its own `entry`. */
  tool: Tool | undefined;
  /** Those whose manifests, lock files and installed packages count. */
  ecosystems: EcosystemName[];
}

const OF_TOOLS: Record<Tool['ecosystem'], EcosystemName[]> = {
  npm: ['npm'],
  pypi: ['pypi'],
  rustup: ['cargo'],
  go: ['go'],
  system: [],
};

const EVERY_ECOSYSTEM = Object.keys(LOCK_FILES) as EcosystemName[];

export function accountOf(hook: Hook): Account {
  const tool = hook.source.kind === 'tool' ? hook.source.tool : undefined;
  const [width, reason] = widthOf(hook, tool);
  return { width, reason, tool, ecosystems: tool ? OF_TOOLS[tool.ecosystem] : EVERY_ECOSYSTEM };
}

/** Whether its command is that of a known tool's row, and no `entry` that could do anything. */
export function runsKnownCommand({ source }: Hook): boolean {
  return source.kind === 'tool' && !source.hasOwnEntry;
}

/** The row, if the hook runs its command. */
export function knownToolOf(hook: Hook): Tool | undefined {
  return runsKnownCommand(hook) ? accountOf(hook).tool : undefined;
}

/** By the keys of the config. Where that lies, and where the hook's repository is cloned, do not count. */
export function definitionOf(hook: Hook): Record<string, unknown> {
  const { origin: _origin, source, ...keys } = hook;
  return { ...keys, rev: 'commit' in source ? source.commit : '', repo: runsKnownCommand(hook) };
}

/** The names of the tool's config files, and of the lock files that choose its version. */
export function settingNamesOf(hook: Hook): string[] {
  const { tool, ecosystems } = accountOf(hook);
  return tool ? [...tool.configs, ...ecosystems.flatMap((ecosystem) => LOCK_FILES[ecosystem])] : [];
}

/**
 * Gives the folder in which a file of one of these names holds, or undefined for any other file. `*` stands for any
 * part of a name, and a name may start with a folder, as `.cargo/config.toml` does.
 */
export function homeFinder(names: string[]): (path: string) => string | undefined {
  if (names.length === 0) return () => undefined;
  const anyName = names.map((name) => name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '[^/]*')).join('|');
  const pattern = new RegExp(`(^|/)(?:${anyName})$`, 'i');
  return (path) => (pattern.test(path) ? path.replace(pattern, '$1') : undefined);
}

function widthOf(hook: Hook, tool: Tool | undefined): [Width | undefined, reason: string] {
  if (hook.interactive) return [undefined, 'it is `interactive`'];
  if (hook.stdin) return [undefined, 'it has `stdin`'];
  if (!hook.cache) return [undefined, '`cache` is not set to `true` or `tree`'];
  if (hook.cache === 'tree')
    return [
      'tree',
      runsKnownCommand(hook) && !tool?.judgesFileAlone ? 'the tool may read any file' : '`cache` is `tree`',
    ];
  if (hook.scope === 'project') return ['project', 'it has `cache` and `scope: project`'];
  return ['file', runsKnownCommand(hook) && tool?.judgesFileAlone ? 'the tool judges a file alone' : 'it has `cache`'];
}
