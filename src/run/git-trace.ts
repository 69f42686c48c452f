// Which git commands a hook ran. Git itself tells, in a log that a variable names.
import type { Hook } from '../config/hook.ts';
import { textOrNothing } from '../support/disk.ts';
import type { Scratch } from '../support/scratch.ts';
import type { Job } from './prepare.ts';

export class GitTrace {
  private readonly logs = new Map<Hook, string>();

  constructor(private readonly scratch: Scratch) {}

  /** A trace of the user's own goes first, and a container does not get the variable. */
  follow(hook: Hook, job: Job | undefined): void {
    if (job?.kind !== 'process' || this.logs.has(hook) || hook.language.startsWith('docker')) return;
    if (process.env.GIT_TRACE2 ?? job.variables.GIT_TRACE2) return;
    const log = this.scratch.path('git-log');
    this.logs.set(hook, log);
    job.variables = { ...job.variables, GIT_TRACE2: log };
  }

  /** Undefined if the hook was not followed. */
  commandsOf(hook: Hook): string[] | undefined {
    const log = this.logs.get(hook);
    return log === undefined ? undefined : (textOrNothing(log)?.match(/(?<= cmd_name )\S+/g) ?? []);
  }
}
