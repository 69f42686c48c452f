// The inherited variables that a key holds. Holding all would keep one terminal's pass from the next.

import { homedir } from 'node:os';
import { digest } from '../support/digest.ts';
import { IS_WINDOWS } from '../support/environment.ts';
import type { Tool } from '../tools/tool.ts';
import { type Entry, unstamped } from './part.ts';

/** What the runtimes read, and the libraries that most tools share. */
const OF_ECOSYSTEMS: Partial<Record<Tool['ecosystem'], RegExp>> = {
  npm: /^(NODE_(ENV|OPTIONS|PATH)$|BROWSERSLIST|TSESTREE_)/,
  pypi: /^PYTHON(PATH|HOME)$/,
  rustup: /^(RUSTFLAGS|RUSTC|CLIPPY_)/,
  go: /^(GO[A-Z\d]*$|CGO_|GOLANGCI_|(CC|CXX|PKG_CONFIG(_PATH)?)$)/,
};

export function ownVariables({ program, alsoRuns = [], ecosystem }: Tool, env: NodeJS.ProcessEnv): string[] {
  const isOfProgram = (name: string): boolean => [program, ...alsoRuns].some((it) => name.toLowerCase().startsWith(it));
  return Object.keys(env).filter(
    (name) => env[name] !== undefined && (isOfProgram(name) || OF_ECOSYSTEMS[ecosystem]?.test(name)),
  );
}

/** Any word may be one. `_` is the shell's last command, and in a config it is always something else. */
export function variablesNamedIn(text: string, env: NodeJS.ProcessEnv): string[] {
  const spelled = (name: string): string => (IS_WINDOWS ? name.toUpperCase() : name);
  const words = new Set(spelled(text).match(/\w+/g));
  return Object.keys(env).filter((name) => name !== '_' && env[name] !== undefined && words.has(spelled(name)));
}

/** Values may be secrets, and entries are stored. Where the work tree and the home folder lie does not count. */
export function variableEntries(names: string[], env: NodeJS.ProcessEnv, root: string): Entry[] {
  const portable = (value = ''): string => value.replaceAll(root, '').replaceAll(env.HOME || homedir(), '~');
  return [...new Set(names)].sort().map((name) => [name, unstamped(digest(portable(env[name])))]);
}
