// Git fires both prek's entry in its config and the shim. The narrower one runs the hooks, and the other gives way.
// Wherever it is unsure that the other will run, both do.
import { delimiter, join } from 'node:path';
import { isProgram } from '../../support/disk.ts';
import type { Repository } from '../repository.ts';
import { type ConfigHook, configHooks } from './config-hooks.ts';
import { activeEntry, entryArguments } from './entry.ts';
import { hooksFolder } from './folder.ts';
import { isShimOfConfig } from './script.ts';

/** An argument of `hook-impl` that leaves no hook out. */
const PLAIN_ARGUMENT = /^(--(hook-type|script-version)(=.*)?|--skip-on-missing-config|\d+)$/;

/** Which of the two gives way to the other, if either does. */
export function givingWay({ scope, command, events }: ConfigHook): 'shim' | 'entry' | undefined {
  if (scope === 'global' || scope === 'system') return 'entry';
  const isPlain = entryArguments(command)?.every((word) => PLAIN_ARGUMENT.test(word) || events.includes(word));
  return scope === 'worktree' || (scope === 'local' && isPlain) ? 'shim' : undefined;
}

export interface HookCall {
  hookType: string;
  /** Only a shim names its folder. */
  isShim: boolean;
  /** The whole command line. */
  argv: string[];
}

/** Whether git makes another call of prek for this event, which runs the hooks. */
export async function isLeftToOther(repo: Repository, { hookType, isShim, argv }: HookCall): Promise<boolean> {
  // Only git sets this. A client with a library of its own may run the shim and no entry.
  const { GIT_EXEC_PATH, PATH } = process.env;
  if (!GIT_EXEC_PATH) return false;
  // A launcher may have put another version first.
  const env = { PATH: GIT_EXEC_PATH + delimiter + PATH };
  if (!isShim && !hasRunningShim((await hooksFolder(repo).catch(() => undefined))?.path, hookType)) return false;
  const entry = activeEntry(await configHooks({ tryGit: (args) => repo.tryGit(args, { env }) }), hookType);
  if (!entry || givingWay(entry) !== (isShim ? 'shim' : 'entry')) return false;
  // Within one scope, the entry stands for no shim that has a config of its own.
  if (isShim) return entry.scope === 'worktree' || !argv.some((word) => word.startsWith('--config'));
  // The user may have other entries that call prek, each with its own config.
  const expected = entryArguments(entry.command);
  return expected?.join('\0') === argv.slice(argv.indexOf('hook-impl') + 1, argv.indexOf('--')).join('\0');
}

function hasRunningShim(folder: string | undefined, hookType: string): boolean {
  return folder !== undefined && isProgram(join(folder, hookType)) && isShimOfConfig(join(folder, hookType));
}
