// What each hook has seen of the index, so that it is asked again only about what was staged after it started.
import type { Hook } from '../config/hook.ts';
import { indexByPath } from '../git/index-listing.ts';
import { isSameEntry } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { runsKnownCommand } from '../inputs/account.ts';
import { dueHooksOf } from '../plan/due.ts';
import type { Plan } from '../plan/plan.ts';
import { remember } from '../support/collections.ts';
import type { View } from '../view/view.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Execute } from './execute.ts';
import type { GitTrace } from './git-trace.ts';
import type { Job } from './prepare.ts';

const STAGING_COMMANDS = ['add', 'stage', 'rm', 'mv', 'update-index', 'apply'];

interface Turn {
  /** The files that it was given in each round. */
  given: string[][];
  /** The index as last read before it started, and after it ended. Undefined if it had not been read. */
  before: Repository | undefined;
  after?: Repository | undefined;
}

export class Seen {
  /** A hook with `each` runs in several projects. */
  private readonly turns = new Map<Project, Map<Hook, Turn>>();
  /** Those that a condition has skipped. */
  private readonly excused = new Map<Project, Set<Hook>>();

  constructor(
    private readonly view: View,
    private readonly trace: GitTrace,
  ) {}

  /** A hook that is made to run once may stage a version number, and must not run twice for that. Its git tells. */
  traceGit(jobs: Map<Hook, Job>): void {
    for (const [hook, job] of jobs) if (mayStage(hook) && runsOnce(hook)) this.trace.follow(hook, job);
  }

  /** Executes the plan as `execute` does, and notes which index each hook had. */
  recording(plan: Plan, execute: Execute): Execute {
    const { changes } = this.view;
    for (const { project, groups } of plan.projects)
      for (const { hook, skipReason } of groups.flat())
        if (skipReason === 'condition') remember(this.excused, project, () => new Set()).add(hook);
    return (emit, leeway) => {
      // Noted here too, since a cached hook never starts. Staging fixes executes one plan twice, which is one round.
      for (const { project, hook, files } of dueHooksOf(plan)) {
        const turns = remember(this.turns, project, () => new Map());
        turns.set(hook, { given: [...new Set([...(turns.get(hook)?.given ?? []), files])], before: changes.lastRead });
      }
      return execute((event) => {
        const note = (hook: Hook, moment: 'before' | 'after', project: Project): void => {
          const turn = this.turns.get(project)?.get(hook);
          if (turn) turn[moment] = changes.lastRead;
        };
        if (event.type === 'hook-started') note(event.hook, 'before', event.project);
        if (event.type === 'group-finished')
          for (const { hook } of event.group.results) note(hook, 'after', event.project);
        emit(event);
      }, leeway);
    };
  }

  /** A test for whether a hook has yet to see a path, counted from the top, as it is staged now. */
  async isNewTo(project: Project, hook: Hook): Promise<(path: string) => boolean> {
    const turn = this.turns.get(project)?.get(hook);
    if (this.excused.get(project)?.has(hook)) return () => false;
    if (!turn) return () => true;
    const [before, after, now] = await Promise.all(
      [turn.before, turn.after, this.view.repo].map((repo) => repo && indexByPath(repo)),
    );
    const isAsIn = (index: typeof now, path: string): boolean =>
      index !== undefined && isSameEntry(index.get(path), now?.get(path));
    const pathsOf = (lists: string[][]) => new Set(lists.flat().map((file) => project.prefix + file));
    const [given, askedAgain] = [pathsOf(turn.given), pathsOf(turn.given.slice(1))];
    const hasStaged = runsOnce(hook) && this.trace.commandsOf(hook)?.some((name) => STAGING_COMMANDS.includes(name));
    // One that stages a time stamp would never be done. It also shows by staging the same file again.
    const isOwnWork = (path: string): boolean =>
      mayStage(hook) && isAsIn(after, path) && (hasStaged || askedAgain.has(path));
    return (path) => {
      const wasNamed = !hook.passFilenames || given.has(path) || !now?.has(path);
      return !(wasNamed && (isAsIn(before, path) || isOwnWork(path)));
    };
  }
}

function mayStage(hook: Hook): boolean {
  return hook.source.kind !== 'builtin' && !runsKnownCommand(hook) && !hook.readOnly && hook.scope === 'files';
}

function runsOnce({ alwaysRun, passFilenames }: Hook): boolean {
  return alwaysRun && !passFilenames;
}
