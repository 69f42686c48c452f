// When fixes are staged, a slow check should run once, and on the fixed content.
import type { Hook } from '../config/hook.ts';
import { runsKnownCommand } from '../inputs/account.ts';
import type { Plan, PlannedHook } from '../plan/plan.ts';
import { foldersAbove } from '../support/paths.ts';
import { type HookResult, hasChanges, type RunEvent } from './events.ts';
import type { GitTrace } from './git-trace.ts';
import type { Job } from './prepare.ts';
import { stopsOnFailure } from './schedule/schedule.ts';

/**
 * The known tools that only check, and whose turn comes before that of a fixer. They wait for its fixes. Any other hook
 * may do something that a later one needs, and under `fail_fast` the order decides what runs, so those keep their places.
 */
export function checkersBeforeFixers(
  { projects }: Plan,
  isFixer: (planned: PlannedHook) => boolean,
  failFast: boolean | undefined,
): Set<Hook> {
  const waiting = new Set<Hook>();
  const withFixers = new Set<string>();
  // Backwards, so that what runs later is known by then.
  for (const { project, groups } of projects.toReversed())
    for (const group of groups.toReversed()) {
      const due = group.filter(({ skipReason }) => !skipReason);
      if (due.some(({ hook }) => stopsOnFailure(hook, project, failFast))) return new Set();
      const precedesFixer = [project.prefix, ...foldersAbove(project.prefix)].some((prefix) => withFixers.has(prefix));
      if (precedesFixer && due.every(({ hook }) => hook.readOnly && runsKnownCommand(hook)))
        for (const { hook } of due) waiting.add(hook);
      if (due.some(isFixer)) withFixers.add(project.prefix);
    }
  return waiting;
}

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
    if (hasChanges(event.group)) this.startedSinceFix.clear();
    for (const result of event.group.results) this.results.set(result.hook, result);
  }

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
