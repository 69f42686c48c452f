// Which hooks cannot write, and the form in which they cannot.
import { isToldToWrite, type Tool } from '../builtins/tools/tool.ts';
import type { Hook } from '../config/hook.ts';
import type { Placement } from '../languages/index.ts';
import { type Job, prepareJob } from '../run/prepare.ts';
import { digest } from '../support/digest.ts';
import type { Exclusion } from './events.ts';
import type { Command } from './protocol.ts';

/** It stands for the commands of every `skip_when` and `only_when`, which run before any hook. */
export const CONDITIONS: Command = { key: 'conditions', name: 'a command of `skip_when` or `only_when`' };

export function commandOf({ id, entry, args, origin }: Hook): Command {
  return { key: digest([origin.file, id, entry, args]), name: `the hook \`${id}\`` };
}

export function hasConditionCommand({ skipWhen, onlyWhen = [] }: Hook): boolean {
  return [...skipWhen, ...onlyWhen].some(({ run }) => run !== undefined);
}

/** Undefined for a hook that the watcher runs. */
export function exclusionOf(hook: Hook, writers: string[]): Exclusion | undefined {
  if (writers.includes(commandOf(hook).key)) return 'wrote';
  if (writers.includes(CONDITIONS.key) && hasConditionCommand(hook)) return 'wrote';
  if (hook.interactive || hook.stdin) return 'interactive';
  if (hook.source.kind === 'builtin' || hook.language === 'pygrep' || hook.language === 'fail') return undefined;
  const tool = knownToolOf(hook);
  if (tool && isToldToWrite(tool, hook.args)) return 'may-write';
  if (tool?.fix) return undefined;
  if (!hook.readOnly || hook.source.kind === 'plugin') return 'may-write';
  return hook.cache ? undefined : 'not-cached';
}

export async function checkingJob(hook: Hook, placement: Placement): Promise<Job> {
  // Under `--check`, a tool whose faults are only warnings keeps its fixing form.
  const job = await prepareJob({ ...hook, severity: 'error' }, { ...placement, check: true });
  return job.kind === 'in-process' ? { ...job, onlyChecks: true } : { ...job, advice: undefined };
}

function knownToolOf({ source }: Hook): Tool | undefined {
  return source.kind === 'tool' && !source.hasOwnEntry ? source.tool : undefined;
}
