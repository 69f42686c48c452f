// Keeps the user's git hooks from firing in repositories of our own making. `core.hooksPath` does not stop those of git's
// config. Git 2.54 can switch them off only by name, and 2.56 by event too.
import { devNull } from 'node:os';

/** Git's arguments for a listing of the names. */
export const CONFIG_HOOK_NAMES = ['config', '-z', '--name-only', '--get-regexp', '^hook\\..+\\.event$'];

/** What cloning, checking out and committing fire. */
const EVENTS = [
  ...['post-checkout', 'post-index-change', 'reference-transaction', 'pre-auto-gc', 'post-merge'],
  ...['pre-commit', 'prepare-commit-msg', 'commit-msg', 'post-commit'],
];

/** The variables to add to `env`. They reach a git that an installer starts too. */
export function variablesAgainstGitHooks(env: NodeJS.ProcessEnv, listing: string): NodeJS.ProcessEnv {
  const names = [...listing.matchAll(/hook\.([^\0]+)\.event\0/g)].map(([, name]) => name);
  const settings = [
    ['core.hooksPath', devNull],
    ...[...new Set([...EVENTS, ...names])].map((name) => [`hook.${name}.enabled`, 'false']),
  ];
  const first = Number(env.GIT_CONFIG_COUNT) || 0;
  return Object.fromEntries([
    ['GIT_CONFIG_COUNT', String(first + settings.length)],
    ...settings.flatMap(([key, value], i) => [
      [`GIT_CONFIG_KEY_${first + i}`, key],
      [`GIT_CONFIG_VALUE_${first + i}`, value],
    ]),
  ]);
}
