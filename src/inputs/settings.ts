// Whether a change touches what tells a hook how to judge, as opposed to what it judges.
import { posix } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { remember } from '../support/collections.ts';
import { splitWords } from '../syntax/shell-words.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import { accountOf, homeFinder, settingNamesOf } from './account.ts';

/** Gives such a file for a known tool, or for a hook with `scope: project`. */
export async function changedSettings(
  hooks: SelectedHook[],
  changes: { path: string }[],
): Promise<(selected: SelectedHook) => string | undefined> {
  const paths = changes.map(({ path }) => path);
  const isChanged = new Set(paths);
  const byTool = new Map<unknown, { path: string; home: string }[]>();
  const found = new Map<SelectedHook, string | undefined>();
  for (const selected of hooks) {
    const { hook, project } = selected;
    const { tool } = accountOf(hook);
    if (!tool && hook.scope === 'files') continue;
    const { prefix } = project;
    // With `scope: project`, the graph tells which folders a config reaches.
    const configs = hook.scope === 'files' ? remember(byTool, tool, () => withHomes(paths, hook)) : [];
    const config = configs.find(({ home }) => home.startsWith(prefix) || prefix.startsWith(home))?.path;
    const named = wordsOf(hook)
      .map((word) =>
        posix.join(word.startsWith('{hook_repo}') ? selected.owner.prefix : prefix, word.replace('{hook_repo}', '.')),
      )
      .find((path) => isChanged.has(path));
    const isDeclared =
      hook.cacheInputs.length > 0 && (await (await import('./declared.ts')).declaredMatcher(hook, prefix));
    found.set(selected, config ?? named ?? (isDeclared ? paths.find(isDeclared) : undefined));
  }
  return (selected) => found.get(selected);
}

/** Any of them may be a file. A flag's value counts by itself. */
export function wordsOf({ shell, entry, args }: Hook): string[] {
  return [...(shell ? [] : (splitWords(entry) ?? [])), ...args].map((word) => word.replace(/^--?[\w-]+=/, ''));
}

function withHomes(paths: string[], hook: Hook): { path: string; home: string }[] {
  const homeOf = homeFinder(settingNamesOf(hook));
  return paths.flatMap((path) => {
    const home = homeOf(path);
    return home === undefined ? [] : { path, home };
  });
}
