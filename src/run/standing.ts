// When fixes are staged, a slow check should run once, and on the fixed content.
import type { Hook } from '../config/hook.ts';
import { runsKnownCommand } from '../inputs/account.ts';
import type { HookResult, RunEvent } from './events.ts';
import type { GitTrace } from './git-trace.ts';
import type { Job } from './prepare.ts';

/** Which verdicts of the first try hold for the fixed content too. */
export class Standing {
  private readonly startedSinceFix = new Set<Hook>();
  private readonly results = new Map<Hook, HookResult>();

  constructor(
    jobs: Map<Hook, Job>,
    private readonly trace: GitTrace,
  ) {
    for (const [hook, job] of jobs) if (!runsKnownCommand(hook)) trace.follow(hook, job);
  }

  handle(event: RunEvent): void {
    if (event.type === 'hook-started') this.startedSinceFix.add(event.hook);
    if (event.type !== 'group-finished') return;
    for (const result of event.group.results) this.results.set(result.hook, result);
  }

  noteFix = (): void => this.startedSinceFix.clear();

  /**
   * The fixes were on the disk, but not yet in the index, which a hook that ran git may have read. One that is cached
   * file by file may have seen only some of its files, and the cache knows which.
   */
  verdicts(): Map<Hook, HookResult> {
    const holds = (hook: Hook): boolean =>
      this.startedSinceFix.has(hook) &&
      hook.cache !== true &&
      (runsKnownCommand(hook) || this.trace.commandsOf(hook)?.length === 0);
    return new Map([...this.results].filter(([hook]) => holds(hook)));
  }
}
